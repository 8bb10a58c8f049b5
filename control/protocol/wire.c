#include "control/protocol/wire.h"

#include <ctype.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "control/protocol/words.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define EXAMPLE "{\"command\":[\"ramp\",\"3-step\"]}"

/* Left to itself, jansson writes 0.4 as 0.40000000000000002. Its parser bounds the depth. */
static int digits_needed(const json_t *value) /* NOLINT(misc-no-recursion) */
{
	int digits = DBL_DIG;
	for (char text[32]; json_is_real(value) && digits < DBL_DECIMAL_DIG; digits++) {
		snprintf(text, sizeof text, "%.*g", digits, json_real_value(value));
		if (strtod(text, NULL) == json_real_value(value))
			break;
	}
	size_t index;
	const char *key;
	json_t *member;
	json_array_foreach(value, index, member) {
		int needed = digits_needed(member);
		digits = MAX(digits, needed);
	}
	json_object_foreach((json_t *)value, key, member) {
		int needed = digits_needed(member);
		digits = MAX(digits, needed);
	}
	return digits;
}

static int append_piece(const char *piece, size_t size, void *text)
{
	return buffer_append(text, piece, size) ? 0 : -1;
}

bool wire_append_json(struct buffer *text, const json_t *value)
{
	int flags = JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits_needed(value));
	return json_dump_callback(value, append_piece, text, (size_t)flags) == 0;
}

bool wire_append_line(struct buffer *text, const json_t *message)
{
	return wire_append_json(text, message) && buffer_append_text(text, "\n");
}

json_t *wire_success(json_t *id, json_t *result)
{
	return json_pack("{sb sO* so}", "ok", true, "id", id, "result", result);
}

json_t *wire_error(const struct error *error)
{
	return json_pack("{ss ss}", "code", error_code_name(error->code), "message",
			 error->message);
}

json_t *wire_failure(json_t *id, const struct error *error)
{
	return json_pack("{sb sO* so}", "ok", false, "id", id, "error", wire_error(error));
}

/* Whatever `get` returns is taken back, so an array of numbers stands for x,y,z. */
static bool append_argument(struct buffer *text, const json_t *argument)
{
	if (json_is_string(argument))
		return buffer_append(text, json_string_value(argument),
				     json_string_length(argument));
	if (json_is_number(argument) || json_is_boolean(argument))
		return wire_append_json(text, argument);
	size_t index;
	json_t *number;
	json_array_foreach(argument, index, number)
		if (!json_is_number(number) || !buffer_append_text(text, index ? "," : "") ||
		    !wire_append_json(text, number))
			return false;
	return text->size > 0;
}

static bool check_text(const char *text, size_t size, struct error *error)
{
	if (memchr(text, '\0', size))
		return error_set(error, ERROR_BAD_ENCODING,
				 "the request holds a NUL; send UTF-8 text without one");
	return utf8_is_valid(text, size) ||
	       error_set(error, ERROR_BAD_ENCODING, "the request is not UTF-8; send UTF-8 text");
}

static bool take_argument(const json_t *argument, json_t *words, struct error *error)
{
	struct buffer text = { 0 };
	bool good = append_argument(&text, argument) ||
		    error_set(error, ERROR_BAD_REQUEST,
			      "item %zu of \"command\" cannot be used; send a string, a number, a "
			      "boolean or an array of numbers",
			      json_array_size(words) + 1);
	good = good && check_text(text.data, text.size, error);
	if (good && json_array_append_new(words, json_string(text.data)) != 0)
		good = error_no_memory(error);
	buffer_finish(&text);
	return good;
}

static bool parse_json(const char *line, size_t size, json_t *words, json_t **id,
		       struct error *error)
{
	json_error_t fault;
	json_t *request = json_loadb(line, size, JSON_ALLOW_NUL, &fault);
	if (!request)
		return error_set(error, ERROR_BAD_REQUEST,
				 "bad JSON at byte %d: %s; send one line such as " EXAMPLE,
				 fault.position, fault.text);
	*id = json_incref(json_object_get(request, "id"));
	const json_t *command = json_object_get(request, "command");
	bool good = json_array_size(command) > 0 ||
		    error_set(error, ERROR_BAD_REQUEST,
			      "the request has no \"command\" array of words; send one such "
			      "as " EXAMPLE);
	for (size_t i = 0; good && i < json_array_size(command); i++)
		good = take_argument(json_array_get(command, i), words, error);
	json_decref(request);
	return good;
}

bool wire_parse_request(const char *line, size_t size, json_t *words, json_t **id,
			struct error *error)
{
	*id = NULL;
	if (size == 0)
		return true;
	if (!check_text(line, size, error))
		return false;
	size_t start = size >= 3 && memcmp(line, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0;
	size -= line[size - 1] == '\r';
	while (start < size && isspace((uint8_t)line[start]))
		start++;
	if (start < size && (line[start] == '{' || line[start] == '['))
		return parse_json(line + start, size - start, words, id, error);
	return words_split(line + start, size - start, words, error);
}
