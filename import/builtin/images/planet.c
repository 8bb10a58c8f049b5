/* The four maps of one planet. Its noise is taken in space, so it has no seam and no poles. */
#include "import/builtin/images/noise.h"
#include "import/builtin/images/procedural.h"

enum {
	/* Zero at the coast. */
	HEIGHT,
	/* Positive under ice. */
	COLD,
	DRYNESS,
	PEOPLE,
	CLOUD,
	X,
	Y,
	Z
};

static void sample_water(const struct place *place, float fields[FIELD_COUNT])
{
	fields[HEIGHT] = noise_fractal(place->direction, 1.35f, 5, 7) - 0.06f;
	fields[COLD] = fabsf(place->direction.y) + 0.12f * fields[HEIGHT] - 0.93f;
}

static struct rgba shade_water(const struct fragment *fragment)
{
	return rgba_grey((1 - above(fragment, HEIGHT, 0)) * (1 - above(fragment, COLD, 0)));
}

static void sample_day(const struct place *place, float fields[FIELD_COUNT])
{
	sample_water(place, fields);
	if (fields[HEIGHT] > -0.1f)
		fields[DRYNESS] = noise_fractal(place->direction, 2.6f, 3, 2) + 0.25f -
				  0.7f * fabsf(place->direction.y);
}

static struct rgba shade_land(const struct fragment *fragment)
{
	struct rgba color = rgba_of(0x35a05a);
	blend_rgb(&color, 0x6cc655, above(fragment, DRYNESS, -0.22f));
	blend_rgb(&color, 0xb5d962, above(fragment, DRYNESS, 0.14f));
	blend_rgb(&color, 0xf2cf7c, above(fragment, DRYNESS, 0.32f));
	blend_rgb(&color, 0xb99a68, above(fragment, HEIGHT, 0.50f));
	blend_rgb(&color, 0x8f7566, above(fragment, HEIGHT, 0.60f));
	blend_rgb(&color, 0xfafaff, above(fragment, HEIGHT, 0.72f));
	blend_rgb(&color, 0xfbe9b0, 1 - above(fragment, HEIGHT, 0.02f));
	return color;
}

static struct rgba shade_day(const struct fragment *fragment)
{
	struct rgba color = rgba_of(0x1f68cf);
	blend_rgb(&color, 0x2884e0, above(fragment, HEIGHT, -0.2f));
	blend_rgb(&color, 0x4cc3ec, above(fragment, HEIGHT, -0.055f));
	float land = above(fragment, HEIGHT, 0);
	if (land > 0)
		blend_rgba(&color, shade_land(fragment), land);
	blend_rgb(&color, 0xc4e6fa, above(fragment, COLD, 0));
	blend_rgb(&color, 0xfafdff, above(fragment, COLD, 0.012f));
	return color;
}

static void sample_night(const struct place *place, float fields[FIELD_COUNT])
{
	sample_water(place, fields);
	/* Most live near a coast. */
	if (fields[HEIGHT] > -0.1f)
		fields[PEOPLE] =
			noise_fractal(place->direction, 7, 2, 3) + 0.4f - 1.3f * fields[HEIGHT];
	fields[X] = place->direction.x;
	fields[Y] = place->direction.y;
	fields[Z] = place->direction.z;
}

static float lights(const struct fragment *fragment, float frequency, float people)
{
	const float *fields = fragment->fields;
	struct speck town =
		noise_speck((struct direction){ fields[X], fields[Y], fields[Z] }, frequency);
	return town.rank < people ? saturate(2.5f - 20 * town.distance2) : 0;
}

static struct rgba shade_night(const struct fragment *fragment)
{
	struct rgba color = rgba_of(0x060c28);
	float land = above(fragment, HEIGHT, 0), ice = above(fragment, COLD, 0);
	blend_rgb(&color, 0x091438, above(fragment, HEIGHT, -0.055f));
	blend_rgb(&color, 0x131f46, land);
	if (land > 0) {
		float people = fragment->fields[PEOPLE];
		blend_rgb(&color, 0x8a5560,
			  0.55f * land * smoothstep(fragment, PEOPLE, 0.2f, 0.9f));
		blend_rgb(&color, 0xffb44d, land * lights(fragment, 90, 1.3f * people));
		blend_rgb(&color, 0xffefb0, land * lights(fragment, 42, people - 0.15f));
	}
	blend_rgb(&color, 0x24335e, ice);
	return color;
}

/* Winds draw the clouds out along the parallels, and eddies bend them. */
static void sample_clouds(const struct place *place, float fields[FIELD_COUNT])
{
	struct direction at = place->direction;
	at.y = 2.3f * at.y + 0.4f * noise_fractal(at, 2, 1, 4);
	fields[CLOUD] = noise_fractal(at, 2.4f, 4, 5);
}

static struct rgba shade_clouds(const struct fragment *fragment)
{
	return rgba_grey(0.45f * above(fragment, CLOUD, 0.3f) +
			 0.45f * above(fragment, CLOUD, 0.38f));
}

const struct procedural procedural_planet_day = { 2048, 3, true, 4, sample_day, shade_day };
const struct procedural procedural_planet_night = { 2048, 3, true, 4, sample_night, shade_night };
const struct procedural procedural_planet_water = { 2048, 1, true, 4, sample_water, shade_water };
const struct procedural procedural_planet_clouds = {
	2048, 1, true, 4, sample_clouds, shade_clouds
};
