/* Affine transforms in double precision, and their baked form. */
#pragma once

#include "import/bake/vector.h"
#include "scene/animation/animation.h"

struct affine {
	struct vector axes[3], origin;
};

#define AFFINE_IDENTITY ((struct affine){ .axes = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } })

static inline struct vector affine_direction(const struct affine *affine, struct vector v)
{
	return vector_add(
		vector_add(vector_scale(affine->axes[0], v.x), vector_scale(affine->axes[1], v.y)),
		vector_scale(affine->axes[2], v.z));
}

static inline struct vector affine_point(const struct affine *affine, struct vector point)
{
	return vector_add(affine_direction(affine, point), affine->origin);
}

/* Column-major. */
struct affine affine_from_matrix(const float matrix[16]);
/* The quaternion may be of any length. */
struct affine affine_compose(const float translation[3], const float rotation[4],
			     const float scale[3]);
struct affine affine_multiply(struct affine a, struct affine b);
void affine_add_scaled(struct affine *sum, const struct affine *term, double factor);
/* Negative if it mirrors. */
double affine_determinant(const struct affine *affine);
/* False, leaving `inverse` alone, if there is none. */
bool affine_invert(const struct affine *affine, struct affine *inverse);
/* What transforms normals, but for their length. They stay outward in a mirror. */
struct affine affine_for_normals(const struct affine *affine);

/* The exponent that gives `largest` this many bits. */
int32_t fixed_exponent(double largest, int bits);
/* Saturates at 2^30. What is not a number is zero. */
int32_t fixed_value(double value, int32_t exponent);
struct fixed_vector fixed_pack(struct vector xyz, double w);
struct fixed_affine affine_pack(struct affine affine);
struct affine affine_unpack(const struct fixed_affine *fixed);
