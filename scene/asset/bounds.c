#include "scene/asset/bounds.h"

#include <math.h>

#include "base/macros.h"

bool bounds_are_valid(const struct model_info *bounds)
{
	for (size_t i = 0; i < LENGTH(bounds->half_size); i++)
		if (bounds->half_size[i] > MODEL_UNIT || bounds->centre[i] > MODEL_UNIT ||
		    bounds->centre[i] < -MODEL_UNIT)
			return false;
	for (size_t i = 0; i < LENGTH(bounds->profile); i++)
		if (bounds->profile[i] > bounds->radius)
			return false;
	return bounds->radius > 0 && bounds->radius <= 2 * MODEL_UNIT;
}

static long blend(double from, double to, float share)
{
	return lrint(from + (to - from) * share);
}

void bounds_blend(struct model_info *bounds, const struct model_info *other, float share)
{
	for (size_t i = 0; i < LENGTH(bounds->half_size); i++) {
		bounds->centre[i] = (int32_t)blend(bounds->centre[i], other->centre[i], share);
		bounds->half_size[i] =
			(uint32_t)blend(bounds->half_size[i], other->half_size[i], share);
	}
	for (size_t i = 0; i < LENGTH(bounds->profile); i++)
		bounds->profile[i] = (uint32_t)blend(bounds->profile[i], other->profile[i], share);
	bounds->radius = (uint32_t)blend(bounds->radius, other->radius, share);
}
