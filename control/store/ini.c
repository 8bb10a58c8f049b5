#include "control/store/ini.h"

#include <ctype.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

#define NAME_SIZE 256
#define BLANKS " \t"

/* A # also begins a colour, and stands in names such as "Take #2". */
static bool begins_comment(const char *mark, char last_visible)
{
	if (!isblank((uint8_t)mark[-1]))
		return false;
	if (*mark != '#')
		return *mark == ';';
	return last_visible != ',' && !isdigit((uint8_t)mark[1]) &&
	       strspn(mark + 1, "0123456789abcdefABCDEF") != 6;
}

static char *find_comment(char *value)
{
	char last_visible = '\0', *at = value;
	for (; *at && !(at > value && begins_comment(at, last_visible)); at++)
		if (!isblank((uint8_t)*at))
			last_visible = *at;
	return at;
}

/* Each of these unquotes in place, and returns what follows the closing quote, or NULL. */
static const char *remove_single_quotes(char *value)
{
	char *end = strchr(value + 1, '\'');
	if (!end)
		return NULL;
	*end = '\0';
	memmove(value, value + 1, (size_t)(end - value));
	return end + 1;
}

static const char *remove_double_quotes(char *value)
{
	json_error_t end;
	json_t *string = json_loads(value, JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, &end);
	if (!string)
		return NULL;
	memcpy(value, json_string_value(string), json_string_length(string) + 1);
	json_decref(string);
	return value + end.position;
}

static bool unquote(char *value, struct error *error)
{
	const char *rest =
		value[0] == '"' ? remove_double_quotes(value) : remove_single_quotes(value);
	if (!rest)
		return error_set(error, ERROR_BAD_FILE,
				 "the value has an unclosed quote or a bad \\ escape; close the "
				 "quote, and write a backslash as \\\\");
	rest += strspn(rest, BLANKS);
	return *rest == '\0' || *rest == '#' || *rest == ';' ||
	       error_set(error, ERROR_BAD_FILE,
			 "text follows the closing quote; put the whole value in quotes");
}

static const char *lower_name(char name[NAME_SIZE], char *text)
{
	text_make_printable(name, NAME_SIZE, text_trim(text));
	for (char *at = name; *at; at++)
		*at = (char)tolower((uint8_t)*at);
	return name;
}

/* The first of `marks`, unless a ; comment or the end of the line comes before. */
static char *find_mark(char *text, const char *marks)
{
	for (char *at = text; *at && !(*at == ';' && at > text && isspace((uint8_t)at[-1])); at++)
		if (strchr(marks, *at))
			return at;
	return NULL;
}

static bool visit_entry(const struct ini_visitor *visitor, struct ini_entry entry, char *value,
			struct error *error)
{
	entry.value = value;
	if (value[0] == '"' || value[0] == '\'')
		return unquote(value, error) && visitor->entry(visitor->data, &entry, error);
	char *copy = strndup(value, (size_t)(find_comment(value) - value));
	if (!copy)
		return error_no_memory(error);
	entry.value = text_trim(copy);
	entry.comment = value + strlen(entry.value);
	bool is_taken = visitor->entry(visitor->data, &entry, error);
	free(copy);
	return is_taken;
}

static bool visit_line(const struct ini_visitor *visitor, char *line, int number,
		       char section[NAME_SIZE], struct error *error)
{
	if (line[0] == '\0' || line[0] == '#' || line[0] == ';')
		return true;
	char *mark = line[0] == '[' ? find_mark(line + 1, "]") : find_mark(line, "=:");
	if (!mark)
		return error_set(error, ERROR_BAD_FILE,
				 "cannot read this; write KEY = VALUE, [section] or # comment");
	*mark = '\0';
	if (line[0] == '[') {
		lower_name(section, line + 1);
		if (visitor->section)
			visitor->section(visitor->data, text_trim(line + 1), number);
		return true;
	}
	char key[NAME_SIZE];
	struct ini_entry entry = { section, lower_name(key, line), .comment = "", .line = number };
	return visit_entry(visitor, entry, text_trim(mark + 1), error);
}

bool ini_parse(const char *text, const struct ini_visitor *visitor, struct error *error)
{
	char *copy = strdup(text), section[NAME_SIZE] = "";
	if (!copy)
		return error_no_memory(error);
	bool is_sound = true;
	int number = 0;
	for (char *rest = copy; rest;) {
		struct error fault;
		char *line = text_trim(strsep(&rest, "\n"));
		if (!visit_line(visitor, line, ++number, section, &fault) && is_sound)
			is_sound =
				error_set(error, fault.code, "line %d: %s", number, fault.message);
	}
	free(copy);
	return is_sound;
}

static bool needs_quotes(const char *value)
{
	for (const char *at = value; *at; at++)
		if (!isalnum((uint8_t)*at) && !strchr("#,./_-+@", *at))
			return true;
	return value[0] == '\0';
}

void ini_append(struct buffer *text, const char *key, const char *value)
{
	if (!needs_quotes(value)) {
		buffer_printf(text, "%s = %s\n", key, value);
		return;
	}
	/* As ASCII, since reading a text file drops byte-order marks and no-break spaces. */
	json_t *string = json_string(value);
	char *quoted = json_dumps(string, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
	if (quoted)
		buffer_printf(text, "%s = %s\n", key, quoted);
	else
		text->failed = true;
	free(quoted);
	json_decref(string);
}
