/* Where the camera stands. Nothing else reads the settings or the visit for that. */
#pragma once

#include "scene/scene.h"

/* Angles are in degrees. */
struct camera_pose {
	/* About the world, which the sky is fixed to. The pitch is from -90 to 90. */
	float yaw, pitch;
	/* At 1 the model just fits. */
	float zoom;
	/* Of the model, in the world: its spin and a visitor's turn. */
	float turntable;
};

/* At the scene's time, with a visitor's offset of the caller's choice. */
struct camera_pose camera_pose_with(const struct scene *scene, struct view_offset offset);

/* What the frame shows. */
static inline struct camera_pose camera_pose(const struct scene *scene)
{
	return camera_pose_with(scene, scene->visit.offset);
}
