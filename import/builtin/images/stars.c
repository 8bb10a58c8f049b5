/* A night sky, with a nebula along a tilted band. */
#include "import/builtin/images/noise.h"
#include "import/builtin/images/painting.h"

enum {
	GLOW,
	HUE,
	X,
	Y,
	Z
};

static void survey(const struct place *place, float fields[FIELD_COUNT])
{
	struct direction at = place->direction;
	float off_band = 0.87f * at.y - 0.48f * at.x - 0.1f * at.z;
	fields[GLOW] =
		1 / (1 + 14 * off_band * off_band) * (0.7f + 0.6f * noise_fractal(at, 2.8f, 4, 1));
	fields[HUE] = noise_fractal(at, 1.5f, 1, 2);
	fields[X] = at.x;
	fields[Y] = at.y;
	fields[Z] = at.z;
}

static void lay_stars(struct ink *ink, const struct brush *brush, float frequency, float share)
{
	const float *fields = brush->fields;
	struct speck star =
		noise_speck((struct direction){ fields[X], fields[Y], fields[Z] }, frequency);
	float light = 1 - 16 * star.distance2;
	if (light > 0 && star.rank < share)
		lay(ink,
		    star.hue < 0.25f  ? 0xffe2b0
		    : star.hue < 0.6f ? 0xc4dcff
				      : 0xffffff,
		    saturate(2.2f * light * light * light));
}

static struct ink paint(const struct brush *brush)
{
	struct ink ink = ink_of(0x080b26), gas = ink_of(0x2f7fe8);
	lay(&gas, 0xc2509f, wash(brush, HUE, -0.3f, 0.3f));
	lay(&ink, 0x2b2270, 0.8f * wash(brush, GLOW, 0, 0.6f));
	lay_ink(&ink, gas,
		0.45f * wash(brush, GLOW, 0.3f, 1) +
			0.09f * (above(brush, GLOW, 0.45f) + above(brush, GLOW, 0.65f)));
	lay(&ink, 0xff9fd8,
	    0.35f * wash(brush, GLOW, 0.7f, 1.15f) + 0.08f * above(brush, GLOW, 0.85f));
	lay_stars(&ink, brush, 90, 0.15f + 0.5f * brush->fields[GLOW]);
	lay_stars(&ink, brush, 34, 0.12f);
	return ink;
}

const struct painting painting_stars = { 2048, 3, true, 4, survey, paint };
