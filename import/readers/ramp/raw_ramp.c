#include "import/readers/ramp/raw_ramp.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"

#define ALPHA 3

static bool same_color(const struct raw_stop *a, const struct raw_stop *b)
{
	return memcmp(a->color, b->color, sizeof a->color) == 0;
}

void raw_ramp_add(struct raw_ramp *raw, struct raw_stop stop)
{
	struct raw_stop *stops = BUFFER_ITEMS(&raw->stops, struct raw_stop);
	size_t count = BUFFER_COUNT(&raw->stops, struct raw_stop);
	bool repeats = count > 0 && same_color(&stop, &stops[count - 1]);
	if (repeats && count > 1 && same_color(&stop, &stops[count - 2]))
		stops[count - 1] = stop;
	else if (!repeats || stop.position != stops[count - 1].position)
		buffer_append(&raw->stops, &stop, sizeof stop);
}

uint32_t raw_ramp_band_start(size_t index, size_t count)
{
	return (uint32_t)(((uint64_t)RAMP_END * index + count / 2) / count);
}

/* The colour of a ramp that is drawn in alpha alone, such as a shadow that fades. Or NULL. */
static const uint16_t *find_only_color(const struct raw_stop *stops, size_t count)
{
	static const struct raw_stop blank;
	const uint16_t *only = NULL;
	for (size_t i = 0; i < count; i++) {
		if (same_color(&stops[i], &blank))
			continue;
		only = only ? only : stops[i].color;
		if (memcmp(only, stops[i].color, ALPHA * sizeof *only) != 0)
			return NULL;
	}
	return only;
}

/*
 * Toon shaders read a ramp's colour and use its alpha for ends of their own, so alpha counts only
 * where nothing else varies.
 */
void raw_ramp_resolve(const struct raw_ramp *raw, struct ramp *ramp)
{
	const struct raw_stop *stops = BUFFER_ITEMS(&raw->stops, struct raw_stop);
	size_t count = BUFFER_COUNT(&raw->stops, struct raw_stop);
	const uint16_t *ink = find_only_color(stops, count);
	uint32_t paper = ink && ink[0] + ink[1] + ink[2] > 3 * RAMP_FULL * 3 / 4 ? 0 : RAMP_FULL;
	bool translucent = false;
	for (size_t i = 0; i < count; i++) {
		struct ramp_stop stop = { .position = stops[i].position };
		uint32_t alpha = stops[i].color[ALPHA];
		translucent |= alpha < RAMP_FULL;
		for (int channel = 0; channel < ALPHA; channel++)
			stop.color[channel] = ink ? (uint16_t)((ink[channel] * alpha +
								paper * (RAMP_FULL - alpha)) /
							       RAMP_FULL)
						  : stops[i].color[channel];
		buffer_append(&ramp->stops, &stop, sizeof stop);
	}
	ramp->stops.failed |= raw->stops.failed;
	if (translucent && ink)
		buffer_printf(raw->warnings,
			      "it is one colour with transparency, so it is laid over %s\n",
			      paper ? "white" : "black");
	else if (translucent)
		buffer_append_text(
			raw->warnings,
			"its transparency is ignored; flatten it if that should count\n");
}

char *lines_next(struct lines *lines, bool (*is_comment)(const char *line))
{
	while (lines->rest && *lines->rest) {
		char *line = text_trim(strsep(&lines->rest, "\n"));
		lines->number++;
		if (*line && !is_comment(line))
			return line;
	}
	return NULL;
}

bool text_begins_with_words(const char *text, const char *words)
{
	for (; *words; words++) {
		text += strspn(text, " \t\n");
		if (*words == ' ')
			continue;
		if (tolower((uint8_t)*text) != tolower((uint8_t)*words))
			return false;
		text++;
	}
	return true;
}
