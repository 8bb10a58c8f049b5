/* Walks the lines of a gradient or a palette, cutting the text up as it goes. */
#pragma once

#include "base/error.h"

struct lines {
	char *rest;
	/* Of the line last returned. */
	unsigned number;
};

/* The next line that is neither blank nor a comment, trimmed, or NULL. */
char *lines_next(struct lines *lines, bool (*is_comment)(const char *line));
/* Ignores letter case, and how much white space there is before and between the words. */
bool text_begins_with_words(const char *text, const char *words);
