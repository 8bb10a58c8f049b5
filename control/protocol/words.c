#include "control/protocol/words.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

#include "base/buffer.h"

static bool read_word(const char **cursor, const char *end, struct buffer *word,
		      struct error *error)
{
	const char *at = *cursor;
	char quote = '\0';
	for (; at < end && (quote || !isspace((uint8_t)*at)); at++) {
		if (quote ? *at == quote : *at == '\'' || *at == '"') {
			quote = (char)(quote ? '\0' : *at);
			continue;
		}
		if (*at == '\\' && !quote && at + 1 == end)
			return error_set(error, ERROR_BAD_REQUEST,
					 "the line ends in a backslash; write one as \\\\");
		if (*at == '\\' && at + 1 < end &&
		    (!quote || (quote == '"' && strchr("\"\\$`", at[1]))))
			at++;
		buffer_append(word, at, 1);
	}
	*cursor = at;
	return !quote ||
	       error_set(error, ERROR_BAD_REQUEST,
			 "a %c quote is not closed; close it, or put \\ before it", quote);
}

bool words_split(const char *line, size_t size, json_t *words, struct error *error)
{
	struct buffer word = { 0 };
	bool good = buffer_append(&word, "", 0) || error_no_memory(error);
	for (const char *at = line, *end = line + size; good && at < end;) {
		if (isspace((uint8_t)*at)) {
			at++;
			continue;
		}
		buffer_truncate(&word, 0);
		good = read_word(&at, end, &word, error);
		if (good && (word.failed || json_array_append_new(words, json_string(word.data))))
			good = error_no_memory(error);
	}
	buffer_finish(&word);
	return good;
}

const char *words_get(const json_t *words, size_t index)
{
	return json_string_value(json_array_get(words, index));
}
