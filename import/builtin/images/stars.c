/* A night sky, with a nebula along a tilted band. */
#include "import/builtin/images/noise.h"
#include "import/builtin/images/procedural.h"

enum {
	GLOW,
	HUE,
	X,
	Y,
	Z
};

static void sample(const struct place *place, float fields[FIELD_COUNT])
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

static void lay_stars(struct rgba *color, const struct fragment *fragment, float frequency,
		      float share)
{
	const float *fields = fragment->fields;
	struct speck star =
		noise_speck((struct direction){ fields[X], fields[Y], fields[Z] }, frequency);
	float light = 1 - 16 * star.distance2;
	if (light > 0 && star.rank < share)
		blend_rgb(color,
			  star.hue < 0.25f  ? 0xffe2b0
			  : star.hue < 0.6f ? 0xc4dcff
					    : 0xffffff,
			  saturate(2.2f * light * light * light));
}

static struct rgba shade(const struct fragment *fragment)
{
	struct rgba color = rgba_of(0x080b26), gas = rgba_of(0x2f7fe8);
	blend_rgb(&gas, 0xc2509f, smoothstep(fragment, HUE, -0.3f, 0.3f));
	blend_rgb(&color, 0x2b2270, 0.8f * smoothstep(fragment, GLOW, 0, 0.6f));
	blend_rgba(&color, gas,
		   0.45f * smoothstep(fragment, GLOW, 0.3f, 1) +
			   0.09f * (above(fragment, GLOW, 0.45f) + above(fragment, GLOW, 0.65f)));
	blend_rgb(&color, 0xff9fd8,
		  0.35f * smoothstep(fragment, GLOW, 0.7f, 1.15f) +
			  0.08f * above(fragment, GLOW, 0.85f));
	lay_stars(&color, fragment, 90, 0.15f + 0.5f * fragment->fields[GLOW]);
	lay_stars(&color, fragment, 34, 0.12f);
	return color;
}

const struct procedural procedural_stars = { 2048, 3, true, 4, sample, shade };
