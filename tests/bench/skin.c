/* Times both skinning kernels on one made-up character. The figures are for each vertex. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "scene/animation/skin.h"

#define JOINTS 64
#define VERTICES 20000
#define ROUNDS 200

static struct skin_matrix joints[JOINTS];
static struct skin_vertex vertices[VERTICES];
static struct posed_vertex out[VERTICES];

/* In runs, as along a limb: a quarter of the vertices follow one joint, and the others four. */
static void make_character(void)
{
	for (size_t i = 0; i < JOINTS; i++) {
		float c = cosf((float)i / 10), s = sinf((float)i / 10);
		joints[i] =
			(struct skin_matrix){ { { c, -s, 0, 9 }, { s, c, 0, 9 }, { 0, 0, 1, 9 } } };
	}
	for (int i = 0; i < VERTICES; i++) {
		struct skin_vertex *vertex = &vertices[i];
		*vertex = (struct skin_vertex){ .position = { (int16_t)i, (int16_t)(i % 999), 99 },
						.normal = { 18918, 18918, 18918, MODEL_UNIT },
						.weights = { SKIN_WEIGHT_ONE } };
		for (int slot = 0; slot < 4; slot++) {
			vertex->joints[slot] = (uint16_t)((i / 300 + slot) % JOINTS);
			if (i / 50 % 4)
				vertex->weights[slot] =
					(int16_t)(SKIN_WEIGHT_ONE * (4 - slot) / 10);
		}
	}
}

static double time_kernel(skin_kernel kernel)
{
	uint64_t start = clock_now_usec();
	kernel(&(struct skin_job){ joints, vertices, NULL, out }, 0, VERTICES);
	return (double)(clock_now_usec() - start) * 1000 / VERTICES;
}

int main(void)
{
	make_character();
	double scalar = INFINITY, simd = INFINITY;
	for (size_t i = 0; i < ROUNDS; i++) {
		scalar = fmin(scalar, time_kernel(skin_scalar));
		simd = fmin(simd, time_kernel(skin_choose_kernel()));
	}
	printf("{\"scalar\": %f, \"simd\": %f}\n", scalar, simd);
	return EXIT_SUCCESS;
}
