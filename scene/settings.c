#include "scene/settings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/nearest.h"
#include "base/text.h"
#include "scene/ramp/material_ramps.h"
#include "scene/schedule.h"

#define RANGE(low, high, unit_name) .min = (low), .max = (high), .unit = (unit_name)
#define AUTO_OR(low, high, unit_name) RANGE(low, high, unit_name), .takes_auto = true
#define CHOICES(...) .choices = ((const char *const[]){ __VA_ARGS__, NULL })
#define NO_DETAILS .unit = NULL

const struct setting settings_table[SETTING_COUNT] = {
#define X(field, key, kind, reach, initial, text, ...)                                             \
	{ .name = (key),                                                                           \
	  .type = SETTING_##kind,                                                                  \
	  .scope = SETTING_##reach,                                                                \
	  .default_text = (initial),                                                               \
	  .help = (text),                                                                          \
	  .offset = offsetof(struct settings, field),                                              \
	  .size = sizeof(((struct settings *)NULL)->field),                                        \
	  __VA_ARGS__ },
	SETTINGS_TABLE(X)
#undef X
};

union value {
	bool flag;
	int integer;
	double number;
	struct color color;
	double vector[3];
	char text[SETTING_TEXT_SIZE];
};

static bool parse_bool(const struct setting *setting UNUSED, char *text, union value *value)
{
	static const char *const words[] = { "off", "on", "false", "true", "no", "yes", "0", "1" };
	for (size_t i = 0; i < LENGTH(words); i++)
		if (strcasecmp(text, words[i]) == 0) {
			value->flag = i % 2;
			return true;
		}
	return false;
}

static bool parse_number(const struct setting *setting, char *text, union value *value)
{
	if (setting->takes_auto && strcasecmp(text, "auto") == 0)
		return true;
	return text_to_number(text, &value->number) && value->number >= setting->min &&
	       value->number <= setting->max;
}

static bool parse_integer(const struct setting *setting, char *text, union value *value)
{
	if (!parse_number(setting, text, value) || value->number != floor(value->number))
		return false;
	int integer = (int)value->number;
	value->integer = integer;
	return true;
}

static bool parse_choice(const struct setting *setting, char *text, union value *value)
{
	for (value->integer = 0; setting->choices[value->integer]; value->integer++)
		if (strcasecmp(text, setting->choices[value->integer]) == 0)
			return true;
	return false;
}

static bool parse_color(const struct setting *setting UNUSED, char *text, union value *value)
{
	return color_parse(text, &value->color);
}

static bool parse_vector(const struct setting *setting UNUSED, char *text, union value *value)
{
	for (int axis = 0; axis < 3; axis++)
		if (!text || !text_to_number(text_trim(strsep(&text, ",")), &value->vector[axis]))
			return false;
	return !text && (value->vector[0] != 0 || value->vector[1] != 0 || value->vector[2] != 0);
}

/* One number stands for both. */
static bool parse_pair(const struct setting *setting, char *text, union value *value)
{
	char *first = text_trim(strsep(&text, ","));
	char *words[] = { first, text ? text_trim(text) : first };
	for (int i = 0; i < 2; i++)
		if (!text_to_number(words[i], &value->vector[i]) ||
		    value->vector[i] < setting->min || value->vector[i] > setting->max)
			return false;
	return true;
}

static bool parse_text(const struct setting *setting, char *text, union value *value)
{
	bool may_be_empty = setting->may_be_empty || setting->default_text[0] == '\0';
	return (text[0] || may_be_empty) && utf8_is_valid(text, strlen(text)) &&
	       text_copy(value->text, sizeof value->text, text);
}

static bool (*const parsers[])(const struct setting *, char *, union value *) = {
	[SETTING_BOOL] = parse_bool,	 [SETTING_INTEGER] = parse_integer,
	[SETTING_NUMBER] = parse_number, [SETTING_CHOICE] = parse_choice,
	[SETTING_COLOR] = parse_color,	 [SETTING_VECTOR] = parse_vector,
	[SETTING_TEXT] = parse_text,	 [SETTING_PAIR] = parse_pair,
};

static bool refuse_value(const struct setting *setting, const char *text, struct error *error)
{
	struct nearest nearest = { .typed = text };
	for (const char *const *choice = setting->choices; choice && *choice; choice++)
		nearest_offer(&nearest, *choice);
	char values[256];
	setting_describe_values(setting, values, sizeof values);
	return error_set(error, ERROR_BAD_VALUE, "%s cannot be '%.200s'%s; it takes %s",
			 setting->name, text, nearest_hint(&nearest), values);
}

