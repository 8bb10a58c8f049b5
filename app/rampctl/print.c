#include "app/rampctl/print.h"

#include <math.h>
#include <string.h>

#include "app/rampctl/client.h"
#include "app/rampctl/terminal.h"
#include "control/protocol/wire.h"
#include "control/protocol/words.h"

/* Beyond this, a value pushes only its own line's last column along. */
#define WIDEST_COLUMN 32

static void append_scalar(struct buffer *text, const json_t *value)
{
	if (json_is_string(value))
		buffer_append_text(text, json_string_value(value));
	else if (json_is_boolean(value))
		buffer_append_text(text, json_is_true(value) ? "yes" : "no");
	else if (!value || json_is_null(value))
		buffer_append_text(text, "-");
	else
		wire_append_json(text, value);
}

/* As `set` takes it. The text is valid until `text` is used again. */
static const char *format_value(struct buffer *text, const json_t *value)
{
	buffer_truncate(text, 0);
	if (!json_is_array(value))
		append_scalar(text, value);
	for (size_t i = 0; i < json_array_size(value); i++) {
		buffer_append_text(text, i > 0 ? "," : "");
		append_scalar(text, json_array_get(value, i));
	}
	return text->data ? text->data : "";
}

static int widen(int width, const char *text)
{
	return MAX(width, (int)strnlen(text, WIDEST_COLUMN));
}

static void print_all_settings(json_t *settings)
{
	struct buffer text = { 0 };
	int key_width = 0, value_width = 0;
	const char *key;
	json_t *entry;
	json_object_foreach(settings, key, entry) {
		key_width = widen(key_width, key);
		value_width =
			widen(value_width, format_value(&text, json_object_get(entry, "value")));
	}
	json_object_foreach(settings, key, entry)
		terminal_line(stdout, "%-*s  %-*s  (%s)", key_width, key, value_width,
			      format_value(&text, json_object_get(entry, "value")),
			      member_text(entry, "source"));
	buffer_finish(&text);
}

/* One value stands alone, so that $(rampctl get KEY) is of use. */
static void print_settings(json_t *result)
{
	if (!json_is_string(json_object_get(result, "key"))) {
		print_all_settings(result);
		return;
	}
	struct buffer text = { 0 };
	terminal_line(stdout, "%s", format_value(&text, json_object_get(result, "value")));
	buffer_finish(&text);
}

static void print_change(json_t *result)
{
	json_t *settings = json_object_get(result, "settings"), *item;
	if (!settings) {
		print_settings(result);
		return;
	}
	struct buffer text = { 0 };
	const char *key;
	json_object_foreach(settings, key, item)
		terminal_line(stdout, "%s = %s", member_text(item, "key"),
			      format_value(&text, json_object_get(item, "value")));
	buffer_finish(&text);
	fflush(stdout);
	size_t index;
	json_array_foreach(json_object_get(result, "warnings"), index, item)
		if (json_is_string(item))
			terminal_line(stderr, "rampctl: warning: %s", json_string_value(item));
}

static void print_playlist(json_t *result)
{
	const json_t *playlist = json_object_get(result, "playlist");
	if (playlist && !json_object_get(result, "settings"))
		json_object_set_new(result, "settings", json_object());
	print_change(result);
	if (playlist)
		terminal_line(stdout, "entry %d of %d: %s",
			      (int)json_integer_value(json_object_get(playlist, "entry")),
			      (int)json_integer_value(json_object_get(playlist, "entries")),
			      member_text(playlist, "name"));
}

static void print_entry(json_t *result, const char *verb, const char *advice)
{
	json_int_t files = json_integer_value(json_object_get(result, "files"));
	char count[64] = "";
	if (files > 1)
		snprintf(count, sizeof count, " (%d files)", (int)files);
	terminal_line(stdout, "%s the %s '%s'%s%s", verb, member_text(result, "kind"),
		      member_text(result, "name"), count, advice);
	if (!json_object_get(result, "settings"))
		json_object_set_new(result, "settings", json_object());
	print_change(result);
}

static void print_added(json_t *result)
{
	bool is_image = strcmp(member_text(result, "kind"), "image") == 0;
	print_entry(result,
		    json_is_true(json_object_get(result, "replaced")) ? "replaced" : "added",
		    is_image ? ", which also serves as a ramp" : "");
}

static void print_removed(json_t *result)
{
	print_entry(result, "removed", "");
}

static void print_list(json_t *list)
{
	int width = 0;
	size_t index, swatch_width = 0;
	json_t *item;
	json_array_foreach(list, index, item) {
		width = widen(width, member_text(item, "name"));
		swatch_width = MAX(swatch_width, json_array_size(json_object_get(item, "colors")));
	}
	json_array_foreach(list, index, item) {
		/* It comes first, so that swatches line up whatever the names hold. */
		if (swatch_width > 0 && terminal_shows_colors()) {
			const json_t *colors = json_object_get(item, "colors");
			terminal_swatch(colors);
			printf("%*s", (int)(swatch_width - json_array_size(colors)) + 1, "");
		}
		const char *mapping = member_text(item, "mapping");
		bool current = json_is_true(json_object_get(item, "current"));
		terminal_line(stdout, "%c %-*s  %-8s  %-7s  %s%s", current ? '*' : ' ', width,
			      member_text(item, "name"), member_text(item, "origin"),
			      member_text(item, "filter"), mapping[0] ? "for ramp.mapping " : "",
			      mapping);
	}
	if (json_array_size(list) == 0)
		terminal_line(stderr, "rampctl: there are none");
}

