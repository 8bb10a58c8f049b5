#include "scene/ramp/ramp_text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/nearest.h"
#include "base/text.h"

#define WORD_SEPARATORS " \t\r:@="
#define STOP_SEPARATORS ",;\n"

struct typed_stop {
	uint32_t position;
	struct color color;
	enum ramp_blend blend;
	bool has_position, has_color, has_blend;
};

struct parser {
	struct typed_stop stops[RAMP_TEXT_MAX_STOPS], open;
	uint32_t count;
	/* For stops that name no blend. */
	enum ramp_blend blend;
	enum ramp_mapping mapping;
	struct error *error;
};

static const struct keyword {
	const char *word;
	bool is_mapping;
	int value;
} keywords[] = {
	{ "constant", false, RAMP_CONSTANT }, { "steps", false, RAMP_CONSTANT },
	{ "linear", false, RAMP_LINEAR },     { "smooth", false, RAMP_LINEAR },
	{ "eased", false, RAMP_EASED },	      { "ease", false, RAMP_EASED },
	{ "wrap", true, RAMP_MAPPING_WRAP },  { "clamp", true, RAMP_MAPPING_CLAMP },
};

static bool close_stop(struct parser *parser)
{
	struct typed_stop stop = parser->open;
	parser->open = (struct typed_stop){ 0 };
	if (!stop.has_color && stop.has_position)
		return error_set(parser->error, ERROR_BAD_VALUE,
				 "a position has no colour; write a stop as 0.5 #rrggbb, with a "
				 "decimal point");
	if (!stop.has_color) {
		if (stop.has_blend)
			parser->blend = stop.blend;
		return true;
	}
	if (parser->count == RAMP_TEXT_MAX_STOPS)
		return error_set(parser->error, ERROR_BAD_VALUE,
				 "there are more than %d stops; use fewer", RAMP_TEXT_MAX_STOPS);
	const struct typed_stop *last = parser->count ? &parser->stops[parser->count - 1] : &stop;
	if (stop.has_position != last->has_position)
		return error_set(parser->error, ERROR_BAD_VALUE,
				 "only some stops have a position; give one to all or to none");
	if (stop.position < last->position)
		return error_set(
			parser->error, ERROR_BAD_VALUE,
			"a stop lies before the one that it follows; list them from 0 to 1");
	if (!stop.has_blend)
		stop.blend = parser->blend;
	parser->stops[parser->count++] = stop;
	return true;
}

/* 0.25, 25% or 1/4. */
static bool parse_fraction(const char *word, double *fraction)
{
	char copy[64];
	double divisor = 1;
	text_copy(copy, sizeof copy, word);
	char *mark = strpbrk(copy, "%/");
	if (mark && strcmp(mark, "%") == 0)
		divisor = 100;
	else if (mark && (*mark == '%' || !text_to_number(mark + 1, &divisor) || divisor <= 0))
		return false;
	if (mark)
		*mark = '\0';
	if (!text_to_number(copy, fraction))
		return false;
	*fraction /= divisor;
	return true;
}

static bool take_keyword(struct parser *parser, const char *word)
{
	struct nearest nearest = { .typed = word };
	for (const struct keyword *known = keywords; known < keywords + LENGTH(keywords); known++) {
		nearest_offer(&nearest, known->word);
		if (strcasecmp(word, known->word) != 0)
			continue;
		if (known->is_mapping) {
			parser->mapping = (enum ramp_mapping)known->value;
			return true;
		}
		parser->open.blend = (enum ramp_blend)known->value;
		parser->open.has_blend = true;
		/* A blend that stands before a stop is for all that follow. */
		return parser->open.has_color || parser->open.has_position || close_stop(parser);
	}
	return error_set(parser->error, ERROR_BAD_VALUE,
			 "'%s' is not a colour, a position or a blend%s; write a colour as #rrggbb",
			 word, nearest_hint(&nearest));
}

static bool take_word(struct parser *parser, const char *word)
{
	struct color color;
	double fraction;
	if (color_parse(word, &color)) {
		if (parser->open.has_color && !close_stop(parser))
			return false;
		parser->open.color = color;
		parser->open.has_color = true;
		return true;
	}
	if (!parse_fraction(word, &fraction))
		return take_keyword(parser, word);
	if (fraction < 0 || fraction > 1)
		return error_set(parser->error, ERROR_BAD_VALUE,
				 "the position %s is outside the ramp; use 0 to 1, or 0%% to 100%%",
				 word);
	if (parser->open.has_position && !close_stop(parser))
		return false;
	parser->open.position = (uint32_t)lround(fraction * RAMP_END);
	parser->open.has_position = true;
	return true;
}

/* Takes the word, separator or comment at `*text`, and moves past it. */
static bool take_next(struct parser *parser, const char **text)
{
	const char *start = *text;
	size_t length = strcspn(start, WORD_SEPARATORS STOP_SEPARATORS);
	if (length == 0) {
		(*text)++;
		return !strchr(STOP_SEPARATORS, *start) || close_stop(parser);
	}
	if (start[0] == '#' && (!start[1] || start[1] == '#' || isspace((uint8_t)start[1]))) {
		*text += strcspn(start, "\n");
		return true;
	}
	char word[64];
	text_copy(word, MIN(sizeof word, length + 1), start);
	*text += length;
	return take_word(parser, word);
}

static void build(struct parser *parser, struct ramp *ramp)
{
	struct typed_stop *stops = parser->stops;
	uint32_t last = parser->count - 1;
	/* A last step needs a band of its own, whereas a blend ends on its last colour. */
	uint32_t spans = last + (last == 0 || stops[last - 1].blend == RAMP_CONSTANT);
	for (uint32_t i = 0; i <= last && !stops[0].has_position; i++)
		stops[i].position = (uint32_t)(((uint64_t)RAMP_END * i + spans / 2) / spans);
	for (uint32_t i = 0; i < last; i++)
		ramp_add_span(ramp, stops[i].position, stops[i + 1].position, stops[i].color,
			      stops[i + 1].color, stops[i].blend);
	ramp_add_span(ramp, stops[last].position, RAMP_END, stops[last].color, stops[last].color,
		      RAMP_CONSTANT);
	ramp->mapping = parser->mapping;
}

bool ramp_text_parse(const char *text, struct ramp *ramp, struct error *error)
{
	struct parser parser = { .error = error };
	unsigned line = 1;
	bool ok = true;
	for (const char *at = text; ok && *at;) {
		bool ends_line = *at == '\n';
		ok = take_next(&parser, &at);
		line += ok && ends_line;
	}
	if (!ok || !close_stop(&parser))
		return strchr(text, '\n') && error_prefix(error, "line %u", line);
	if (parser.count == 0)
		return error_set(error, ERROR_BAD_VALUE,
				 "there is no colour in it; list some, such as #202040, #ffffff");
	build(&parser, ramp);
	if (!ramp->stops.failed)
		return true;
	ramp_finish(ramp);
	return error_no_memory(error);
}

bool ramp_text_is_inline(const char *text)
{
	if (text[0] == '#')
		return true;
	/* A path may hold '#' or ',' too, but it has a letter before a slash, or an extension. */
	const char *dot = strrchr(text, '.'), *slash = strchr(text, '/');
	bool is_path = (dot && isalpha((uint8_t)dot[1])) ||
		       (slash && (slash == text || !isdigit((uint8_t)slash[-1])));
	return !is_path && strpbrk(text, "#,");
}
