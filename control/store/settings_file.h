/* Settings as people write them: the configuration, a look, or one entry of a playlist. */
#pragma once

#include "base/file.h"
#include "control/store/ini.h"
#include "control/store/layer.h"

/* Not a setting. With it a look's ramp counts as the user's choice, as it was when saved. */
#define LOOK_RAMP_CHOSEN "ramp.chosen"

/* Zeroed, it is empty. */
struct settings_file {
	/* A layer, and the line of each of its values under the same key. */
	json_t *values, *lines;
};

/* A file being read. */
struct settings_text {
	const char *path;
	/* Absolute. Relative paths start from it. */
	char folder[PATH_MAX];
	struct buffer text;
	/* Gets lines for the user. */
	struct buffer *warnings;
};

/* These two block, and their errors name the file. Call settings_file_finish either way. */
bool settings_file_read_config(struct settings_file *file, const char *path,
			       struct buffer *warnings, struct error *error);
bool settings_file_read_look(struct settings_file *file, const char *path, struct buffer *warnings,
			     struct error *error);
void settings_file_finish(struct settings_file *file);
/* 0 if the file does not hold the setting. */
int settings_file_line(const struct settings_file *file, enum setting_id id);

/* The values of a look that has no file, as a new layer, or NULL. */
json_t *look_parse(const char *text, struct error *error);
/* Appends a look file that gives the picture that these settings give. */
bool look_format(const struct settings *settings, struct buffer *text);

/* For readers of other such files. On success the caller finishes `text->text`. Blocks. */
bool settings_text_read(struct settings_text *text, const char *path, struct buffer *warnings,
			struct error *error);
bool settings_file_put(struct settings_file *file, enum setting_id id,
		       const struct ini_entry *entry, const struct settings_text *text,
		       struct error *error);

/*
 * If `value` is the relative path of a file that a setting names, because it has a slash or names a
 * file in the absolute `folder`, returns the absolute path, from malloc. Otherwise NULL.
 */
char *setting_absolute_path(const struct setting *setting, const char *value, const char *folder);
