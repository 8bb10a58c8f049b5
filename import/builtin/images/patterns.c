/* Patterns with exact formulas. Each texel is the formula's mean over its area. */
#include "import/builtin/images/procedural.h"

#define SIDE 512
/* The length of each blend of the smooth stripes. */
#define BLEND 0.1f

/* How much of a texel lies past `edge`. */
static float past(float centre, float size, float edge)
{
	return saturate(0.5f + (centre - edge) / size);
}

/* The mean of a blend that rises from 0 to 1 and ends at `edge`. */
static float past_blend(const struct fragment *fragment, float edge)
{
	float low = saturate((fragment->s - fragment->size / 2 - edge) / BLEND + 1);
	float high = saturate((fragment->s + fragment->size / 2 - edge) / BLEND + 1);
	return (high - low) * (high + low) / 2 * BLEND / fragment->size +
	       past(fragment->s, fragment->size, edge);
}

static struct rgba shade_stripes(const struct fragment *fragment)
{
	return rgba_grey(past(fragment->s, fragment->size, 0.5f));
}

static struct rgba shade_stripes_smooth(const struct fragment *fragment)
{
	return rgba_grey(saturate(past_blend(fragment, 0.5f) - past_blend(fragment, 1)));
}

static struct rgba shade_checker(const struct fragment *fragment)
{
	float right = past(fragment->s, fragment->size, 0.5f),
	      top = past(fragment->t, fragment->size, 0.5f);
	return rgba_grey(right + top - 2 * right * top);
}

static struct rgba shade_gradient(const struct fragment *fragment)
{
	return rgba_grey(fragment->s);
}

static struct rgba shade_grid(const struct fragment *fragment)
{
	return rgba_white(1 - past(fragment->s, fragment->size, fragment->line) *
				      past(fragment->t, fragment->size, fragment->line));
}

#define PATTERN(name, channel_count)                                                               \
	const struct procedural procedural_##name = {                                              \
		.side = SIDE, .channels = (channel_count), .pitch = 16, .shade = shade_##name      \
	};

PATTERN(stripes, 1)
PATTERN(stripes_smooth, 1)
PATTERN(checker, 1)
PATTERN(gradient, 1)
PATTERN(grid, 2)
