#include "scene/ramp/hatch.h"

#include <math.h>
#include <stdlib.h>

/* Cross-hatching adds its second direction once the first covers this much. */
#define FIRST_STROKES 0.3f

/* Grows away from where the ink begins. `u` and `v` are 0 at the cell's middle, and 1 at its edge.
 */
static float order_of(enum hatch pattern, float u, float v)
{
	if (pattern == HATCH_DOTS)
		return 0.5f - (cosf((float)M_PI * u) + cosf((float)M_PI * v)) / 4;
	if (pattern == HATCH_LINES || v < FIRST_STROKES)
		return v;
	return fminf(FIRST_STROKES + u, 1 + FIRST_STROKES) *
	       fminf((v - FIRST_STROKES) * 8 + FIRST_STROKES / (FIRST_STROKES + u), 1);
}

void hatch_thresholds(enum hatch pattern, uint8_t texels[HATCH_SIDE][HATCH_SIDE])
{
	/* The cell has four mirrored quarters. */
	enum {
		HALF = HATCH_SIDE / 2
	};
	float orders[HALF * HALF];
	for (int i = 0; i < HALF * HALF; i++) {
		div_t at = div(i, HALF);
		orders[i] = order_of(pattern, ((float)at.rem + 0.5f) / HALF,
				     ((float)at.quot + 0.5f) / HALF);
	}
	for (int i = 0; i < HALF * HALF; i++) {
		/* Twice its rank, where equals share theirs. */
		int rank = 0, x = i % HALF, y = i / HALF;
		for (int other = 0; other < HALF * HALF; other++)
			rank += (orders[other] < orders[i]) + (orders[other] <= orders[i]);
		texels[HALF + y][HALF + x] = texels[HALF + y][HALF - 1 - x] =
			texels[HALF - 1 - y][HALF + x] = texels[HALF - 1 - y][HALF - 1 - x] =
				(uint8_t)(rank * 255 / (2 * HALF * HALF));
	}
}
