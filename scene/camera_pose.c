#include "scene/camera_pose.h"

#include <math.h>

struct camera_pose camera_pose_with(const struct scene *scene, struct view_offset offset)
{
	const struct settings *settings = &scene->settings;
	return (struct camera_pose){
		.yaw = (float)fmod(settings->camera_yaw, 360),
		.pitch = CLAMP((float)settings->camera_pitch + offset.pitch, -90, 90),
		.zoom = (float)settings->camera_zoom * exp2f(offset.zoom),
		.turntable = 360 * scene_phase(scene, MOTION_SPIN) + offset.yaw,
	};
}
