#include "control/commands/commands.h"

#include <stdint.h>
#include <string.h>

#include "base/nearest.h"
#include "control/protocol/words.h"
#include "control/request.h"

static const char *const list_words[] = {
	[NAMES_LOOK] = "looks", [NAMES_MODEL] = "models", [NAMES_RAMP] = "ramps",
	[NAMES_CLIP] = "clips", [NAMES_IMAGE] = "images",
};

enum setting_names command_list_kind(const char *word, struct error *error)
{
	struct nearest nearest = { .typed = word };
	for (size_t kind = NAMES_NOTHING + 1; kind < LENGTH(list_words); kind++) {
		if (strcasecmp(word, list_words[kind]) == 0)
			return (enum setting_names)kind;
		nearest_offer(&nearest, list_words[kind]);
	}
	error_set(error, ERROR_USAGE, "cannot list '%.200s'%s", word, nearest_hint(&nearest));
	return NAMES_NOTHING;
}

static bool check_list(const json_t *words, struct error *error)
{
	return command_list_kind(words_get(words, 1), error) != NAMES_NOTHING;
}

static bool check_pairs(const json_t *words, struct error *error)
{
	size_t count = json_array_size(words);
	if (strchr(words_get(words, 1), '='))
		return error_set(error, ERROR_USAGE,
				 "put a space, not '=', between a key and its value");
	return count % 2 == 1 ||
	       error_set(error, ERROR_USAGE, "'%.200s' has no value", words_get(words, count - 1));
}

const struct command commands_table[] = {
	{ "ramp", "[NAME|next|prev]", "Switches the ramp, or tells the current one", 0, 1, NULL,
	  run_ramp },
	{ "look", "[NAME]", "Applies a look, or tells the current one", 0, 1, NULL, run_look },
	{ "get", "[KEY]", "Tells settings, and where each came from", 0, 1, NULL, run_get },
	{ "set", "KEY VALUE [KEY VALUE]...", "Changes settings, all or none, and saves them", 1,
	  SIZE_MAX, check_pairs, run_set },
	{ "reset", "[KEY]", "Forgets one saved setting, or all of them", 0, 1, NULL, run_reset },
	{ "list", "ramps|models|images|looks|clips", "Lists what can be chosen", 1, 1, check_list,
	  run_list },
	{ "add", "FILE... [--name NAME] [--as model|ramp|image|look]",
	  "Copies files into the library", 1, SIZE_MAX, check_add, run_add },
	{ "remove", "[model|ramp|image|look] NAME", "Removes one from the library", 1, 2,
	  check_remove, run_remove },
	{ "save", "NAME", "Saves the look settings as a look of your own", 1, 1, check_save,
	  run_save },
	{ "upload", "PATH", "For programs: takes an open file for the next add", 1, 1, NULL,
	  run_upload },
	{ "playlist", "[FILE|next|prev|stop]", "Plays a playlist, steps through it, or stops it", 0,
	  1, NULL, run_playlist },
	{ "power", "[on|off|auto]", "Switches the screen, or leaves it to the schedule", 0, 1, NULL,
	  run_power },
	{ "reload", "", "Reads the configuration file again", 0, 0, NULL, run_reload },
	{ "status", "", "Tells what is shown, on what, and any problems", 0, 0, NULL, run_status },
	{ "screenshot", "", "Takes the picture as a PNG", 0, 0, NULL, run_screenshot },
	{ "subscribe", "", "Streams events, such as each change of a setting", 0, 0, NULL,
	  run_subscribe },
	{ "help", "[COMMAND|settings|KEY]", "Describes the commands or the settings", 0, 1, NULL,
	  run_help },
	{ 0 },
};

const struct command *command_find(const char *name, struct error *error)
{
	struct nearest nearest = { .typed = name };
	for (const struct command *command = commands_table; command->name; command++) {
		if (strcasecmp(name, command->name) == 0)
			return command;
		nearest_offer(&nearest, command->name);
	}
	const struct setting *setting = setting_find(name, NULL);
	if (setting)
		error_set(error, ERROR_UNKNOWN_COMMAND,
			  "%s is a setting, not a command; use 'set %s VALUE' or 'get %s'",
			  setting->name, setting->name, setting->name);
	else
		error_set(error, ERROR_UNKNOWN_COMMAND,
			  "there is no command '%.200s'%s; 'rampctl help' lists them", name,
			  nearest_hint(&nearest));
	return NULL;
}

const struct command *command_check(const json_t *words, struct error *error)
{
	const struct command *command = command_find(words_get(words, 0), error);
	if (!command)
		return NULL;
	struct error cause;
	size_t count = json_array_size(words) - 1;
	if (count < command->least_arguments)
		error_set(&cause, ERROR_USAGE, "an argument is missing");
	else if (count > command->most_arguments)
		error_set(&cause, ERROR_USAGE, "'%.200s' is one argument too many",
			  words_get(words, command->most_arguments + 1));
	else if (!command->check || command->check(words, &cause))
		return command;
	error_set(error, ERROR_USAGE, "%s; usage: %s%s%s", cause.message, command->name,
		  command->arguments[0] ? " " : "", command->arguments);
	return NULL;
}
