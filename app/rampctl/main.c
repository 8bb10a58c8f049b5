/* rampctl: sends one command to rampd, and prints the reply. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/rampctl/client.h"
#include "app/rampctl/commands.h"
#include "app/rampctl/options.h"
#include "app/rampctl/print.h"
#include "app/rampctl/terminal.h"
#include "base/config.h"
#include "control/commands/commands.h"
#include "control/protocol/wire.h"
#include "control/protocol/words.h"
#include "control/store/settings_file.h"

static bool is_command(const struct options *options, const char *name)
{
	const char *command = words_get(options->words, 0);
	return command && strcasecmp(command, name) == 0;
}

static bool writes_png_to_output(const struct options *options)
{
	return options->file && strcmp(options->file, "-") == 0;
}

/* Prints a reply, takes it over, and returns the exit status. */
static int report(const struct options *options, json_t *reply)
{
	bool ok = json_is_true(json_object_get(reply, "ok"));
	const json_t *error = json_object_get(reply, "error");
	if (options->json && !(ok && writes_png_to_output(options)))
		terminal_json(reply);
	else if (ok)
		print_result(options->words, json_object_get(reply, "result"));
	else
		terminal_line(stderr, "rampctl: %s", member_text(error, "message"));
	enum error_code code = error_code_from_name(member_text(error, "code"));
	json_decref(reply);
	if (ok)
		return EXIT_SUCCESS;
	return code == ERROR_USAGE || code == ERROR_UNKNOWN_COMMAND ? EXIT_USAGE : EXIT_FAILURE;
}

static int fail(const struct options *options, const struct error *error)
{
	return report(options, wire_failure(NULL, error));
}

/* `topic` is NULL for the whole of --help. */
static int show_help(struct options *options, const char *topic)
{
	struct error error;
	json_t *help = commands_help(topic, &error);
	if (!help)
		return fail(options, &error);
	bool whole = !topic && !options->json;
	if (whole)
		puts("Usage: rampctl [OPTION]... COMMAND [ARG]...\n"
		     "Controls a running rampd.\n\nCommands:");
	json_array_insert_new(options->words, 0, json_string("help"));
	int status = report(options, wire_success(NULL, help));
	if (whole)
		printf("\nOptions:\n%s\nExamples:\n"
		       "  rampctl ramp 4-step\n"
		       "  rampctl set model ./teapot.obj spin 30 background '#203040'\n"
		       "  rampctl add robot.glb --name mascot\n"
		       "  rampctl set schedule 'mon-fri 08:00-20:00; sat 10:00-14:00'\n"
		       "  rampctl screenshot now.png\n\n"
		       "The exit status is 0, 1 for a failure, or 2 for wrong usage.\n",
		       options_help);
	return status;
}

static bool check_usage(const struct options *options, struct error *error)
{
	if (json_array_size(options->words) == 0)
		return error_set(error, ERROR_USAGE,
				 "a command is missing; try 'rampctl status' or 'rampctl --help'");
	if (options->prometheus && (options->json || !is_command(options, "status")))
		return error_set(error, ERROR_USAGE,
				 "--prometheus goes with status, and not with --json");
	if (!is_command(options, "screenshot"))
		return command_check(options->words, error) != NULL;
	if (json_array_size(options->words) > 1 || (!options->file && !options->json))
		return error_set(error, ERROR_USAGE,
				 "name one file, or - for standard output; usage: screenshot FILE");
	return !writes_png_to_output(options) || !isatty(STDOUT_FILENO) ||
	       error_set(error, ERROR_USAGE,
			 "a PNG would garble this terminal; name a file, or redirect the output");
}

static void make_absolute(json_t *words, size_t index, const char *key, const char *folder)
{
	const struct setting *setting = setting_find(key, NULL);
	char *path =
		setting ? setting_absolute_path(setting, words_get(words, index), folder) : NULL;
	json_t *text = path ? json_string(path) : NULL;
	if (text)
		json_array_set_new(words, index, text);
	free(path);
}

