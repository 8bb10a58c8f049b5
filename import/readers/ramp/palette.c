/* Palettes: equal hard steps, in the file's order. */
#include <string.h>

#include "base/text.h"
#include "import/readers/ramp/raw_ramp.h"

#define SEPARATORS " \t,;"

static bool is_palette_comment(const char *line)
{
	static const char *const labels[] = { "#", "GIMP Palette",
					      "Name:", "Columns:", "Channels:" };
	for (size_t i = 0; i < LENGTH(labels); i++)
		if (text_begins_with_words(line, labels[i]))
			return true;
	return false;
}

/* The colour's name follows, or in Aseprite's files its alpha. */
static bool read_palette_line(char *line, struct buffer *colors, struct error *error)
{
	uint8_t levels[3];
	for (size_t i = 0; i < LENGTH(levels); i++) {
		const char *word = strtok_r(i == 0 ? line : NULL, SEPARATORS, &line);
		double level;
		if (!word || !text_to_number(word, &level) || level < 0 || level > 255 ||
		    level != (uint8_t)level)
			return error_set(error, ERROR_BAD_FILE,
					 "this is not a colour; write red, green and blue as whole "
					 "numbers from 0 to 255");
		levels[i] = (uint8_t)level;
	}
	buffer_append(colors, &(struct color){ levels[0], levels[1], levels[2] },
		      sizeof(struct color));
	return true;
}

static bool is_hex_comment(const char *text)
{
	return text[0] == ';' || strncmp(text, "//", 2) == 0 ||
	       (text[0] == '#' && strchr("# \t", text[1]));
}

static bool read_hex_line(char *line, struct buffer *colors, struct error *error)
{
	for (char *word; (word = strtok_r(line, " \t,", &line)) && !is_hex_comment(word);) {
		struct color color;
		if (!color_parse(word + (strncasecmp(word, "0x", 2) == 0 ? 2 : 0), &color))
			return error_set(error, ERROR_BAD_FILE,
					 "'%.40s' is not a colour; write one to a line, as rrggbb",
					 word);
		buffer_append(colors, &color, sizeof color);
	}
	return true;
}

static bool add_steps(struct raw_ramp *raw, const struct buffer *colors, struct error *error)
{
	size_t count = BUFFER_COUNT(colors, struct color);
	if (colors->failed)
		return error_no_memory(error);
	if (count == 0)
		return error_set(error, ERROR_BAD_FILE, "there is no colour in it; add some");
	if (count > RAW_RAMP_MAX_ITEMS)
		return error_set(error, ERROR_TOO_LARGE,
				 "there are more than %d colours; use fewer", RAW_RAMP_MAX_ITEMS);
	for (size_t i = 0; i < count; i++) {
		struct color color = BUFFER_ITEMS(colors, struct color)[i];
		struct raw_stop stop = { raw_ramp_band_start(i, count),
					 { color.r * 256, color.g * 256, color.b * 256,
					   RAMP_FULL } };
		raw_ramp_add(raw, stop);
		stop.position = raw_ramp_band_start(i + 1, count);
		raw_ramp_add(raw, stop);
	}
	return true;
}

static bool read_steps(struct raw_ramp *raw, char *text, bool (*is_comment)(const char *),
		       bool (*read_line)(char *, struct buffer *, struct error *),
		       struct error *error)
{
	struct lines lines = { .rest = text };
	struct buffer colors = { 0 };
	bool read = true;
	for (char *line; read && (line = lines_next(&lines, is_comment));)
		read = read_line(line, &colors, error) ||
		       error_prefix(error, "line %u", lines.number);
	read = read && add_steps(raw, &colors, error);
	buffer_finish(&colors);
	return read;
}

bool raw_ramp_read_palette(struct raw_ramp *raw, char *text, struct error *error)
{
	return read_steps(raw, text, is_palette_comment, read_palette_line, error);
}

bool raw_ramp_read_hex(struct raw_ramp *raw, char *text, struct error *error)
{
	return read_steps(raw, text, is_hex_comment, read_hex_line, error);
}
