#include "import/bake/affine.h"

#define FIXED_BITS 30

struct affine affine_from_matrix(const float matrix[16])
{
	return (struct affine){ { VECTOR(matrix), VECTOR(matrix + 4), VECTOR(matrix + 8) },
				VECTOR(matrix + 12) };
}

struct affine affine_compose(const float translation[3], const float rotation[4],
			     const float scale[3])
{
	struct affine affine = AFFINE_IDENTITY;
	struct vector pivot = VECTOR(rotation);
	double w = rotation[3], squared = vector_dot(pivot, pivot) + w * w;
	for (size_t i = 0; i < 3; i++) {
		struct vector side = vector_cross(pivot, affine.axes[i]);
		struct vector turn = vector_add(vector_scale(side, w), vector_cross(pivot, side));
		if (squared > 0)
			affine.axes[i] =
				vector_add(affine.axes[i], vector_scale(turn, 2 / squared));
		affine.axes[i] = vector_scale(affine.axes[i], scale[i]);
	}
	affine.origin = VECTOR(translation);
	return affine;
}

struct affine affine_multiply(struct affine a, struct affine b)
{
	return (struct affine){ { affine_direction(&a, b.axes[0]), affine_direction(&a, b.axes[1]),
				  affine_direction(&a, b.axes[2]) },
				affine_point(&a, b.origin) };
}

void affine_add_scaled(struct affine *sum, const struct affine *term, double factor)
{
	for (size_t i = 0; i < 3; i++)
		sum->axes[i] = vector_add(sum->axes[i], vector_scale(term->axes[i], factor));
	sum->origin = vector_add(sum->origin, vector_scale(term->origin, factor));
}

double affine_determinant(const struct affine *affine)
{
	return vector_dot(affine->axes[0], vector_cross(affine->axes[1], affine->axes[2]));
}

static struct affine cofactors(const struct affine *affine, double factor)
{
	struct affine result = { 0 };
	for (size_t i = 0; i < 3; i++)
		result.axes[i] = vector_scale(
			vector_cross(affine->axes[(i + 1) % 3], affine->axes[(i + 2) % 3]), factor);
	return result;
}

bool affine_invert(const struct affine *affine, struct affine *inverse)
{
	double determinant = affine_determinant(affine);
	if (!isnormal(determinant))
		return false;
	struct affine rows = cofactors(affine, 1 / determinant);
	struct vector a = rows.axes[0], b = rows.axes[1], c = rows.axes[2];
	*inverse = (struct affine){
		.axes = { { a.x, b.x, c.x }, { a.y, b.y, c.y }, { a.z, b.z, c.z } }
	};
	inverse->origin = affine_direction(inverse, vector_scale(affine->origin, -1));
	return true;
}

struct affine affine_for_normals(const struct affine *affine)
{
	return cofactors(affine, affine_determinant(affine) < 0 ? -1 : 1);
}

int32_t fixed_exponent(double largest, int bits)
{
	int exponent = 0;
	if (isfinite(largest))
		frexp(largest, &exponent);
	return CLAMP(exponent - bits, FIXED_MIN_EXPONENT, FIXED_MAX_EXPONENT);
}

int32_t fixed_value(double value, int32_t exponent)
{
	double scaled = ldexp(value, -exponent), limit = 1 << FIXED_BITS;
	return isnan(scaled) ? 0 : (int32_t)lrint(CLAMP(scaled, -limit, limit));
}

struct fixed_vector fixed_pack(struct vector xyz, double w)
{
	double largest = fmax(fmax(fabs(xyz.x), fabs(xyz.y)), fmax(fabs(xyz.z), fabs(w)));
	int32_t exponent = fixed_exponent(largest, FIXED_BITS);
	return (struct fixed_vector){ { fixed_value(xyz.x, exponent), fixed_value(xyz.y, exponent),
					fixed_value(xyz.z, exponent), fixed_value(w, exponent) },
				      exponent };
}

struct fixed_affine affine_pack(struct affine affine)
{
	return (struct fixed_affine){
		{ fixed_pack(affine.axes[0], 0), fixed_pack(affine.axes[1], 0),
		  fixed_pack(affine.axes[2], 0), fixed_pack(affine.origin, 0) }
	};
}

static struct vector unpack(const struct fixed_vector *fixed)
{
	return vector_scale(VECTOR(fixed->values), ldexp(1, fixed->exponent));
}

struct affine affine_unpack(const struct fixed_affine *fixed)
{
	const struct fixed_vector *columns = fixed->columns;
	return (struct affine){ { unpack(&columns[0]), unpack(&columns[1]), unpack(&columns[2]) },
				unpack(&columns[3]) };
}
