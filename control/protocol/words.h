/* Splits a line as a shell would, with quotes and backslashes but no expansion or comments. */
#pragma once

#include <jansson.h>

#include "base/error.h"

/* Appends each word of the UTF-8 `line` to the array `words`. */
bool words_split(const char *line, size_t size, json_t *words, struct error *error);
/* NULL past the last word. */
const char *words_get(const json_t *words, size_t index);
