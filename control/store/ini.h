/*
 * The INI syntax that the configuration, looks, playlists and saved settings share. No library
 * reads it, as a # begins colours as well as comments, and values may be quoted.
 */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

#define INI_FILE_LIMIT ((size_t)MIB)

struct ini_entry {
	/* The first two are in lower case. */
	const char *section, *key, *value;
	/* The rest of the line after an unquoted value, from the blanks before the comment's mark.
	 */
	const char *comment;
	int line;
};

struct ini_visitor {
	void *data;
	/* The line's number is added to the error. */
	bool (*entry)(void *data, const struct ini_entry *entry, struct error *error);
	/* Told of each [section] as it begins, even an empty or a repeated one. May be NULL. */
	void (*section)(void *data, const char *name, int line);
};

/*
 * Reads text from base/text_file. It goes on past a bad line, so that the rest of a damaged file
 * is seen; the error is that of the first.
 */
bool ini_parse(const char *text, const struct ini_visitor *visitor, struct error *error);
/* Appends a line that reads back as exactly this UTF-8 value. */
void ini_append(struct buffer *text, const char *key, const char *value);
