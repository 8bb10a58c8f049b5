/* Repeatable randomness for the procedurals. */
#pragma once

#include "import/bake/sphere.h"

/* From 0 to 1, and unrelated for neighbouring arguments. */
float noise_pick(int index, int seed);
/* Smooth, within about -1 and 1, with `frequency` features a unit and finer octaves over them. */
float noise_fractal(struct direction at, float frequency, int octaves, int seed);

/* A point of a sphere that is strewn with them, at most one in each cell of a lattice. */
struct speck {
	/* The square of the distance to it, in cells. A neighbour is never nearer than a quarter.
	 */
	float distance2;
	/* From 0 to 1. */
	float rank, hue;
};

struct speck noise_speck(struct direction at, float frequency);
