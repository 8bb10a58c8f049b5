/* A summer's day, all the way round. */
#include "import/builtin/images/noise.h"
#include "import/builtin/images/procedural.h"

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

static void sample_clouds(struct direction at, float fields[FIELD_COUNT])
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

static void sample(const struct place *place, float fields[FIELD_COUNT])
{
	const struct direction sun = { 0.06f, 0.21f, 0.976f }, at = place->direction;
	fields[ALTITUDE] = at.y;
	fields[SUN] = -length2(length2(at.x - sun.x, at.y - sun.y), at.z - sun.z);
	fields[BODY] = fields[LIGHT] = -1;
	fields[MOUNTAINS] = fields[HILLS] = fields[PASTURE] = -at.y;
	if (at.y > -0.1f)
		sample_clouds(at, fields);
	if (fabsf(at.y) < 0.25f) {
		float reach = length2(at.x, at.z);
		struct direction bearing = { at.x / reach, 0, at.z / reach };
		fields[MOUNTAINS] += 0.09f - 0.13f * fabsf(noise_fractal(bearing, 2.5f, 4, 1));
		fields[HILLS] += -0.03f + 0.06f * noise_fractal(bearing, 2.6f, 2, 2);
		fields[PASTURE] += -0.11f + 0.08f * noise_fractal(bearing, 1.8f, 1, 3);
	}
	/* Patches on level ground, which flatten with distance. */
	if (at.y < -0.02f) {
		float range = 1 / (0.12f - at.y);
		fields[GRASS] = noise_fractal((struct direction){ at.x * range, 0, at.z * range },
					      1.1f, 2, 4);
	}
}

static struct rgba shade_sky(const struct fragment *fragment)
{
	struct rgba color = rgba_of(0xdcf3f7), cloud = rgba_of(0xcfdff8);
	blend_rgb(&color, 0x72c0f5, smoothstep(fragment, ALTITUDE, -0.08f, 0.36f));
	blend_rgb(&color, 0x2f7fe0, smoothstep(fragment, ALTITUDE, 0.1f, 0.95f));
	blend_rgb(&color, 0xfffbe6, 0.5f * smoothstep(fragment, SUN, -0.4f, 0));
	blend_rgb(&color, 0xfffbe6, 0.3f * above(fragment, SUN, -0.065f));
	blend_rgb(&color, 0xfffdf0, above(fragment, SUN, -0.042f));
	blend_rgb(&cloud, 0xfffdf8, above(fragment, LIGHT, 0));
	blend_rgba(&color, cloud, above(fragment, BODY, 0));
	return color;
}

static struct rgba shade_pasture(const struct fragment *fragment)
{
	struct rgba color = rgba_of(0xb2dd6c);
	blend_rgb(&color, 0x6dbd52, smoothstep(fragment, ALTITUDE, -0.05f, -0.7f));
	blend_rgb(&color, 0xd8ee84, 0.35f * above(fragment, GRASS, 0.18f));
	blend_rgb(&color, 0x3f9c58, 0.25f * (1 - above(fragment, GRASS, -0.2f)));
	return color;
}

static struct rgba shade(const struct fragment *fragment)
{
	float pasture = above(fragment, PASTURE, 0);
	if (pasture >= 1)
		return shade_pasture(fragment);
	struct rgba color = shade_sky(fragment);
	if (fragment->fields[ALTITUDE] > 0.15f)
		return color;
	blend_rgb(&color, 0x86aede, above(fragment, MOUNTAINS, 0));
	blend_rgb(&color, 0xb9dde6,
		  above(fragment, MOUNTAINS, 0) * smoothstep(fragment, ALTITUDE, 0.08f, -0.08f));
	blend_rgb(&color, 0x5fb287, above(fragment, HILLS, 0));
	blend_rgb(&color, 0x8fcf8c, smoothstep(fragment, HILLS, 0, 0.14f));
	blend_rgba(&color, shade_pasture(fragment), pasture);
	return color;
}

const struct procedural procedural_meadow = { 2048, 3, true, 4, sample, shade };
