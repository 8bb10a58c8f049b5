/* How far a model reaches, in model space (scene/asset/model.h). */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define MODEL_UNIT 32767
#define MODEL_PROFILE_SLICES 32

struct model_info {
	/* Of the bounding box; the rest is measured from here. Zero but in the bounds of a clip. */
	int32_t centre[3];
	/* Half of each side of the bounding box. */
	uint32_t half_size[3];
	/*
	 * The shape that the model sweeps as it turns: in each equal slice of the box, from the
	 * bottom up, no point of its surface is farther than this from the upright axis.
	 */
	uint32_t profile[MODEL_PROFILE_SLICES];
	/* No vertex is farther than this from the centre. */
	uint32_t radius;
	/* Before any simplification. */
	uint32_t source_triangles;
};

bool bounds_are_valid(const struct model_info *bounds);
/* Moves `bounds` a share of the way to `other`. */
void bounds_blend(struct model_info *bounds, const struct model_info *other, float share);
