/* The shadow that a model casts straight down, worked out once so that drawing it is one small
 * quad. */
#pragma once

#include "scene/asset/model.h"

#define FOOTPRINT_SIDE 128

struct footprint {
	/* How dark it is, with x along a row and z falling from one row to the next. */
	uint8_t texels[FOOTPRINT_SIDE][FOOTPRINT_SIDE];
	/* Half of the side of the square that it covers, where MODEL_UNIT is 1. */
	float reach;
	/* Its x and z, and the y of the model's lowest point. */
	int32_t centre[2], floor;
};

/* Its time grows with the model, so it belongs with the loading. */
void footprint_init(struct footprint *footprint, const struct model *model);
