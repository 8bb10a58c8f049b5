#include "app/rampctl/terminal.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "control/protocol/wire.h"
#include "scene/color.h"

void terminal_line(FILE *stream, const char *format, ...)
{
	char *text;
	va_list arguments;
	va_start(arguments, format);
	int length = vasprintf(&text, format, arguments);
	va_end(arguments);
	if (length < 0)
		return;
	while (length > 0 && text[length - 1] == ' ')
		text[--length] = '\0';
	size_t size = (size_t)length * strlen("\\xNN") + 1;
	char *printable = malloc(size);
	if (printable) {
		text_make_printable(printable, size, text);
		fprintf(stream, "%s\n", printable);
	}
	free(printable);
	free(text);
}

static bool variable_holds(const char *name, const char *part)
{
	const char *value = getenv(name);
	return value && *value && strstr(value, part);
}

static bool has_true_color(void)
{
	return variable_holds("COLORTERM", "truecolor") || variable_holds("COLORTERM", "24bit") ||
	       variable_holds("TERM", "-direct");
}

bool terminal_shows_colors(void)
{
	return isatty(STDOUT_FILENO) && !variable_holds("NO_COLOR", "") &&
	       !variable_holds("TERM", "dumb") &&
	       (has_true_color() || variable_holds("TERM", "256color"));
}

/* From 16 on, xterm's palette is a cube of six levels and then 24 greys. Themes change the rest. */
static struct color palette_color(int index)
{
	static const uint8_t levels[] = { 0, 95, 135, 175, 215, 255 };
	int cube = index - 16;
	if (cube < 6 * 6 * 6)
		return (struct color){ levels[cube / 36], levels[cube / 6 % 6], levels[cube % 6] };
	uint8_t grey = (uint8_t)(8 + 10 * (cube - 6 * 6 * 6));
	return (struct color){ grey, grey, grey };
}

static int distance(struct color a, struct color b)
{
	return (a.r - b.r) * (a.r - b.r) + (a.g - b.g) * (a.g - b.g) + (a.b - b.b) * (a.b - b.b);
}

static int nearest_index(struct color color)
{
	int best = 16;
	for (int index = best + 1; index < 256; index++)
		if (distance(color, palette_color(index)) < distance(color, palette_color(best)))
			best = index;
	return best;
}

void terminal_swatch(const json_t *colors)
{
	for (size_t i = 0; i < json_array_size(colors); i++) {
		const char *text = json_string_value(json_array_get(colors, i));
		struct color color;
		if (!text || !color_parse(text, &color))
			break;
		if (has_true_color())
			printf("\033[48;2;%d;%d;%dm ", color.r, color.g, color.b);
		else
			printf("\033[48;5;%dm ", nearest_index(color));
	}
	fputs("\033[0m", stdout);
}

void terminal_json(const json_t *message)
{
	struct buffer line = { 0 };
	wire_append_line(&line, message);
	/* JSON lets DEL and the C1 controls stand bare, and terminals obey them. */
	for (size_t at = 0, length = 1; at < line.size && length > 0; at += length) {
		uint32_t character = 0;
		length = utf8_decode(line.data + at, line.size - at, &character);
		if (character >= 0x7f && character < 0xa0)
			printf("\\u%04x", (unsigned)character);
		else
			fwrite_unlocked(line.data + at, 1, length, stdout);
	}
	buffer_finish(&line);
}
