/* A summer's day, all the way round. */
#include "import/builtin/images/cumulus.h"
#include "import/builtin/images/noise.h"
#include "import/builtin/images/painting.h"

#define CLOUDS_IN_A_RING 9

enum {
	/* The sine of the angle above the horizon. */
	ALTITUDE,
	/* The distance to the sun, negated. */
	SUN,
	BODY,
	LIGHT,
	/* Positive below their skylines. */
	MOUNTAINS,
	HILLS,
	PASTURE,
	GRASS
};

static void survey_clouds(struct direction at, float fields[FIELD_COUNT])
{
	static const struct {
		float base, scatter, size, turn;
	} rings[] = { { 0.01f, 0.04f, 0.27f, 0.1f },
		      { 0.27f, 0.2f, 0.17f, 0.1f },
		      { 0.68f, 0.25f, 0.2f, 0.6f } };
	float around = atan2f(at.x, at.z) / TURN + 1, up = asinf(CLAMP(at.y, -1, 1));
	for (int ring = 0; ring < (int)LENGTH(rings); ring++) {
		int count = CLOUDS_IN_A_RING - 2 * ring;
		float sectors = around * (float)count + rings[ring].turn;
		int seed = ring * CLOUDS_IN_A_RING + (int)sectors % count;
		float size = rings[ring].size * (0.65f + 0.35f * noise_pick(seed, -1));
		float x = (sectors - floorf(sectors) - 0.5f) * TURN / (float)count;
		float y = up - rings[ring].base - rings[ring].scatter * noise_pick(seed, -2);
		cumulus_survey(x * length2(at.x, at.z) / size, y / size, seed, &fields[BODY],
			       &fields[LIGHT]);
	}
}

static void survey_land(struct direction at, float fields[FIELD_COUNT])
{
	float reach = length2(at.x, at.z);
	struct direction bearing = { at.x / reach, 0, at.z / reach };
	fields[MOUNTAINS] += 0.09f - 0.13f * fabsf(noise_fractal(bearing, 2.5f, 4, 1));
	fields[HILLS] += -0.03f + 0.06f * noise_fractal(bearing, 2.6f, 2, 2);
	fields[PASTURE] += -0.11f + 0.08f * noise_fractal(bearing, 1.8f, 1, 3);
}

static void survey(const struct place *place, float fields[FIELD_COUNT])
{
	const struct direction sun = { 0.06f, 0.21f, 0.976f }, at = place->direction;
	fields[ALTITUDE] = at.y;
	fields[SUN] = -length2(length2(at.x - sun.x, at.y - sun.y), at.z - sun.z);
	fields[BODY] = fields[LIGHT] = -1;
	fields[MOUNTAINS] = fields[HILLS] = fields[PASTURE] = -at.y;
	if (at.y > -0.1f)
		survey_clouds(at, fields);
	if (fabsf(at.y) < 0.25f)
		survey_land(at, fields);
	/* Patches on level ground, which flatten with distance. */
	if (at.y < -0.02f) {
		float range = 1 / (0.12f - at.y);
		fields[GRASS] = noise_fractal((struct direction){ at.x * range, 0, at.z * range },
					      1.1f, 2, 4);
	}
}

static struct ink paint_sky(const struct brush *brush)
{
	struct ink ink = ink_of(0xdcf3f7), cloud = ink_of(0xcfdff8);
	lay(&ink, 0x72c0f5, wash(brush, ALTITUDE, -0.08f, 0.36f));
	lay(&ink, 0x2f7fe0, wash(brush, ALTITUDE, 0.1f, 0.95f));
	lay(&ink, 0xfffbe6, 0.5f * wash(brush, SUN, -0.4f, 0));
	lay(&ink, 0xfffbe6, 0.3f * above(brush, SUN, -0.065f));
	lay(&ink, 0xfffdf0, above(brush, SUN, -0.042f));
	lay(&cloud, 0xfffdf8, above(brush, LIGHT, 0));
	lay_ink(&ink, cloud, above(brush, BODY, 0));
	return ink;
}

static struct ink paint_pasture(const struct brush *brush)
{
	struct ink ink = ink_of(0xb2dd6c);
	lay(&ink, 0x6dbd52, wash(brush, ALTITUDE, -0.05f, -0.7f));
	lay(&ink, 0xd8ee84, 0.35f * above(brush, GRASS, 0.18f));
	lay(&ink, 0x3f9c58, 0.25f * (1 - above(brush, GRASS, -0.2f)));
	return ink;
}

static struct ink paint(const struct brush *brush)
{
	float pasture = above(brush, PASTURE, 0);
	if (pasture >= 1)
		return paint_pasture(brush);
	struct ink ink = paint_sky(brush);
	if (brush->fields[ALTITUDE] > 0.15f)
		return ink;
	lay(&ink, 0x86aede, above(brush, MOUNTAINS, 0));
	lay(&ink, 0xb9dde6, above(brush, MOUNTAINS, 0) * wash(brush, ALTITUDE, 0.08f, -0.08f));
	lay(&ink, 0x5fb287, above(brush, HILLS, 0));
	lay(&ink, 0x8fcf8c, wash(brush, HILLS, 0, 0.14f));
	lay_ink(&ink, paint_pasture(brush), pasture);
	return ink;
}

const struct painting painting_meadow = { 2048, 3, true, 4, survey, paint };
