/* The value of every setting, as plain data, and each one's text form. */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "scene/color.h"
#include "scene/settings_table.h"

/* Room for the text form of any value, with its NUL. */
#define SETTING_TEXT_SIZE 4096

enum setting_type {
	SETTING_BOOL,
	SETTING_INTEGER,
	SETTING_NUMBER,
	SETTING_CHOICE,
	SETTING_COLOR,
	SETTING_VECTOR,
	SETTING_TEXT,
	SETTING_PAIR,
};

enum setting_scope {
	SETTING_CONTENT, /* what is shown */
	SETTING_LOOK,	 /* how it is shown: all that a look can hold */
	SETTING_DEVICE,	 /* the board and the screen */
};

/* What a text setting's value is the name of. */
enum setting_names {
	NAMES_NOTHING,
	NAMES_LOOK,
	NAMES_MODEL,
	NAMES_RAMP,
	NAMES_CLIP,
	NAMES_IMAGE,
	NAMES_PLAYLIST,
};

struct setting {
	const char *name;
	enum setting_type type;
	enum setting_scope scope;
	const char *default_text;
	const char *help;
	double min, max;
	const char *unit;
	/* A number that may be "auto" instead, which is held as zero. */
	bool takes_auto;
	/* Ends with NULL. The value is an index into it. */
	const char *const *choices;
	enum setting_names names;
	/* For text. It may also be empty if its default is. */
	bool may_be_empty;
	/* For text that has a form of its own. May be NULL. */
	bool (*check)(const char *text, struct error *error);
	size_t offset, size;
};

#define SETTING_FIELD_BOOL(field) bool field
#define SETTING_FIELD_INTEGER(field) int field
#define SETTING_FIELD_NUMBER(field) double field
#define SETTING_FIELD_CHOICE(field) int field
#define SETTING_FIELD_COLOR(field) struct color field
#define SETTING_FIELD_VECTOR(field) double field[3]
#define SETTING_FIELD_PAIR(field) double field[2]
#define SETTING_FIELD_TEXT(field) char field[SETTING_TEXT_SIZE]

struct settings {
#define X(field, name, type, ...) SETTING_FIELD_##type(field);
	SETTINGS_TABLE(X)
#undef X
	/* Whether the user named the ramp, rather than a default or a look. */
	bool ramp_is_chosen;
};

enum setting_id {
#define X(field, ...) SETTING_ID_##field,
	SETTINGS_TABLE(X)
#undef X
	SETTING_COUNT
};

extern const struct setting settings_table[SETTING_COUNT];

static inline enum setting_id setting_id_of(const struct setting *setting)
{
	return (enum setting_id)(setting - settings_table);
}

/* The table's own defaults, with no look applied. */
void settings_init(struct settings *settings);

/* Ignores letter case. NULL, with the nearest name in the error, if there is no such setting. */
const struct setting *setting_find(const char *name, struct error *error);
/*
 * Checks form and range; whether a named ramp, model or look exists is for its user to find.
 * On failure `settings` is unchanged.
 */
bool setting_parse(const struct setting *setting, const char *text, struct settings *settings,
		   struct error *error);
/* Text that parses back to the same value. */
void setting_format(const struct setting *setting, const struct settings *settings,
		    char text[SETTING_TEXT_SIZE]);
/* What the setting takes, for people: "0 to 64 pixels", "wrap or clamp", "#rrggbb". */
void setting_describe_values(const struct setting *setting, char *text, size_t size);
bool setting_equal(const struct setting *setting, const struct settings *a,
		   const struct settings *b);
