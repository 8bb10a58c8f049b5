/* Shell completion, from the same tables that parse the command line. */
#include "app/rampctl/commands.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "app/rampctl/client.h"
#include "assets/builtin.h"
#include "assets/builtin_images.h"
#include "base/text.h"
#include "control/commands/commands.h"
#include "control/commands/library_kind.h"
#include "control/protocol/words.h"

#define PATIENCE_SECONDS 1.0
#define MOST_PLACES 16

static const struct kind {
	const char *word, *list_word;
	const struct embedded_set *builtins;
	bool may_be_file;
} kinds[] = {
	[NAMES_LOOK] = { "look", "looks", &builtin_looks, true },
	[NAMES_MODEL] = { "model", "models", &builtin_models, true },
	[NAMES_RAMP] = { "ramp", "ramps", &builtin_ramps, true },
	[NAMES_IMAGE] = { "image", "images", &builtin_images, true },
	[NAMES_CLIP] = { "clip", "clips", NULL, false },
	[NAMES_PLAYLIST] = { NULL, NULL, NULL, true },
};

static void offer(const char *name, const char *description)
{
	char printable[SETTING_TEXT_SIZE];
	text_make_printable(printable, sizeof printable, name);
	if (name[0] && strcmp(name, printable) == 0 && !strpbrk(name, "\t\n"))
		printf("%s\t%s\n", name, description);
}

static void offer_files(const struct options *options UNUSED)
{
	puts("\tfiles");
}

/* Those of one origin, or all if that is NULL. */
static bool offer_live_names(const char *socket, const char *list_word, const char *origin)
{
	json_t *words = json_pack("[ss]", "list", list_word), *entry;
	json_t *reply = client_ask_once(socket, PATIENCE_SECONDS, words, NULL);
	size_t index;
	json_array_foreach(json_object_get(reply, "result"), index, entry)
		if (!origin || strcmp(member_text(entry, "origin"), origin) == 0)
			offer(member_text(entry, "name"), "");
	bool answered = json_is_true(json_object_get(reply, "ok"));
	json_decref(reply);
	json_decref(words);
	return answered;
}

static void offer_names(const struct options *options, enum setting_names names)
{
	if (names >= LENGTH(kinds))
		return;
	const struct kind *kind = &kinds[names];
	if (kind->list_word && !offer_live_names(options->socket, kind->list_word, NULL) &&
	    kind->builtins)
		for (size_t i = 0; i < kind->builtins->count; i++)
			offer(kind->builtins->files[i].name, "");
	if (kind->may_be_file)
		offer_files(options);
}

static const char *previous_word(const struct options *options)
{
	return words_get(options->words, json_array_size(options->words) - 1);
}

/* The word before the cursor names the setting, as in `set ramp` and in `ramp`. */
static void offer_values(const struct options *options)
{
	const struct setting *setting = setting_find(previous_word(options), NULL);
	if (!setting)
		return;
	for (const char *const *choice = setting->choices; choice && *choice; choice++)
		offer(*choice, "");
	if (setting->type == SETTING_BOOL) {
		offer("yes", "");
		offer("no", "");
	} else if (!setting->choices && setting->names == NAMES_NOTHING) {
		offer(setting->default_text, "the default");
	}
	offer_names(options, setting->names);
}

static void offer_settings(const struct options *options UNUSED)
{
	for (size_t i = 0; i < SETTING_COUNT; i++)
		offer(settings_table[i].name, settings_table[i].help);
}

static void offer_commands(const struct options *options UNUSED)
{
	for (const struct command *command = commands_table; command->name; command++)
		offer(command->name, command->help);
}

/* A term of a command's usage: a placeholder in capitals, or else a word to be typed as it is. */
static void offer_term(const struct options *options, const char *term)
{
	static const struct {
		const char *name;
		void (*offer)(const struct options *options);
	} placeholders[] = {
		{ "KEY", offer_settings },     { "VALUE", offer_values }, { "NAME", offer_values },
		{ "COMMAND", offer_commands }, { "FILE", offer_files },	  { "PATH", offer_files },
	};
	if (!isupper((unsigned char)term[0]))
		offer(term, "");
	for (size_t i = 0; i < LENGTH(placeholders); i++)
		if (strcmp(term, placeholders[i].name) == 0)
			placeholders[i].offer(options);
}

/* The part of a usage, such as "KEY VALUE [KEY VALUE]...", for one argument. Cuts `usage` up. */
static char *find_place(char *usage, size_t argument)
{
	char *places[MOST_PLACES], *rest;
	size_t count = 0, group = 0;
	bool repeats = strstr(usage, "...") != NULL;
	for (char *place = strtok_r(usage, " ", &rest); place && count < MOST_PLACES;
	     place = strtok_r(NULL, " ", &rest)) {
		if (place[0] == '[' || (strstr(place, "...") && !strchr(place, ']')))
			group = count;
		places[count++] = place;
	}
	if (argument < count)
		return places[argument];
	return repeats && count > group ? places[group + (argument - group) % (count - group)]
					: NULL;
}

static void offer_arguments(const struct options *options, const struct command *command)
{
	char usage[256], *rest;
	text_copy(usage, sizeof usage, command->arguments);
	char *place = find_place(usage, json_array_size(options->words) - 1);
	if (!place)
		return;
	for (char *term = strtok_r(place, "[]|.", &rest); term;
	     term = strtok_r(NULL, "[]|.", &rest))
		offer_term(options, term);
}

static void offer_kinds(void)
{
	for (enum setting_names names = 0; names < LENGTH(kinds); names++)
		if (library_kind_of(names))
			offer(kinds[names].word, "");
}

/* Its options may stand anywhere among the files. */
static void offer_for_add(const struct options *options)
{
	if (strcmp(previous_word(options), "--as") == 0) {
		offer_kinds();
	} else if (strcmp(previous_word(options), "--name") != 0) {
		offer("--name", "The name in the library");
		offer("--as", "The kind of file");
		offer_files(options);
	}
}

/* Built-ins and paths cannot be removed. */
static void offer_for_remove(const struct options *options)
{
	size_t count = json_array_size(options->words);
	if (count == 1)
		offer_kinds();
	for (enum setting_names names = 0; count <= 2 && names < LENGTH(kinds); names++)
		if (library_kind_of(names) &&
		    (count == 1 || strcasecmp(previous_word(options), kinds[names].word) == 0) &&
		    !offer_live_names(options->socket, kinds[names].list_word, "library"))
			return;
}

static void offer_next_word(const struct options *options)
{
	const char *name = words_get(options->words, 0);
	const struct command *command = name ? command_find(name, NULL) : NULL;
	if (!name)
		offer_commands(options);
	else if (strcasecmp(name, "screenshot") == 0 && !options->file)
		offer_files(options);
	else if (strcasecmp(name, "add") == 0)
		offer_for_add(options);
	else if (strcasecmp(name, "remove") == 0)
		offer_for_remove(options);
	else if (command)
		offer_arguments(options, command);
}

void complete(char **arguments)
{
	struct options options;
	if (options_init(&options, arguments, NULL))
		offer_next_word(&options);
	options_finish(&options);
}