/* The daemon has a working directory of its own. */
static void make_paths_absolute(const struct options *options)
{
	json_t *words = options->words;
	char *folder = get_current_dir_name();
	if (!folder)
		return;
	const char *first = words_get(words, 1);
	bool names_one = first && strcasecmp(first, "next") != 0 && strcasecmp(first, "prev") != 0;
	if (is_command(options, "ramp") && names_one)
		make_absolute(words, 1, "ramp", folder);
	if (is_command(options, "playlist") && names_one && strcasecmp(first, "stop") != 0)
		make_absolute(words, 1, "playlist", folder);
	if (is_command(options, "look") && first)
		make_absolute(words, 1, "look", folder);
	bool has_pairs = is_command(options, "set") || is_command(options, "override");
	for (size_t i = 2; has_pairs && i < json_array_size(words); i += 2)
		make_absolute(words, i, words_get(words, i - 1), folder);
	free(folder);
}

/* Ends only with the connection or the output. */
static int stream_events(const struct options *options, struct client *client)
{
	client->deadline = 0;
	while (fflush(stdout) == 0) {
		struct error error;
		json_t *event = client_receive(client, &error);
		if (!event)
			return fail(options, &error);
		if (json_object_get(event, "ok"))
			return report(options, event);
		if (options->json)
			terminal_json(event);
		else
			print_event(event);
		json_decref(event);
	}
	return EXIT_FAILURE;
}

static int converse(const struct options *options)
{
	struct client client;
	struct error error;
	json_t *reply = NULL;
	if (client_init(&client, options->socket, options->timeout, &error))
		reply = client_ask(&client, options->words, -1, &error);
	json_t *result = json_object_get(reply, "result");
	if (result && options->file && !screenshot_save(result, options->file, &error)) {
		json_decref(reply);
		reply = NULL;
	}
	int status = reply ? report(options, reply) : fail(options, &error);
	if (status == EXIT_SUCCESS && is_command(options, "subscribe"))
		status = stream_events(options, &client);
	client_finish(&client);
	return status;
}

/* A daemon that is down is a reading like any other, so the file of metrics is still replaced. */
static int print_metrics(const struct options *options)
{
	struct error error;
	json_t *reply = client_ask_once(options->socket, options->timeout, options->words, &error);
	if (!reply && !client_would_start_service(options->socket))
		terminal_line(stderr, "rampctl: %s", error.message);
	metrics_print(json_object_get(reply, "result"));
	json_decref(reply);
	return EXIT_SUCCESS;
}

/* Each file is an add of its own, and one that fails does not stop the rest. */
static int add_files(const struct options *options)
{
	struct library_operation operation = { 0 };
	json_t *files = json_array();
	library_parse_add(options->words, &operation, files, NULL);
	int status = EXIT_SUCCESS;
	for (size_t i = 0; i < json_array_size(files); i++) {
		struct error error;
		json_t *reply = add_file(options, &operation, words_get(files, i), &error);
		int outcome = reply ? report(options, reply) : fail(options, &error);
		status = MAX(status, outcome);
		if (!reply && error.code == ERROR_NOT_RUNNING)
			break;
	}
	json_decref(files);
	return status;
}

static int run(struct options *options)
{
	if (options->version) {
		puts("rampctl " RAMPD_VERSION);
		return EXIT_SUCCESS;
	}
	if (options->help)
		return show_help(options, words_get(options->words, 0));
	struct error error;
	if (!check_usage(options, &error))
		return fail(options, &error);
	if (is_command(options, "help"))
		return show_help(options, words_get(options->words, 1));
	if (is_command(options, "add"))
		return add_files(options);
	if (options->prometheus)
		return print_metrics(options);
	make_paths_absolute(options);
	return converse(options);
}

int main(int count, char **arguments)
{
	if (count > 1 && strcmp(arguments[1], "--complete") == 0) {
		complete(arguments + 2);
		return EXIT_SUCCESS;
	}
	struct options options;
	struct error error;
	bool parsed = options_init(&options, arguments + (count > 0), &error);
	int status = parsed ? run(&options) : fail(&options, &error);
	options_finish(&options);
	if (fflush(stdout) == 0 && !ferror(stdout))
		return status;
	terminal_line(stderr, "rampctl: cannot write to standard output: %s", strerror(errno));
	return EXIT_FAILURE;
}
