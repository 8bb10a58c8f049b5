/* GIMP's .ggr: a title, perhaps a name, a count, and a line of numbers for each segment. */
#include <math.h>
#include <string.h>

#include "base/text.h"
#include "import/readers/ramp/segment.h"

/* What rounding in the program that wrote the file may leave. */
#define POSITION_SLACK 0.001

/* Older files end before the blend, or before the sources. */
enum field {
	FIELD_POSITIONS = 0,
	FIELD_COLORS = 3,
	FIELD_BLEND = 11,
	FIELD_COLORING,
	FIELD_SOURCES,
	FIELD_COUNT = FIELD_SOURCES + 2
};

/* An end may take GIMP's foreground or background colour. These are their defaults. */
static const int64_t source_colors[][4] = {
	[1] = { 0, 0, 0, FIXED_ONE },
	[2] = { 0, 0, 0, 0 },
	[3] = { FIXED_ONE, FIXED_ONE, FIXED_ONE, FIXED_ONE },
	[4] = { FIXED_ONE, FIXED_ONE, FIXED_ONE, 0 },
};

static bool is_comment(const char *line)
{
	return line[0] == '#' || text_begins_with_words(line, "GIMP Gradient") ||
	       text_begins_with_words(line, "Name:");
}

/* Scaling by a power of two is exact, so every CPU rounds the same number. */
static int64_t to_fixed(double number)
{
	return lround(fmin(fmax(number, 0), 1) * FIXED_ONE);
}

static bool read_fields(char *line, double fields[FIELD_COUNT], struct error *error)
{
	size_t count = 0;
	for (char *word; (word = strtok_r(line, " \t", &line)); count++) {
		/* Some programs write numbers in the user's language. */
		char *comma = strchr(word, ',');
		if (comma)
			*comma = '.';
		if (count < FIELD_COUNT && !text_to_number(word, &fields[count]))
			return error_set(error, ERROR_BAD_FILE, "'%.40s' is not a number", word);
	}
	return count == FIELD_BLEND || count == FIELD_SOURCES || count == FIELD_COUNT ||
	       error_set(error, ERROR_BAD_FILE, "a segment has %d or %d numbers, not %zu",
			 FIELD_SOURCES, FIELD_COUNT, count);
}

static bool check_choice(double number, size_t count, const char *what, struct error *error)
{
	return (number >= 0 && number < (double)count && number == floor(number)) ||
	       error_set(error, ERROR_UNSUPPORTED, "%g is not a known %s (0 to %zu)", number, what,
			 count - 1);
}

/* `segment` holds the one before. */
static bool read_segment(char *line, struct segment *segment, struct error *error)
{
	double fields[FIELD_COUNT] = { 0 };
	if (!read_fields(line, fields, error) ||
	    !check_choice(fields[FIELD_BLEND], BLEND_COUNT, "blend", error) ||
	    !check_choice(fields[FIELD_COLORING], COLORING_COUNT, "colouring", error))
		return false;
	segment->blend = (enum segment_blend)fields[FIELD_BLEND];
	segment->coloring = (enum segment_coloring)fields[FIELD_COLORING];
	int64_t reached = segment->positions[2];
	for (int i = 0; i < 3; i++) {
		double position = fields[FIELD_POSITIONS + i];
		if (position < (double)reached / FIXED_ONE - POSITION_SLACK ||
		    position > 1 + POSITION_SLACK)
			return error_set(error, ERROR_BAD_FILE,
					 "the positions do not rise from 0 to 1, at %g", position);
		segment->positions[i] = reached = MAX(to_fixed(position), reached);
	}
	for (int end = 0; end < 2; end++) {
		double source = fields[FIELD_SOURCES + end];
		if (!check_choice(source, LENGTH(source_colors), "source of colour", error))
			return false;
		for (int channel = 0; channel < 4; channel++)
			segment->colors[end][channel] =
				source > 0 ? source_colors[(int)source][channel]
					   : to_fixed(fields[FIELD_COLORS + 4 * end + channel]);
	}
	return true;
}

static bool read_segments(struct raw_ramp *raw, struct lines *lines, struct error *error)
{
	char *line = lines_next(lines, is_comment);
	double count;
	if (!line || !text_to_number(line, &count) || count < 1 || count != floor(count))
		return error_set(error, ERROR_BAD_FILE, "the number of segments is missing");
	if (count > RAW_RAMP_MAX_ITEMS)
		return error_set(error, ERROR_TOO_LARGE, "there are more than %d segments",
				 RAW_RAMP_MAX_ITEMS);
	struct segment segment = { 0 };
	int found = 0;
	for (; (line = lines_next(lines, is_comment)); found++) {
		if (found == (int)count)
			return error_set(error, ERROR_BAD_FILE,
					 "there is more than the %d segments that it declares",
					 found);
		if (!read_segment(line, &segment, error))
			return false;
		segment_trace(&segment, raw);
	}
	if (found < (int)count)
		return error_set(error, ERROR_BAD_FILE, "it ends after %d of its %d segments",
				 found, (int)count);
	return raw->stops.size > 0 || error_set(error, ERROR_BAD_FILE, "no segment has a width");
}

bool raw_ramp_read_gradient(struct raw_ramp *raw, char *text, struct error *error)
{
	struct lines lines = { .rest = text };
	struct error cause;
	return read_segments(raw, &lines, &cause) ||
	       error_set(error, cause.code, "line %u: %s; mend the gradient or save it again",
			 MAX(lines.number, 1), cause.message);
}
