#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "app/rampd/daemon.h"
#include "app/rampd/doctor/doctor.h"
#include "app/rampd/heap.h"
#include "app/rampd/modes/modes.h"
#include "base/config.h"
#include "base/log.h"
#include "control/store/settings_file.h"

/* A kiosk must come up after a bad edit, so the daemon passes over a fault in its default file. */
static bool load_config(const struct options *options, struct store *store, struct error *problem)
{
	if (!options->config && access(RAMPD_DEFAULT_CONFIG, F_OK) != 0)
		return true;
	struct settings_file file = { 0 };
	struct buffer warnings = { 0 };
	bool is_read =
		settings_file_read_config(&file, options_config_path(options), &warnings, problem);
	is_read = store_put_config(store, is_read ? file.values : NULL, problem) && is_read;
	log_warnings(warnings.data);
	buffer_finish(&warnings);
	settings_file_finish(&file);
	if (is_read || options->mode == RUN_CHECK)
		return true;
	log_error("%s", problem->message);
	return !options->config && options->mode != RUN_RENDER;
}

static bool add_arguments(const struct options *options, struct store *store, struct error *error)
{
	const char **assignments = BUFFER_ITEMS(&options->assignments, const char *);
	for (size_t i = 0; i < BUFFER_COUNT(&options->assignments, const char *); i++)
		if (!store_add_argument(store, assignments[i], error))
			return false;
	return true;
}

static bool run_mode(const struct options *options, struct store *store,
		     const struct error *config_problem, struct error *error)
{
	switch (options->mode) {
	case RUN_RENDER:
		return render_once(options, store, error);
	case RUN_BENCH:
		return bench_run(options, store, error);
	case RUN_CHECK:
		return doctor_run(options, store, config_problem, error);
	case RUN_PROBE:
		return probe_display(store, error);
	case RUN_SHADERS:
		return shader_check(store, error);
	default:
		return daemon_run(options, store, config_problem, error);
	}
}

static int run(const struct options *options, struct store *store)
{
	struct error config_problem = { 0 }, error;
	if (!load_config(options, store, &config_problem))
		return EXIT_FAILURE;
	if (!add_arguments(options, store, &error)) {
		log_error("%s", error.message);
		return EXIT_USAGE;
	}
	if (run_mode(options, store, &config_problem, &error))
		return EXIT_SUCCESS;
	log_error("%s", error.message);
	return error.code == ERROR_USAGE ? EXIT_USAGE : EXIT_FAILURE;
}

static void prepare_process(void)
{
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	heap_configure();
}

int main(int argc, char **argv)
{
	struct options options;
	struct error error;
	struct store *store = NULL;
	int status = EXIT_SUCCESS;
	prepare_process();
	if (!options_parse(&options, argc, argv, &error)) {
		log_error("%s; see 'rampd --help'", error.message);
		status = EXIT_USAGE;
	} else if (options.mode == RUN_HELP) {
		fputs(options_help, stdout);
	} else if (options.mode == RUN_VERSION) {
		puts("rampd " RAMPD_VERSION);
	} else if ((store = store_create(&error))) {
		status = run(&options, store);
	} else {
		log_error("%s", error.message);
		status = EXIT_FAILURE;
	}
	store_destroy(store);
	options_finish(&options);
	return status;
}
