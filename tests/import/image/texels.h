#pragma once

#include "import/bake/sphere.h"
#include "import/builtin/images/rasterize.h"
#include "tests/support/unit.h"

#define assert_near(value, expected, tolerance)                                                    \
	assert_float_equal((float)(value), (float)(expected), (float)(tolerance))

static inline const uint8_t *texel(const struct image *image, int x, int y)
{
	return image->texels + (ptrdiff_t)(y * image->width + x) * image->channels;
}