static void print_leaf(const char *key, const json_t *value, int indent, int width)
{
	struct buffer text = { 0 };
	double number = json_real_value(value);
	if (json_is_real(value))
		buffer_printf(&text, "%.10g", round(number * 1000) / 1000);
	terminal_line(stdout, "%*s%-*s  %s", indent, "", width, key,
		      text.data ? text.data : format_value(&text, value));
	buffer_finish(&text);
}

/* jansson's parser bounds the depth. */
static void print_tree(json_t *object, int indent) /* NOLINT(misc-no-recursion) */
{
	int width = 0;
	const char *key;
	json_t *value;
	json_object_foreach(object, key, value)
		width = widen(width, key);
	json_object_foreach(object, key, value) {
		bool has_objects = json_is_object(json_array_get(value, 0));
		if (!json_is_object(value) && !has_objects) {
			print_leaf(key, value, indent, width);
			continue;
		}
		terminal_line(stdout, "%*s%s", indent, "", key);
		print_tree(value, indent + 2);
		for (size_t i = 0; i < json_array_size(value); i++)
			print_tree(json_array_get(value, i), indent + 2);
	}
}

static void print_status(json_t *status)
{
	json_t *problems = json_incref(json_object_get(status, "problems")), *problem;
	json_object_del(status, "problems");
	print_tree(status, 0);
	terminal_line(stdout, json_array_size(problems) ? "problems" : "no problems");
	size_t index;
	json_array_foreach(problems, index, problem)
		terminal_line(stdout, "  %s: %s", member_text(problem, "code"),
			      member_text(problem, "message"));
	json_decref(problems);
}

static void print_commands(const json_t *commands)
{
	size_t index;
	json_t *command;
	json_array_foreach(commands, index, command) {
		const char *name = member_text(command, "name");
		char usage[128];
		snprintf(usage, sizeof usage, "%s %s", name,
			 strcmp(name, "screenshot") == 0 ? "FILE|-"
							 : member_text(command, "arguments"));
		if (strlen(usage) >= WIDEST_COLUMN - 1) {
			terminal_line(stdout, "  %s", usage);
			usage[0] = '\0';
		}
		terminal_line(stdout, "  %-*s%s", WIDEST_COLUMN - 1, usage,
			      member_text(command, "help"));
	}
}

static void print_help(json_t *help)
{
	const json_t *commands = json_object_get(help, "commands");
	print_commands(commands);
	size_t index;
	json_t *setting;
	json_array_foreach(json_object_get(help, "settings"), index, setting) {
		if (index > 0 || json_array_size(commands) > 0)
			putchar('\n');
		terminal_line(stdout, "%s: %s (default %s; a %s setting)",
			      member_text(setting, "name"), member_text(setting, "values"),
			      member_text(setting, "default"), member_text(setting, "scope"));
		terminal_line(stdout, "  %s.", member_text(setting, "help"));
	}
}

static void print_nothing(json_t *result UNUSED)
{
}

void print_result(const json_t *words, json_t *result)
{
	static const struct {
		const char *command;
		void (*print)(json_t *result);
	} printers[] = {
		{ "ramp", print_change },	{ "look", print_change },
		{ "set", print_change },	{ "reset", print_change },
		{ "override", print_change },	{ "release", print_change },
		{ "add", print_added },		{ "save", print_added },
		{ "remove", print_removed },	{ "get", print_settings },
		{ "list", print_list },		{ "help", print_help },
		{ "status", print_status },	{ "screenshot", print_nothing },
		{ "subscribe", print_nothing }, { "power", print_change },
		{ "reload", print_change },	{ "playlist", print_playlist },
	};
	for (size_t i = 0; i < LENGTH(printers); i++)
		if (strcasecmp(words_get(words, 0), printers[i].command) == 0) {
			printers[i].print(result);
			return;
		}
	print_tree(result, 0);
}

void print_event(json_t *event)
{
	struct buffer line = { 0 }, text = { 0 };
	const char *name = member_text(event, "event"), *key;
	json_t *value;
	if (strcmp(name, "change") == 0) {
		buffer_printf(&line, " %s = %s (%s)", member_text(event, "key"),
			      format_value(&text, json_object_get(event, "value")),
			      member_text(event, "source"));
	} else {
		json_object_foreach(event, key, value)
			if (strcmp(key, "event") != 0)
				buffer_printf(&line, " %s=%s", key, format_value(&text, value));
	}
	terminal_line(stdout, "%s:%s", name, line.data ? line.data : "");
	buffer_finish(&line);
	buffer_finish(&text);
}
