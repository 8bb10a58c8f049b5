#include "scene/animation/skin.h"

#include <math.h>
#include <sys/auxv.h>

static struct skin_matrix blend_joints(const struct skin_matrix *joints,
				       const struct skin_vertex *vertex)
{
	if (vertex->weights[1] == 0)
		return joints[vertex->joints[0]];
	const struct skin_matrix *a = &joints[vertex->joints[0]], *b = &joints[vertex->joints[1]];
	const struct skin_matrix *c = &joints[vertex->joints[2]], *d = &joints[vertex->joints[3]];
	float weights[4];
	for (size_t i = 0; i < 4; i++)
		weights[i] = (float)vertex->weights[i] * (1.0f / SKIN_WEIGHT_ONE);
	struct skin_matrix sum;
#pragma GCC unroll 3
	for (size_t row = 0; row < 3; row++)
#pragma GCC unroll 4
		for (size_t i = 0; i < 4; i++)
			sum.rows[row][i] =
				(a->rows[row][i] * weights[0] + b->rows[row][i] * weights[1]) +
				(c->rows[row][i] * weights[2] + d->rows[row][i] * weights[3]);
	return sum;
}

/* Saturates, even a NaN, and rounds with neither a branch nor a call. */
static int16_t narrow(float value)
{
	value = value < MODEL_UNIT ? value : MODEL_UNIT;
	value = value > -MODEL_UNIT ? value : -MODEL_UNIT;
	return (int16_t)((int32_t)(value + 32768.5f) - 32768);
}

static float dot(const float a[3], const float b[3])
{
	return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static float triple(const float a[3], const float b[3], const float c[3])
{
	return (a[1] * b[2] - a[2] * b[1]) * c[0] + (a[2] * b[0] - a[0] * b[2]) * c[1] +
	       (a[0] * b[1] - a[1] * b[0]) * c[2];
}

static void skin_one(const struct skin_job *job, size_t index)
{
	const struct skin_vertex *vertex = &job->vertices[index];
	struct skin_matrix m = blend_joints(job->joints, vertex);
	float position[3] = { vertex->position[0], vertex->position[1], vertex->position[2] };
	float normal[3] = { vertex->normal[0], vertex->normal[1], vertex->normal[2] };
	for (size_t i = 0; job->offsets && i < 3; i++) {
		position[i] += job->offsets[index].position[i];
		normal[i] += job->offsets[index].normal[i];
	}
	float turned[3] = { triple(m.rows[1], m.rows[2], normal),
			    triple(m.rows[2], m.rows[0], normal),
			    triple(m.rows[0], m.rows[1], normal) + SKIN_NORMAL_BIAS };
	float scale = (float)vertex->normal[3] / sqrtf(dot(turned, turned));
	job->out[index] = (struct posed_vertex){
		{ narrow(dot(m.rows[0], position) + m.rows[0][3]),
		  narrow(dot(m.rows[1], position) + m.rows[1][3]),
		  narrow(dot(m.rows[2], position) + m.rows[2][3]) },
		{ narrow(turned[0] * scale), narrow(turned[1] * scale), narrow(turned[2] * scale) },
	};
}

void skin_scalar(const struct skin_job *job, size_t first, size_t end)
{
	for (size_t i = first; i < end; i++)
		skin_one(job, i);
}

skin_kernel skin_choose_kernel(void)
{
#if defined(HAVE_SKIN_SSE2)
	return skin_sse2;
#elif defined(HAVE_SKIN_NEON) && defined(__aarch64__)
	return skin_neon;
#elif defined(HAVE_SKIN_NEON)
	return getauxval(AT_HWCAP) & HWCAP_ARM_NEON ? skin_neon : skin_scalar;
#else
	return skin_scalar;
#endif
}
