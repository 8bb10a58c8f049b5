/*
 * inih sees each line without its indentation and its value. That leaves it the sections, keys and
 * comments, and keeps values clear of its line limit, continuation lines and inline comments,
 * which differ from one build of it to the next.
 */
#include "control/store/ini_text.h"

#include <ctype.h>
#include <ini.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

#define NAME_SIZE 256
#define BLANKS " \t"

struct parser {
	const struct ini_visitor *visitor;
	/* The lines still to read, and the value that was kept back from the last one. */
	char *rest, *value;
	int line, failed_line;
	struct error error;
};

static void announce_section(const struct ini_visitor *visitor, const char *line)
{
	char name[NAME_SIZE];
	text_copy(name, MIN(sizeof name, strcspn(line, "]")), line + 1);
	visitor->section(visitor->data, text_trim(name));
}

static char *read_head(char *head, int size, void *data)
{
	struct parser *parser = data;
	if (!parser->rest)
		return NULL;
	char *line = text_trim(strsep(&parser->rest, "\n"));
	size_t length = line[0] == '[' ? strlen(line) : strcspn(line, "=:");
	length += line[length] != '\0';
	parser->line++;
	if (parser->visitor->line)
		*parser->visitor->line = parser->line;
	if (line[0] == '[' && parser->visitor->section)
		announce_section(parser->visitor, line);
	parser->value = line + length;
	snprintf(head, (size_t)size, "%.*s\n", MIN((int)length, size - 3), line);
	return head;
}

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

static void cut_comment(char *value, const char **remark)
{
	char last_visible = '\0';
	for (char *at = value; *at; at++) {
		if (at > value && begins_comment(at, last_visible)) {
			if (*at == ';')
				*remark = at + 1;
			*at = '\0';
			break;
		}
		if (!isblank((uint8_t)*at))
			last_visible = *at;
	}
	text_trim(value);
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

static bool clean_value(char *value, const char **remark, struct error *error)
{
	*remark = "";
	if (value[0] != '"' && value[0] != '\'') {
		cut_comment(value, remark);
		return true;
	}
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

static const char *clean_name(char name[NAME_SIZE], const char *text)
{
	text_make_printable(name, NAME_SIZE, text + strspn(text, BLANKS));
	for (char *at = name; *at; at++)
		*at = (char)tolower((uint8_t)*at);
	return text_trim(name);
}

static int take_entry(void *data, const char *section, const char *key, const char *empty UNUSED)
{
	struct parser *parser = data;
	char section_name[NAME_SIZE], key_name[NAME_SIZE];
	char *value = text_trim(parser->value);
	struct error error;
	const char *unwanted, **remark = parser->visitor->remark;
	if (clean_value(value, remark ? remark : &unwanted, &error) &&
	    parser->visitor->entry(parser->visitor->data, clean_name(section_name, section),
				   clean_name(key_name, key), value, &error))
		return true;
	if (!parser->failed_line) {
		parser->failed_line = parser->line;
		parser->error = error;
	}
	return false;
}

bool ini_text_parse(const char *text, const struct ini_visitor *visitor, struct error *error)
{
	char *copy = strdup(text);
	if (!copy)
		return error_no_memory(error);
	struct parser parser = { .visitor = visitor, .rest = copy };
	int line = ini_parse_stream(read_head, &parser, take_entry, &parser);
	free(copy);
	if (line <= 0)
		return line == 0 || error_no_memory(error);
	if (line == parser.failed_line)
		return error_set(error, parser.error.code, "line %d: %s", line,
				 parser.error.message);
	return error_set(error, ERROR_BAD_FILE,
			 "line %d: cannot read this; write KEY = VALUE, [section] or # comment",
			 line);
}

static bool needs_quotes(const char *value)
{
	for (const char *at = value; *at; at++)
		if (!isalnum((uint8_t)*at) && !strchr("#,./_-+@", *at))
			return true;
	return value[0] == '\0';
}

void ini_text_append(struct buffer *text, const char *key, const char *value)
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
