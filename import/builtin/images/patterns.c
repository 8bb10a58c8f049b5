/* Patterns with exact formulas. Each texel is the formula's mean over its area. */
#include "import/builtin/images/painting.h"

#define SIDE 512
/* The length of each blend of the smooth stripes. */
#define BLEND 0.1f

/* How much of a texel lies past `edge`. */
static float past(float centre, float size, float edge)
{
	return saturate(0.5f + (centre - edge) / size);
}

/* The mean of a blend that rises from 0 to 1 and ends at `edge`. */
static float past_blend(const struct brush *brush, float edge)
{
	float low = saturate((brush->s - brush->size / 2 - edge) / BLEND + 1);
	float high = saturate((brush->s + brush->size / 2 - edge) / BLEND + 1);
	return (high - low) * (high + low) / 2 * BLEND / brush->size +
	       past(brush->s, brush->size, edge);
}

static struct ink paint_stripes(const struct brush *brush)
{
	return ink_grey(past(brush->s, brush->size, 0.5f));
}

static struct ink paint_stripes_smooth(const struct brush *brush)
{
	return ink_grey(saturate(past_blend(brush, 0.5f) - past_blend(brush, 1)));
}

static struct ink paint_checker(const struct brush *brush)
{
	float right = past(brush->s, brush->size, 0.5f), top = past(brush->t, brush->size, 0.5f);
	return ink_grey(right + top - 2 * right * top);
}

static struct ink paint_gradient(const struct brush *brush)
{
	return ink_grey(brush->s);
}

static struct ink paint_grid(const struct brush *brush)
{
	return ink_white(1 - past(brush->s, brush->size, brush->line) *
				     past(brush->t, brush->size, brush->line));
}

#define PATTERN(name, channel_count)                                                               \
	const struct painting painting_##name = {                                                  \
		.side = SIDE, .channels = (channel_count), .pitch = 16, .paint = paint_##name      \
	};

PATTERN(stripes, 1)
PATTERN(stripes_smooth, 1)
PATTERN(checker, 1)
PATTERN(gradient, 1)
PATTERN(grid, 2)
