#include "app/rampd/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/config.h"
#include "base/nearest.h"
#include "base/text.h"
#include "control/commands/library_kind.h"

#define LARGEST_SIDE 16384
#define LATEST_SECONDS 1e10

const char options_help[] =
	"Usage: rampd [OPTION]...\n"
	"Shows a toon-shaded 3D model on the display, and takes commands from rampctl.\n"
	"\n"
	"  --config FILE     the configuration (default: " RAMPD_DEFAULT_CONFIG ")\n"
	"  --socket PATH     the control socket (default: $RAMPD_SOCKET, or\n"
	"                    " RAMPD_DEFAULT_SOCKET ")\n"
	"  --state-dir DIR   where settings are saved (default: " RAMPD_DEFAULT_STATE_DIR
	" for the\n"
	"                    service, otherwise ~/.local/state/rampd)\n"
	"  --set KEY=VALUE   a setting for this run; several apply in order\n"
	"  --headless WxH    run with no display\n"
	"  --render OUT.png  draw one frame to a file and exit; reads no saved settings\n"
	"  --sheet OUT.png   likewise, with the model under every ramp, labelled\n"
	"  --size WxH        that picture's size (default: 1280x720; a sheet's is 1920x1080)\n"
	"  --time SECONDS    that picture's time since the start (default: 0)\n"
	"  --bench           time frames with no display and print a report: of the built-in\n"
	"                    looks and models, or of what --set, --config and --size name\n"
	"  --check           look for faults in the board, the display and the configuration,\n"
	"                    and print each with its remedy; exit with 1 if there are any\n"
	"  --probe           exit with 0 if a display is free, or else say why not\n"
	"  --shaders         draw with every shader variant, to try the GPU's driver\n"
	"  --help, --version\n"
	"\n"
	"'rampctl help settings' lists the settings.\n";

static bool take_size(struct options *options, const char *text, struct error *error)
{
	char *cross, *end = NULL;
	long width = strtol(text, &cross, 10);
	long height = *cross == 'x' || *cross == 'X' ? strtol(cross + 1, &end, 10) : 0;
	if (MIN(width, height) < 1 || MAX(width, height) > LARGEST_SIDE || *end)
		return error_set(error, ERROR_USAGE,
				 "'%s' is not a size; write it as 1280x720, with sides of 1 to %d",
				 text, LARGEST_SIDE);
	options->size = (struct size){ (int)width, (int)height };
	options->size_named = true;
	return true;
}

static bool take_headless(struct options *options, const char *text, struct error *error)
{
	options->headless = true;
	return take_size(options, text, error);
}

static bool take_time(struct options *options, const char *text, struct error *error)
{
	double seconds;
	if (!text_to_number(text, &seconds) || seconds < 0 || seconds > LATEST_SECONDS)
		return error_set(error, ERROR_USAGE, "'%s' is not a time; give 0 to %.0f seconds",
				 text, LATEST_SECONDS);
	options->time_usec = (uint64_t)llround(seconds * USEC_PER_SEC);
	return true;
}

static bool take_assignment(struct options *options, const char *text, struct error *error)
{
	return buffer_append(&options->assignments, &text, sizeof text) || error_no_memory(error);
}

static bool take_state_dir(struct options *options, const char *text, struct error *error)
{
	options->state_dir_named = true;
	return path_format(options->state_dir, error, "%s", text) &&
	       path_format(options->cache_dir, error, "%s/cache", text);
}

static bool take_config(struct options *options, const char *text, struct error *error UNUSED)
{
	options->config = text;
	return true;
}

static bool take_socket(struct options *options, const char *text, struct error *error UNUSED)
{
	options->socket = text;
	return true;
}

static bool take_output(struct options *options, const char *text, struct error *error UNUSED)
{
	options->output = text;
	options->is_sheet = false;
	return true;
}

static bool take_sheet(struct options *options, const char *text, struct error *error UNUSED)
{
	options->output = text;
	options->is_sheet = true;
	if (!options->size_named)
		options->size = (struct size){ 1920, 1080 };
	return true;
}

