/* What the draws of one frame have in common. */
#pragma once

#include "render/gl/quad.h"
#include "scene/camera.h"

struct frame {
	struct device *device;
	const struct quad *quad;
	const struct scene *scene;
	struct screen screen;
	struct camera camera;
	/* Of baked integers. */
	mat4 clip_from_vertex;
	/* To a direction in the cubemap. */
	mat3 sky_from_view;
	/* Drawn pixels for each of the screen's. */
	float density;
};
