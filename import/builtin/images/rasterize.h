/* The built-in images, which are computed. */
#pragma once

#include "import/bake/raw_image.h"
#include "import/client/job.h"

/*
 * Fills the first of the empty `faces`, or all six if a cube is asked for and the image is of a
 * whole sphere. Sides are powers of two. Returns how many: zero if memory ran out.
 */
int builtin_image_render(uint32_t number, const struct image_options *options,
			 struct raw_image *faces);