bool setting_parse(const struct setting *setting, const char *text, struct settings *settings,
		   struct error *error)
{
	char copy[SETTING_TEXT_SIZE];
	if (!text_copy(copy, sizeof copy, text))
		return error_set(error, ERROR_BAD_VALUE,
				 "the value of %s is longer than %d bytes; shorten it",
				 setting->name, SETTING_TEXT_SIZE - 1);
	/* Zeroed, so that equal values are equal bytes. */
	union value value;
	memset(&value, 0, sizeof value);
	if (!parsers[setting->type](setting, text_trim(copy), &value))
		return refuse_value(setting, text, error);
	if (setting->check && !setting->check(value.text, error))
		return error_prefix(error, "%s", setting->name);
	memcpy((char *)settings + setting->offset, &value, setting->size);
	return true;
}

/* The fewest digits, from six, that read back as the same number. */
static int format_number(double number, char *text, size_t size)
{
	for (int digits = 6;; digits++) {
		int length = snprintf(text, size, "%.*g", digits, number);
		if (digits == 17 || strtod(text, NULL) == number)
			return length;
	}
}

void setting_format(const struct setting *setting, const struct settings *settings,
		    char text[SETTING_TEXT_SIZE])
{
	union value value;
	memcpy(&value, (const char *)settings + setting->offset, setting->size);
	if (setting->takes_auto &&
	    (setting->type == SETTING_INTEGER ? value.integer == 0 : value.number == 0)) {
		text_copy(text, SETTING_TEXT_SIZE, "auto");
		return;
	}
	switch (setting->type) {
	case SETTING_BOOL:
		text_copy(text, SETTING_TEXT_SIZE, value.flag ? "on" : "off");
		break;
	case SETTING_INTEGER:
		snprintf(text, SETTING_TEXT_SIZE, "%d", value.integer);
		break;
	case SETTING_NUMBER:
		format_number(value.number, text, SETTING_TEXT_SIZE);
		break;
	case SETTING_CHOICE:
		text_copy(text, SETTING_TEXT_SIZE, setting->choices[value.integer]);
		break;
	case SETTING_COLOR:
		color_format(value.color, text);
		break;
	case SETTING_VECTOR:
	case SETTING_PAIR:
		for (size_t axis = 0, count = setting->size / sizeof(double); axis < count;
		     axis++) {
			text += format_number(value.vector[axis], text, 32);
			*text++ = axis + 1 < count ? ',' : '\0';
		}
		break;
	case SETTING_TEXT:
		text_copy(text, SETTING_TEXT_SIZE, value.text);
		break;
	}
}

static void describe_choices(const char *const *choices, char *text, size_t size)
{
	size_t used = 0;
	for (size_t i = 0; choices[i] && used < size; i++) {
		const char *separator = i == 0 ? "" : choices[i + 1] ? ", " : " or ";
		used += (size_t)snprintf(text + used, size - used, "%s%s", separator, choices[i]);
	}
}

void setting_describe_values(const struct setting *setting, char *text, size_t size)
{
	static const char *const forms[] = {
		[SETTING_BOOL] = "on or off",
		[SETTING_COLOR] = "#rrggbb",
		[SETTING_VECTOR] = "x,y,z, not all zero",
		[SETTING_TEXT] = "UTF-8 text",
	};
	if (setting->type == SETTING_CHOICE)
		describe_choices(setting->choices, text, size);
	else if (setting->type == SETTING_PAIR)
		snprintf(text, size, "x,y, each %.10g to %.10g %s", setting->min, setting->max,
			 setting->unit);
	else if (setting->type == SETTING_INTEGER || setting->type == SETTING_NUMBER)
		snprintf(text, size, "%s%.10g to %.10g %s%s",
			 setting->takes_auto ? "auto, or " : "", setting->min, setting->max,
			 setting->unit, setting->type == SETTING_INTEGER ? ", whole" : "");
	else
		text_copy(text, size, setting->names ? "a name" : forms[setting->type]);
}

void settings_init(struct settings *settings)
{
	memset(settings, 0, sizeof *settings);
	for (size_t i = 0; i < SETTING_COUNT; i++)
		setting_parse(&settings_table[i], settings_table[i].default_text, settings, NULL);
}

const struct setting *setting_find(const char *name, struct error *error)
{
	for (size_t i = 0; i < SETTING_COUNT; i++)
		if (strcasecmp(name, settings_table[i].name) == 0)
			return &settings_table[i];
	struct nearest nearest = { .typed = name };
	for (size_t i = 0; i < SETTING_COUNT; i++)
		nearest_offer(&nearest, settings_table[i].name);
	error_set(error, ERROR_UNKNOWN_SETTING,
		  "there is no setting '%.200s'%s; 'rampctl help settings' lists them", name,
		  nearest_hint(&nearest));
	return NULL;
}

bool setting_equal(const struct setting *setting, const struct settings *a,
		   const struct settings *b)
{
	return memcmp((const char *)a + setting->offset, (const char *)b + setting->offset,
		      setting->size) == 0;
}
