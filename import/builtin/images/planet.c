/* The four maps of one planet. Its noise is taken in space, so it has no seam and no poles. */
#include "import/builtin/images/noise.h"
#include "import/builtin/images/painting.h"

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

static void survey_water(const struct place *place, float fields[FIELD_COUNT])
{
	fields[HEIGHT] = noise_fractal(place->direction, 1.35f, 5, 7) - 0.06f;
	fields[COLD] = fabsf(place->direction.y) + 0.12f * fields[HEIGHT] - 0.93f;
}

static struct ink paint_water(const struct brush *brush)
{
	return ink_grey((1 - above(brush, HEIGHT, 0)) * (1 - above(brush, COLD, 0)));
}

static void survey_day(const struct place *place, float fields[FIELD_COUNT])
{
	survey_water(place, fields);
	if (fields[HEIGHT] > -0.1f)
		fields[DRYNESS] = noise_fractal(place->direction, 2.6f, 3, 2) + 0.25f -
				  0.7f * fabsf(place->direction.y);
}

static struct ink paint_land(const struct brush *brush)
{
	struct ink ink = ink_of(0x35a05a);
	lay(&ink, 0x6cc655, above(brush, DRYNESS, -0.22f));
	lay(&ink, 0xb5d962, above(brush, DRYNESS, 0.14f));
	lay(&ink, 0xf2cf7c, above(brush, DRYNESS, 0.32f));
	lay(&ink, 0xb99a68, above(brush, HEIGHT, 0.50f));
	lay(&ink, 0x8f7566, above(brush, HEIGHT, 0.60f));
	lay(&ink, 0xfafaff, above(brush, HEIGHT, 0.72f));
	lay(&ink, 0xfbe9b0, 1 - above(brush, HEIGHT, 0.02f));
	return ink;
}

static struct ink paint_day(const struct brush *brush)
{
	struct ink ink = ink_of(0x1f68cf);
	lay(&ink, 0x2884e0, above(brush, HEIGHT, -0.2f));
	lay(&ink, 0x4cc3ec, above(brush, HEIGHT, -0.055f));
	float land = above(brush, HEIGHT, 0);
	if (land > 0)
		lay_ink(&ink, paint_land(brush), land);
	lay(&ink, 0xc4e6fa, above(brush, COLD, 0));
	lay(&ink, 0xfafdff, above(brush, COLD, 0.012f));
	return ink;
}

static void survey_night(const struct place *place, float fields[FIELD_COUNT])
{
	survey_water(place, fields);
	/* Most live near a coast. */
	if (fields[HEIGHT] > -0.1f)
		fields[PEOPLE] =
			noise_fractal(place->direction, 7, 2, 3) + 0.4f - 1.3f * fields[HEIGHT];
	fields[X] = place->direction.x;
	fields[Y] = place->direction.y;
	fields[Z] = place->direction.z;
}

static float lights(const struct brush *brush, float frequency, float people)
{
	const float *fields = brush->fields;
	struct speck town =
		noise_speck((struct direction){ fields[X], fields[Y], fields[Z] }, frequency);
	return town.rank < people ? saturate(2.5f - 20 * town.distance2) : 0;
}

static struct ink paint_night(const struct brush *brush)
{
	struct ink ink = ink_of(0x060c28);
	float land = above(brush, HEIGHT, 0), ice = above(brush, COLD, 0);
	lay(&ink, 0x091438, above(brush, HEIGHT, -0.055f));
	lay(&ink, 0x131f46, land);
	if (land > 0) {
		float people = brush->fields[PEOPLE];
		lay(&ink, 0x8a5560, 0.55f * land * wash(brush, PEOPLE, 0.2f, 0.9f));
		lay(&ink, 0xffb44d, land * lights(brush, 90, 1.3f * people));
		lay(&ink, 0xffefb0, land * lights(brush, 42, people - 0.15f));
	}
	lay(&ink, 0x24335e, ice);
	return ink;
}

/* Winds draw the clouds out along the parallels, and eddies bend them. */
static void survey_clouds(const struct place *place, float fields[FIELD_COUNT])
{
	struct direction at = place->direction;
	at.y = 2.3f * at.y + 0.4f * noise_fractal(at, 2, 1, 4);
	fields[CLOUD] = noise_fractal(at, 2.4f, 4, 5);
}

static struct ink paint_clouds(const struct brush *brush)
{
	return ink_grey(0.45f * above(brush, CLOUD, 0.3f) + 0.45f * above(brush, CLOUD, 0.38f));
}

const struct painting painting_planet_day = { 2048, 3, true, 4, survey_day, paint_day };
const struct painting painting_planet_night = { 2048, 3, true, 4, survey_night, paint_night };
const struct painting painting_planet_water = { 2048, 1, true, 4, survey_water, paint_water };
const struct painting painting_planet_clouds = { 2048, 1, true, 4, survey_clouds, paint_clouds };
