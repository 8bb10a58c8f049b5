/* The INI syntax that the configuration, looks and saved settings share. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

#define INI_FILE_LIMIT ((size_t)MIB)

struct ini_visitor {
	void *data;
	/* `section` and `key` are in lower case. The line's number is added to the error. */
	bool (*entry)(void *data, const char *section, const char *key, const char *value,
		      struct error *error);
	/* Told of each [section] as it begins, even an empty or a repeated one. May be NULL. */
	void (*section)(void *data, const char *name);
	/* If not NULL, kept at the number of the line being visited. */
	int *line;
	/* If not NULL, kept at what follows a ; that ends an unquoted value, or else at "". */
	const char **remark;
};

/*
 * Reads text from base/text_file. It goes on past a bad line, so that the rest of a damaged file
 * is seen; the error is that of the first.
 */
bool ini_text_parse(const char *text, const struct ini_visitor *visitor, struct error *error);
/* Appends a line that reads back as exactly this UTF-8 value. */
void ini_text_append(struct buffer *text, const char *key, const char *value);
