/* Square images that repeat without a seam. */
#include "import/builtin/images/procedural.h"

enum {
	QUATREFOIL,
	PETALS,
	LEAVES,
	HEART,
	CORNER_STAR,
	CORNER_HEART
};

/* A pointed petal along x. Positive inside. */
static float petal(float x, float y, float from, float to, float half_width)
{
	float half = (to - from) / 2;
	float radius = (half * half + half_width * half_width) / (2 * half_width);
	return radius - length2(x - from - half, fabsf(y) + radius - half_width);
}

/* The ornament has a square's symmetry, so one eighth of it is drawn. */
static void sample_tiles(const struct place *place, float fields[FIELD_COUNT])
{
	float across = fabsf(2 * place->s - 1), up = fabsf(2 * place->t - 1);
	float x = fmaxf(across, up), y = fminf(across, up);
	float diagonal = (x + y) * (float)M_SQRT1_2, aside = (x - y) * (float)M_SQRT1_2;
	fields[QUATREFOIL] = 0.5f - length2(x - 0.46f, y);
	fields[PETALS] = petal(x, y, 0.13f, 0.80f, 0.17f);
	fields[LEAVES] = petal(diagonal, aside, 0.17f, 0.56f, 0.075f);
	fields[HEART] = -length2(x, y);
	fields[CORNER_STAR] = fmaxf(petal(1 - y, 1 - x, 0.04f, 0.52f, 0.085f),
				    petal((float)M_SQRT2 - diagonal, aside, 0.04f, 0.60f, 0.11f));
	fields[CORNER_HEART] = -length2(1 - x, 1 - y);
}

static struct rgba shade_tiles(const struct fragment *fragment)
{
	static const struct {
		int field;
		float level;
		uint32_t color;
	} layers[] = {
		{ QUATREFOIL, -0.04f, 0x1d3266 },    { QUATREFOIL, 0, 0xffc247 },
		{ QUATREFOIL, 0.035f, 0x1d3266 },    { QUATREFOIL, 0.05f, 0xfff4dc },
		{ LEAVES, -0.015f, 0x1d3266 },	     { LEAVES, 0, 0x2bb5a8 },
		{ PETALS, -0.015f, 0x1d3266 },	     { PETALS, 0, 0xee5a52 },
		{ PETALS, 0.06f, 0xff9a76 },	     { PETALS, 0.12f, 0xfff4dc },
		{ HEART, -0.17f, 0x1d3266 },	     { HEART, -0.155f, 0xffc247 },
		{ HEART, -0.07f, 0xee5a52 },	     { CORNER_STAR, -0.015f, 0x1d3266 },
		{ CORNER_STAR, 0, 0xfff4dc },	     { CORNER_STAR, 0.045f, 0x6fd6cf },
		{ CORNER_HEART, -0.135f, 0x1d3266 }, { CORNER_HEART, -0.12f, 0xffc247 },
	};
	struct rgba color = rgba_of(0x2a74c4);
	for (size_t i = 0; i < LENGTH(layers); i++)
		blend_rgb(&color, layers[i].color,
			  above(fragment, layers[i].field, layers[i].level));
	return color;
}

enum {
	BODY,
	LIGHT
};

static void sample_clouds(const struct place *place, float fields[FIELD_COUNT])
{
	static const struct {
		float s, t, size;
	} clouds[] = {
		{ 0.24f, 0.70f, 0.21f }, { 0.74f, 0.44f, 0.23f }, { 0.30f, 0.12f, 0.18f },
		{ 0.72f, 0.86f, 0.13f }, { 0.20f, 0.44f, 0.10f }, { 0.88f, 0.17f, 0.11f },
	};
	fields[BODY] = fields[LIGHT] = -1;
	for (size_t i = 0; i < LENGTH(clouds); i++)
		cumulus_survey(remainderf(place->s - clouds[i].s, 1) / clouds[i].size,
			       remainderf(place->t - clouds[i].t, 1) / clouds[i].size, (int)i,
			       &fields[BODY], &fields[LIGHT]);
}

static struct rgba shade_clouds(const struct fragment *fragment)
{
	struct rgba color = rgba_of(0x9fd3f7), cloud = rgba_of(0xdfeafc);
	blend_rgb(&cloud, 0xffffff, above(fragment, LIGHT, 0));
	blend_rgba(&color, cloud, above(fragment, BODY, 0));
	return color;
}

const struct procedural procedural_tiles = { 512, 3, false, 1, sample_tiles, shade_tiles };
const struct procedural procedural_clouds = { 1024, 3, false, 4, sample_clouds, shade_clouds };
