#include "control/commands/commands.h"

#include <stdint.h>
#include <string.h>

#include "base/nearest.h"
#include "control/commands/help.h"
#include "control/commands/library_commands.h"
#include "control/commands/queries.h"
#include "control/commands/setting_commands.h"
#include "control/protocol/words.h"

static command_function run_help;

const struct command commands_table[] = {
	{ "ramp", "[NAME|next|prev]", "Switches the ramp, or tells the current one", 0, 1,
	  .run = run_ramp },
	{ "look", "[NAME]", "Applies a look, or tells the current one", 0, 1, .run = run_look },
	{ "get", "[KEY]", "Tells settings, and where each came from", 0, 1, .run = run_get,
	  .is_query = true },
	{ "set", "KEY VALUE [KEY VALUE]...", "Changes settings, all or none, and saves them", 1,
	  SIZE_MAX, check_pairs, .run = run_set },
	{ "reset", "[KEY]", "Forgets one saved setting, or all of them", 0, 1, .run = run_reset },
	{ "override", "KEY VALUE [KEY VALUE]...", "As set, but above all else and never saved", 1,
	  SIZE_MAX, check_pairs, .run = run_override },
	{ "release", "[KEY]", "Drops one override, or all of them", 0, 1, .run = run_release },
	{ "list", "ramps|models|images|looks|clips", "Lists what can be chosen", 1, 1, check_list,
	  .run = run_list, .is_query = true },
	{ "add", "FILE... [--name NAME] [--as model|ramp|image|look]",
	  "Copies files into the library", 1, SIZE_MAX, check_add, .run = run_add },
	{ "remove", "[model|ramp|image|look] NAME", "Removes one from the library", 1, 2,
	  check_remove, .run = run_remove },
	{ "save", "NAME", "Saves the look settings as a look of your own", 1, 1, check_save,
	  .run = run_save },
	{ "upload", "PATH", "For programs: takes an open file for the next add", 1, 1,
	  .run = run_upload },
	{ "playlist", "[FILE|next|prev|stop]", "Plays a playlist, steps through it, or stops it", 0,
	  1, .run = run_playlist },
	{ "power", "[on|off|auto]", "Switches the screen, or leaves it to the schedule", 0, 1,
	  .run = run_power },
	{ "reload", "", "Reads the configuration file again", .run = run_reload },
	{ "status", "", "Tells what is shown, on what, and any problems", .run = run_status,
	  .is_query = true },
	{ "screenshot", "", "Takes the picture as a PNG", .run = run_screenshot, .is_query = true },
	{ "subscribe", "", "Streams events, such as each change of a setting",
	  .run = run_subscribe },
	{ "help", "[COMMAND|settings|KEY]", "Describes the commands or the settings", 0, 1,
	  .run = run_help, .is_query = true },
	{ 0 },
};

json_t *commands_help(const char *topic, struct error *error)
{
	return help_describe(commands_table, topic, error);
}

static bool run_help(const struct command_host *host UNUSED, struct request *request,
		     struct error *error)
{
	json_t *help = commands_help(words_get(request->words, 1), error);
	if (help)
		request_reply(request, help);
	return help;
}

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

void command_dispatch(const struct command_host *host, struct request *request)
{
	struct error error;
	const struct command *command = command_check(request->words, &error);
	/* A client that has gone may leave thousands of queries behind. Only its changes count. */
	if (command && command->is_query && !session_listens(request->session))
		request_drop(request);
	else if (!command || !command->run(host, request, &error))
		request_fail(request, &error);
}
