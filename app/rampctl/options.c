/* Not getopt, which would take the value in `set light -1,0,1` for options. */
#include "app/rampctl/options.h"

#include <stdlib.h>
#include <string.h>

#include "base/config.h"
#include "base/nearest.h"
#include "base/text.h"
#include "control/commands/library_commands.h"
#include "control/protocol/words.h"

#define LONGEST_TIMEOUT 86400

/* clang-format off */
const char options_help[] =
	"  --socket PATH      The daemon's socket; else RAMPD_SOCKET, else " RAMPD_DEFAULT_SOCKET "\n"
	"  --json             Prints each reply, error and event as one line of JSON\n"
	"  --prometheus       With status, prints metrics for node_exporter\n"
	"  --timeout SECONDS  Limits the wait for a reply; by default it lasts while rampd is\n"
	"                     responsive, and 0 is no limit\n"
	"  -h, --help         Prints this help, or a command's\n"
	"  --version          Prints rampctl's version\n"
	"  --                 Takes what follows as arguments, even if they begin with --\n";
/* clang-format on */

static bool take_socket(struct options *options, const char *value, struct error *error)
{
	options->socket = value;
	return value[0] || error_set(error, ERROR_USAGE, "--socket needs a path");
}

static bool take_timeout(struct options *options, const char *value, struct error *error)
{
	return (text_to_number(value, &options->timeout) && options->timeout >= 0 &&
		options->timeout <= LONGEST_TIMEOUT) ||
	       error_set(error, ERROR_USAGE,
			 "--timeout cannot be '%.200s'; it takes 0 to %d seconds", value,
			 LONGEST_TIMEOUT);
}

/* Each takes a value, or else sets the flag at its offset. */
static const struct option {
	const char *name;
	bool (*take)(struct options *options, const char *value, struct error *error);
	size_t flag;
} option_table[] = {
	{ "--socket", .take = take_socket },
	{ "--timeout", .take = take_timeout },
	{ "--json", .flag = offsetof(struct options, json) },
	{ "--prometheus", .flag = offsetof(struct options, prometheus) },
	{ "--help", .flag = offsetof(struct options, help) },
	{ "-h", .flag = offsetof(struct options, help) },
	{ "--version", .flag = offsetof(struct options, version) },
};

static const struct option *find_option(const char *argument, struct error *error)
{
	char name[256];
	text_copy(name, MIN(sizeof name, strcspn(argument, "=") + 1), argument);
	struct nearest nearest = { .typed = name };
	for (size_t i = 0; i < LENGTH(option_table); i++) {
		if (strcmp(name, option_table[i].name) == 0)
			return &option_table[i];
		if (strlen(name) > 2)
			nearest_offer(&nearest, option_table[i].name);
	}
	error_set(error, ERROR_USAGE, "there is no option '%s'%s; 'rampctl --help' lists them",
		  name, nearest_hint(&nearest));
	return NULL;
}

/* Moves `*cursor` on if the value is an argument of its own. */
static bool take_option(struct options *options, char ***cursor, struct error *error)
{
	const char *argument = **cursor, *equals = strchr(argument, '=');
	const struct option *option = find_option(argument, error);
	if (!option)
		return false;
	if (!option->take) {
		*((bool *)((char *)options + option->flag)) = true;
		return !equals || error_set(error, ERROR_USAGE, "%s takes no value", option->name);
	}
	if (!equals && !(*cursor)[1])
		return error_set(error, ERROR_USAGE, "%s needs a value", option->name);
	return option->take(options, equals ? equals + 1 : *++*cursor, error);
}

static bool take_word(struct options *options, const char *word, struct error *error)
{
	const char *command = words_get(options->words, 0);
	if (command && strcasecmp(command, "screenshot") == 0 && !options->file) {
		options->file = word;
		return true;
	}
	if (!utf8_is_valid(word, strlen(word)))
		return error_set(error, ERROR_BAD_ENCODING,
				 "'%s' is not UTF-8; retype it, or rename the file", word);
	return json_array_append_new(options->words, json_string(word)) == 0 ||
	       error_no_memory(error);
}

static bool is_option(const struct options *options, const char *argument)
{
	if (json_array_size(options->words) == 0)
		return argument[0] == '-';
	if (strcasecmp(words_get(options->words, 0), "add") == 0 &&
	    (library_is_option(argument, "--name") || library_is_option(argument, "--as")))
		return false;
	return strncmp(argument, "--", 2) == 0 || strcmp(argument, "-h") == 0;
}

bool options_init(struct options *options, char **arguments, struct error *error)
{
	const char *socket = getenv("RAMPD_SOCKET");
	*options = (struct options){ .socket = socket && socket[0] ? socket : RAMPD_DEFAULT_SOCKET,
				     .timeout = -1,
				     .words = json_array() };
	bool good = true, only_words = false;
	/* It reads on past the first error, in case --json follows. */
	for (char **cursor = arguments; *cursor; cursor++) {
		struct error *first = good ? error : NULL;
		if (only_words || !is_option(options, *cursor))
			good &= take_word(options, *cursor, first);
		else if (strcmp(*cursor, "--") == 0)
			only_words = true;
		else
			good &= take_option(options, &cursor, first);
	}
	return good;
}

void options_finish(struct options *options)
{
	json_decref(options->words);
}
