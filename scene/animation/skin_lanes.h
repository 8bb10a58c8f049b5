/*
 * The SIMD kernel, for a file that has first defined the type `lanes`, four floats, and:
 *
 *   load, splat, add, subtract, multiply, inverse_root    as they say
 *   load_shorts(from)                 four int16_t
 *   SCALE_BY_LANE(value, by, lane)    value * by[lane]
 *   transpose(rows)                   four by four, in place
 *   store_vertices(out, p, n)         rounds and saturates four vertices, given axis by axis
 *
 * Matrices are blended a row at a time. All the rest is done for four vertices at once, one in each
 * lane, so no lane idles and no dot product needs a shuffle.
 */
#pragma once

#include "scene/animation/skin.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

ALWAYS_INLINE void blend_joints(const struct skin_matrix *joints, const struct skin_vertex *vertex,
				lanes matrix[3][4], size_t lane)
{
	const struct skin_matrix *a = &joints[vertex->joints[0]];
	if (vertex->weights[1] == 0) {
#pragma GCC unroll 3
		for (size_t row = 0; row < 3; row++)
			matrix[row][lane] = load(a->rows[row]);
		return;
	}
	const struct skin_matrix *b = &joints[vertex->joints[1]];
	const struct skin_matrix *c = &joints[vertex->joints[2]], *d = &joints[vertex->joints[3]];
	lanes weights = multiply(load_shorts(vertex->weights), splat(1.0f / SKIN_WEIGHT_ONE));
#pragma GCC unroll 3
	for (size_t row = 0; row < 3; row++)
		matrix[row][lane] = add(add(SCALE_BY_LANE(load(a->rows[row]), weights, 0),
					    SCALE_BY_LANE(load(b->rows[row]), weights, 1)),
					add(SCALE_BY_LANE(load(c->rows[row]), weights, 2),
					    SCALE_BY_LANE(load(d->rows[row]), weights, 3)));
}

ALWAYS_INLINE lanes dot(const lanes a[3], const lanes b[3])
{
	return add(add(multiply(a[0], b[0]), multiply(a[1], b[1])), multiply(a[2], b[2]));
}

ALWAYS_INLINE lanes triple(const lanes a[3], const lanes b[3], const lanes c[3])
{
	lanes cross[3] = { subtract(multiply(a[1], b[2]), multiply(a[2], b[1])),
			   subtract(multiply(a[2], b[0]), multiply(a[0], b[2])),
			   subtract(multiply(a[0], b[1]), multiply(a[1], b[0])) };
	return dot(cross, c);
}

ALWAYS_INLINE void skin_four(const struct skin_job *job, size_t first)
{
	lanes m[3][4], position[4], normal[4];
#pragma GCC unroll 4
	for (size_t lane = 0; lane < 4; lane++) {
		const struct skin_vertex *vertex = &job->vertices[first + lane];
		blend_joints(job->joints, vertex, m, lane);
		position[lane] = load_shorts(vertex->position);
		normal[lane] = load_shorts(vertex->normal);
		if (job->offsets) {
			const struct skin_offset *offset = &job->offsets[first + lane];
			position[lane] = add(position[lane], load(offset->position));
			normal[lane] = add(normal[lane], load(offset->normal));
		}
	}
	transpose(m[0]);
	transpose(m[1]);
	transpose(m[2]);
	transpose(position);
	transpose(normal);
	lanes moved[3] = { add(dot(m[0], position), m[0][3]), add(dot(m[1], position), m[1][3]),
			   add(dot(m[2], position), m[2][3]) };
	lanes turned[3] = { triple(m[1], m[2], normal), triple(m[2], m[0], normal),
			    add(triple(m[0], m[1], normal), splat(SKIN_NORMAL_BIAS)) };
	lanes scale = multiply(normal[3], inverse_root(dot(turned, turned)));
	lanes scaled[3] = { multiply(turned[0], scale), multiply(turned[1], scale),
			    multiply(turned[2], scale) };
	store_vertices(job->out + first, moved, scaled);
}

ALWAYS_INLINE void skin_in_lanes(const struct skin_job *job, size_t first, size_t end)
{
	if (end - first < 4) {
		skin_scalar(job, first, end);
		return;
	}
	/* A copy, which the stores cannot be thought to change. */
	struct skin_job own = *job;
	/* The last four overlap those before, so that equal vertices are always rounded alike. */
	for (; first < end; first += 4)
		skin_four(&own, MIN(first, end - 4));
}