static const struct flag {
	const char *name;
	/* NULL if it takes no value. */
	bool (*take)(struct options *options, const char *text, struct error *error);
	/* The mode that it selects, the one that it needs and another that will do; RUN_DAEMON for
	 * none. */
	enum run_mode selects, needs, or_needs;
} flags[] = {
	{ "--config", .take = take_config },
	{ "--socket", .take = take_socket },
	{ "--state-dir", .take = take_state_dir },
	{ "--set", .take = take_assignment },
	{ "--headless", .take = take_headless },
	{ "--render", .take = take_output, .selects = RUN_RENDER },
	{ "--sheet", .take = take_sheet, .selects = RUN_RENDER },
	{ "--size", .take = take_size, .needs = RUN_RENDER, .or_needs = RUN_BENCH },
	{ "--time", .take = take_time, .needs = RUN_RENDER },
	{ "--bench", .selects = RUN_BENCH },
	{ "--check", .selects = RUN_CHECK },
	{ "--probe", .selects = RUN_PROBE },
	{ "--shaders", .selects = RUN_SHADERS },
	{ "--help", .selects = RUN_HELP },
	{ "-h", .selects = RUN_HELP },
	{ "--version", .selects = RUN_VERSION },
};

static const struct flag *find_flag(const char *argument, struct error *error)
{
	char name[64];
	text_copy(name, MIN(sizeof name, strcspn(argument, "=") + 1), argument);
	struct nearest nearest = { .typed = name };
	for (const struct flag *flag = flags; flag < flags + LENGTH(flags); flag++) {
		if (strcmp(name, flag->name) == 0)
			return flag;
		nearest_offer(&nearest, flag->name);
	}
	error_set(error, ERROR_USAGE, "there is no option '%s'%s", name, nearest_hint(&nearest));
	return NULL;
}

/* systemd's folder, or else the user's own, so that a run by hand never touches the service's. */
static void default_folder(char path[PATH_MAX], const char *service_variable,
			   const char *user_variable, const char *in_home, const char *leaf)
{
	const char *service = getenv(service_variable), *user = getenv(user_variable);
	const char *home = getenv("HOME");
	if (service && service[0])
		path_format(path, NULL, "%s%s", service, leaf);
	else if (user && user[0] == '/')
		path_format(path, NULL, "%s/rampd%s", user, leaf);
	else if (home && home[0] == '/')
		path_format(path, NULL, "%s/%s/rampd%s", home, in_home, leaf);
	else
		path_format(path, NULL, RAMPD_DEFAULT_STATE_DIR "%s", leaf);
}

static void set_defaults(struct options *options)
{
	const char *socket = getenv("RAMPD_SOCKET");
	*options = (struct options){ .socket = socket && socket[0] ? socket : RAMPD_DEFAULT_SOCKET,
				     .size = { 1280, 720 } };
	default_folder(options->state_dir, "STATE_DIRECTORY", "XDG_STATE_HOME", ".local/state", "");
	default_folder(options->cache_dir, "CACHE_DIRECTORY", "XDG_CACHE_HOME", ".cache", "/baked");
}

bool options_parse(struct options *options, int argc, char **argv, struct error *error)
{
	set_defaults(options);
	const struct flag *dependent = NULL;
	for (int i = 1; i < argc && options->mode < RUN_HELP; i++) {
		const struct flag *flag = find_flag(argv[i], error);
		if (!flag)
			return false;
		const char *equals = strchr(argv[i], '=');
		const char *value = equals ? equals + 1 : flag->take ? argv[++i] : NULL;
		if (flag->take ? !value || !value[0] : value != NULL)
			return error_set(error, ERROR_USAGE, "%s takes %s value", flag->name,
					 flag->take ? "a" : "no");
		if (flag->take && !flag->take(options, value, error))
			return error_prefix(error, "%s", flag->name);
		if (flag->selects)
			options->mode = flag->selects;
		if (flag->needs && (!dependent || dependent->or_needs))
			dependent = flag;
	}
	if (dependent && options->mode < RUN_HELP && options->mode != dependent->needs &&
	    (!dependent->or_needs || options->mode != dependent->or_needs))
		return error_set(error, ERROR_USAGE, "%s goes with --render%s", dependent->name,
				 dependent->or_needs ? ", --sheet or --bench" : " or --sheet");
	/* The service's configuration may name what is in the service's library. */
	if (options->mode == RUN_CHECK && !options->state_dir_named &&
	    access(RAMPD_DEFAULT_STATE_DIR, F_OK) == 0)
		text_copy(options->state_dir, PATH_MAX, RAMPD_DEFAULT_STATE_DIR);
	return path_format(options->library_dir, error, "%s/" LIBRARY_FOLDER, options->state_dir);
}

const char *options_config_path(const struct options *options)
{
	return options->config ? options->config : RAMPD_DEFAULT_CONFIG;
}

void options_finish(struct options *options)
{
	buffer_finish(&options->assignments);
}
