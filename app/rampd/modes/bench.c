#include "app/rampd/modes/modes.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>

#include "app/rampd/modes/offscreen.h"
#include "assets/builtin.h"
#include "base/clock.h"
#include "base/config.h"
#include "base/log.h"
#include "base/text.h"
#include "stage/frames/frame_stats.h"

/* Drivers compile and allocate in the first frames. */
#define WARM_FRAMES 3
#define FEWEST_FRAMES 20
#define USEC_PER_CELL (250 * USEC_PER_MSEC)
/* Of the scene's clock: the fewest frames take the default look through a whole turn. */
#define USEC_PER_FRAME USEC_PER_SEC

static const struct size common_sizes[] = {
	{ 800, 480 },
	{ 1280, 720 },
	{ 1920, 1080 },
	{ 3840, 2160 },
};

struct bench {
	const struct options *options;
	struct size sizes[LENGTH(common_sizes)];
	size_t size_count;
	unsigned failures;
};

static void time_frames(struct offscreen *offscreen, struct samples *samples)
{
	for (int frame = 0; frame < WARM_FRAMES; frame++)
		offscreen_draw(offscreen, 0);
	uint64_t now = clock_now_usec(), end = now + USEC_PER_CELL;
	while (samples->count < FEWEST_FRAMES ||
	       (now < end && samples->count < FRAME_STATS_WINDOW)) {
		uint64_t start = now;
		offscreen_draw(offscreen, samples->count * USEC_PER_FRAME);
		now = clock_now_usec();
		samples_add(samples, now - start);
	}
}

/* Raises `triangles` to the number that a frame drew. */
static void print_cell(struct bench *bench, struct store *store, struct size size,
		       unsigned *triangles)
{
	struct error error;
	struct samples samples = { 0 };
	struct offscreen *offscreen = offscreen_create(store, bench->options, size, &error);
	if (offscreen)
		time_frames(offscreen, &samples);
	if (offscreen && gpu_check("drawing", &error)) {
		printf(" %.2f (%.2f) |", samples_percentile(&samples, 50),
		       samples_percentile(&samples, 95));
		struct render_stats stats = renderer_stats(offscreen->engine.stage.renderer);
		*triangles = MAX(*triangles, stats.triangles);
	} else {
		printf(" failed |");
		log_error("%dx%d: %s", size.width, size.height, error.message);
		bench->failures++;
	}
	offscreen_destroy(offscreen);
}

/* Without its folder, as the report is meant to be published. */
static void print_name(const char *path)
{
	char name[SETTING_TEXT_SIZE];
	text_make_printable(name, sizeof name, path_name(path));
	putchar(' ');
	for (const char *at = name; *at; at++)
		printf(*at == '|' ? "\\%c" : "%c", *at);
	printf(" |");
}

static void print_row(struct bench *bench, struct store *store)
{
	unsigned triangles = 0;
	putchar('|');
	print_name(store_settings(store)->look);
	print_name(store_settings(store)->model);
	for (size_t i = 0; i < bench->size_count; i++)
		print_cell(bench, store, bench->sizes[i], &triangles);
	printf(" %u |\n", triangles);
	fflush(stdout);
}

/* From the defaults, not this machine's configuration, so that boards can be compared. */
static bool print_builtins(struct bench *bench, const char *key, const struct embedded_set *set,
			   const char *except, struct error *error)
{
	bool ok = true;
	for (size_t i = 0; ok && i < set->count; i++) {
		if (except && strcmp(set->files[i].name, except) == 0)
			continue;
		char assignment[SETTING_TEXT_SIZE];
		snprintf(assignment, sizeof assignment, "%s=%s", key, set->files[i].name);
		struct store *store = store_create(error);
		ok = store && store_add_argument(store, assignment, error);
		if (ok)
			print_row(bench, store);
		store_destroy(store);
	}
	return ok;
}

static bool read_name(const char *path, char *name, int size)
{
	return file_read_line(path, name, size) && text_trim(name)[0];
}

/* The board, the system, the GPU and its driver, as a Markdown list. */
static void print_machine(const struct gpu *gpu)
{
	char line[128], board[256] = "unknown";
	if (read_name("/sys/firmware/devicetree/base/model", line, sizeof line) ||
	    read_name("/sys/class/dmi/id/product_name", line, sizeof line))
		text_make_printable(board, sizeof board, line);
	struct utsname system = { 0 };
	uname(&system);
	printf("- Board: %s\n", board);
	printf("- System: rampd " RAMPD_VERSION ", %zu-bit, on %s %s %s\n", 8 * sizeof(void *),
	       system.sysname, system.release, system.machine);
	printf("- GPU: %s\n- Driver: %s\n", gpu->renderer, gpu->version);
	if (gpu->family == GPU_SOFTWARE)
		puts("- The CPU drew these frames. If there is a GPU, join the group 'render' and "
		     "run this again.");
}

/* Draws once before printing, so that a bad size, model or driver is an error and no table. */
static bool print_heading(struct bench *bench, struct store *store, struct error *error)
{
	const struct options *options = bench->options;
	struct offscreen *offscreen = offscreen_create(
		store, options, options->size_named ? options->size : common_sizes[0], error);
	if (!offscreen)
		return false;
	const struct gpu *gpu = renderer_gpu(offscreen->engine.stage.renderer);
	print_machine(gpu);
	int longest_side = gpu_profile(gpu, store_settings(store)).target_size;
	if (options->size_named)
		bench->sizes[bench->size_count++] = options->size;
	for (size_t i = 0; !options->size_named && i < LENGTH(common_sizes); i++)
		if (common_sizes[i].width <= longest_side)
			bench->sizes[bench->size_count++] = common_sizes[i];
	offscreen_destroy(offscreen);

	printf("\nMilliseconds to finish a frame off screen: the median (95th percentile). "
	       "60 Hz allows 16.67.\n\n| Look | Model |");
	for (size_t i = 0; i < bench->size_count; i++)
		printf(" %dx%d |", bench->sizes[i].width, bench->sizes[i].height);
	printf(" Triangles drawn |\n|---|---|");
	for (size_t i = 0; i <= bench->size_count; i++)
		printf("--:|");
	putchar('\n');
	return true;
}

static bool print_all(struct bench *bench, struct error *error)
{
	struct store *defaults = store_create(error);
	bool ok = defaults && print_heading(bench, defaults, error) &&
		  print_builtins(bench, "look", &builtin_looks, NULL, error) &&
		  print_builtins(bench, "model", &builtin_models, store_settings(defaults)->model,
				 error);
	store_destroy(defaults);
	return ok;
}

bool bench_run(const struct options *options, struct store *store, struct error *error)
{
	struct bench bench = { .options = options };
	bool named = options->config || options->assignments.size > 0;
	if (!(named ? print_heading(&bench, store, error) : print_all(&bench, error)))
		return false;
	if (named)
		print_row(&bench, store);
	if (fflush(stdout) != 0 || ferror(stdout))
		return error_set_errno(error, errno, "cannot write the report");
	return bench.failures == 0 ||
	       error_set(error, ERROR_GPU, "%u of the measurements failed", bench.failures);
}
