/* Where on the screen the shadow of a point of the model falls. */
#pragma once

#include "scene/camera.h"

/* A shadow is at most this long, for each unit of height of what casts it. */
#define SHADOW_MAX_LENGTH 1.0f

struct floor_projection {
	/* The floor's y. What is lower casts as if it lay on the floor. */
	int32_t floor;
	/* From a baked (x, height above the floor, z, 1) to pixels from the middle, as x, y and w.
	 */
	vec4 rows[3];
	/* From 1, down to 0 as the camera comes level with the floor. */
	float visibility;
};

/* `floor` is the caster's, `bounds` what the camera holds, and `size` the target's, in pixels. */
void floor_projection_init(struct floor_projection *projection, const struct camera *camera,
			   int32_t floor, const struct model_info *bounds, const vec2 size);
