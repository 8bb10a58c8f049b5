#include "import/builtin/images/procedural.h"

#include "import/builtin/images/noise.h"

#define PUFFS_IN_A_ROW 7

/* From back to front. */
static const struct row {
	float spread, lift, radius;
} rows[] = { { 0.48f, 0.44f, 0.27f }, { 0.72f, 0.2f, 0.23f }, { 0.84f, 0.04f, 0.22f } };

void cumulus_survey(float x, float y, int seed, float *body, float *light)
{
	if (fabsf(x) > 1.3f || y < -0.2f || y > 1.2f)
		return;
	float heap = -1, sunlit = -1;
	for (int i = 0; i < PUFFS_IN_A_ROW * (int)LENGTH(rows); i++) {
		const struct row *row = &rows[i / PUFFS_IN_A_ROW];
		float along = 1 - 2 * (float)(i % PUFFS_IN_A_ROW) / (PUFFS_IN_A_ROW - 1);
		float bulk = 1 - 0.55f * along * along;
		float radius = row->radius * bulk * (0.7f + 0.6f * noise_pick(i, 2 * seed));
		float right = x - along * row->spread;
		float up = y - row->lift * bulk * (0.7f + 0.6f * noise_pick(i, 2 * seed + 1));
		heap = MAX(heap, radius - length2(right, up));
		/* The front row lies in the shade of the others. */
		if (row == &rows[LENGTH(rows) - 1])
			sunlit = MIN(sunlit, length2(right - 0.05f, up + 0.03f) - radius);
		else
			sunlit = MAX(sunlit,
				     radius - length2(right + 0.3f * radius, up - 0.3f * radius));
	}
	*body = MAX(*body, MIN(heap, y));
	*light = MAX(*light, sunlit);
}
