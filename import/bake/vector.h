/* Geometry in double precision, in which no product of a file's floats overflows or vanishes. */
#pragma once

#include <math.h>
#include <stdbool.h>

#include "base/macros.h"

struct vector {
	double x, y, z;
};

/* From an array of three of any type. */
#define VECTOR(array) ((struct vector){ (array)[0], (array)[1], (array)[2] })

static inline struct vector vector_add(struct vector a, struct vector b)
{
	return (struct vector){ a.x + b.x, a.y + b.y, a.z + b.z };
}

static inline struct vector vector_subtract(struct vector a, struct vector b)
{
	return (struct vector){ a.x - b.x, a.y - b.y, a.z - b.z };
}

static inline struct vector vector_scale(struct vector a, double factor)
{
	return (struct vector){ a.x * factor, a.y * factor, a.z * factor };
}

static inline double vector_dot(struct vector a, struct vector b)
{
	return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline struct vector vector_cross(struct vector a, struct vector b)
{
	return (struct vector){ a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z,
				a.x * b.y - a.y * b.x };
}

static inline double vector_length(struct vector a)
{
	return sqrt(vector_dot(a, a));
}

static inline bool vector_is_finite(struct vector a)
{
	return isfinite(a.x) && isfinite(a.y) && isfinite(a.z);
}

static inline bool vector_has_direction(struct vector a)
{
	return vector_is_finite(a) && vector_dot(a, a) > 0;
}

static inline struct vector vector_unit_or(struct vector a, struct vector fallback)
{
	return vector_has_direction(a) ? vector_scale(a, 1 / vector_length(a)) : fallback;
}

static inline void vector_store(struct vector a, float out[3])
{
	out[0] = (float)a.x;
	out[1] = (float)a.y;
	out[2] = (float)a.z;
}

/* Its length is twice the triangle's area. */
static inline struct vector triangle_normal(const struct vector corners[3])
{
	return vector_cross(vector_subtract(corners[1], corners[0]),
			    vector_subtract(corners[2], corners[0]));
}

/* Weighting normals by this makes their average independent of how a face was triangulated. */
static inline double triangle_angle(const struct vector corners[3], unsigned corner)
{
	struct vector a = vector_subtract(corners[(corner + 1) % 3], corners[corner]);
	struct vector b = vector_subtract(corners[(corner + 2) % 3], corners[corner]);
	return atan2(vector_length(vector_cross(a, b)), vector_dot(a, b));
}

struct box {
	struct vector low, high;
};

#define BOX_EMPTY                                                                                  \
	((struct box){ { INFINITY, INFINITY, INFINITY }, { -INFINITY, -INFINITY, -INFINITY } })

static inline void box_include(struct box *box, struct vector point)
{
	struct vector low = box->low, high = box->high;
	box->low = (struct vector){ MIN(low.x, point.x), MIN(low.y, point.y), MIN(low.z, point.z) };
	box->high =
		(struct vector){ MAX(high.x, point.x), MAX(high.y, point.y), MAX(high.z, point.z) };
}

static inline struct vector box_centre(const struct box *box)
{
	return vector_scale(vector_add(box->low, box->high), 0.5);
}

static inline double box_longest_side(const struct box *box)
{
	struct vector size = vector_subtract(box->high, box->low);
	return MAX(size.x, MAX(size.y, size.z));
}
