#include "import/readers/ramp/segment.h"

#include <stdlib.h>

_Static_assert(FIXED_ONE == RAMP_END, "a segment's positions are a ramp's");

/* A straight piece may stray this far from the curve: an eighth of an 8-bit level. */
#define TOLERANCE 32
#define NARROWEST_PIECE (RAMP_END / 65536)
/* A curve can cross its chord at the middle, so it is cut this often whatever its middle says. */
#define FEWEST_CUTS 4
#define HUE_CIRCLE (6 * FIXED_ONE)

struct hsv {
	int64_t hue, saturation, value;
};

static struct hsv to_hsv(const int64_t rgb[3])
{
	int top = rgb[0] >= MAX(rgb[1], rgb[2]) ? 0 : rgb[1] >= rgb[2] ? 1 : 2;
	int64_t range = rgb[top] - MIN(rgb[0], MIN(rgb[1], rgb[2]));
	if (range == 0)
		return (struct hsv){ .value = rgb[top] };
	int64_t lean = (rgb[(top + 1) % 3] - rgb[(top + 2) % 3]) * FIXED_ONE / range;
	return (struct hsv){ (2 * FIXED_ONE * top + lean + HUE_CIRCLE) % HUE_CIRCLE,
			     range * FIXED_ONE / rgb[top], rgb[top] };
}

static void mix_hsv(const struct segment *segment, int64_t factor, int64_t rgb[3])
{
	struct hsv from = to_hsv(segment->colors[0]), to = to_hsv(segment->colors[1]);
	/* Between equal hues it goes the whole way round, as GIMP does. */
	if (segment->coloring == COLORING_HUE_RISING && to.hue <= from.hue)
		to.hue += HUE_CIRCLE;
	if (segment->coloring == COLORING_HUE_FALLING && to.hue >= from.hue)
		from.hue += HUE_CIRCLE;
	int64_t hue = fixed_mix(from.hue, to.hue, factor);
	int64_t value = fixed_mix(from.value, to.value, factor);
	int64_t lowest = fixed_mix(value, 0, fixed_mix(from.saturation, to.saturation, factor));
	for (int channel = 0; channel < 3; channel++) {
		int64_t turn = (hue + (5 - 2 * channel) * FIXED_ONE) % HUE_CIRCLE;
		int64_t absence = MIN(MIN(turn, 4 * FIXED_ONE - turn), FIXED_ONE);
		rgb[channel] = fixed_mix(value, lowest, MAX(absence, 0));
	}
}

/* How far the colour has gone, in the half before the middle (0) or the half after it (1). */
static int64_t blend_factor(const struct segment *segment, int half, int64_t position)
{
	const int64_t *at = segment->positions;
	int64_t linear =
		(half * FIXED_ONE + (position - at[half]) * FIXED_ONE / (at[half + 1] - at[half])) /
		2;
	switch (segment->blend) {
	case BLEND_CURVED:
		return fixed_power_through((at[1] - at[0]) * FIXED_ONE / (at[2] - at[0]),
					   (position - at[0]) * FIXED_ONE / (at[2] - at[0]));
	case BLEND_SINE:
		return fixed_sine_ease(linear);
	case BLEND_SPHERE_RISING:
		return fixed_circle(FIXED_ONE - linear);
	case BLEND_SPHERE_FALLING:
		return FIXED_ONE - fixed_circle(linear);
	case BLEND_STEP:
		return half * FIXED_ONE;
	default:
		return linear;
	}
}

static struct raw_stop stop_at(const struct segment *segment, int half, int64_t position)
{
	int64_t factor = blend_factor(segment, half, position), color[4];
	for (int channel = 0; channel < 4; channel++)
		color[channel] =
			fixed_mix(segment->colors[0][channel], segment->colors[1][channel], factor);
	if (segment->coloring != COLORING_RGB)
		mix_hsv(segment, factor, color);
	struct raw_stop stop = { .position = (uint32_t)position };
	for (int channel = 0; channel < 4; channel++)
		stop.color[channel] = (uint16_t)fixed_mix(0, RAMP_FULL, color[channel]);
	return stop;
}

/* Adds the stops that follow `from`, up to `to`. */
static void trace(const struct segment *segment, int half, struct raw_stop from, struct raw_stop to,
		  int cuts_left, struct raw_ramp *raw)
{
	struct raw_stop middle = stop_at(segment, half, (from.position + to.position) / 2);
	bool bent = cuts_left > 0;
	for (int channel = 0; channel < 4; channel++)
		bent |= abs((from.color[channel] + to.color[channel]) / 2 - middle.color[channel]) >
			TOLERANCE;
	if (!bent || to.position - from.position <= NARROWEST_PIECE) {
		raw_ramp_add(raw, to);
		return;
	}
	trace(segment, half, from, middle, cuts_left - 1, raw);
	trace(segment, half, middle, to, cuts_left - 1, raw);
}

void segment_trace(const struct segment *segment, struct raw_ramp *raw)
{
	bool straight = segment->blend == BLEND_LINEAR && segment->coloring == COLORING_RGB;
	for (int half = 0; half < 2; half++) {
		int64_t start = segment->positions[half], end = segment->positions[half + 1];
		if (start == end)
			continue;
		struct raw_stop first = stop_at(segment, half, start);
		raw_ramp_add(raw, first);
		trace(segment, half, first, stop_at(segment, half, end), straight ? 0 : FEWEST_CUTS,
		      raw);
	}
}
