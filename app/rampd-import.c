/* rampd-import: the daemon's child, and by hand a way to check files and to fill a cache. */
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/config.h"
#include "base/log.h"
#include "base/text.h"
#include "import/client/companions.h"
#include "import/client/file_kind.h"
#include "import/readers/child_self.h"
#include "import/readers/readers.h"

/* The default of the model.crease setting. */
#define DEFAULT_CREASE_MILLIDEGREES 50000

static const char usage[] =
	"Usage: rampd-import [OPTION]... FILE...\n"
	"Bake models, ramps and images as rampd does, and say what is in them.\n"
	"\n"
	"  --anywhere        let a model refer to files outside its own folder tree\n"
	"  --cache-dir DIR   keep the results in DIR, for a rampd that caches there\n"
	"  --crease DEGREES  as the setting model.crease (default 50)\n"
	"  --max-size PIXELS scale images and textures down to this side\n"
	"  --ramp            read images as ramps\n"
	"  --row NUMBER      as the setting ramp.row; implies --ramp\n"
	"  --sources         print the paths of the files that a model refers to, each\n"
	"                    ended by a NUL\n"
	"  -h, --help        print this help\n"
	"  -V, --version     print the version\n";

struct arguments {
	const char *cache_dir, *child_job;
	struct model_options model;
	struct ramp_options ramp;
	bool images_are_ramps, lists_sources;
};

static bool run_job(const struct import_job *job, struct buffer *asset, struct error *error)
{
	const char *const *paths = job->paths;
	if (job->kind == JOB_MODEL && paths[0])
		return model_read(paths[0], job->options, asset, error);
	if (job->kind == JOB_IMAGE)
		return image_read(paths, job->options, asset, error);
	if (job->kind == JOB_RAMP && paths[0])
		return ramp_read(paths[0], job->options, asset, error);
	if (job->kind == JOB_CAPTION && paths[1])
		return caption_bake(paths[0], paths[1], job->options, asset, error);
	return error_set(error, ERROR_USAGE, "the job names too few files");
}

static int run_as_child(const char *word, char **paths)
{
	int fd = child_confine();
	if (fd < 0)
		return EXIT_FAILURE;
	struct error error;
	struct import_job job;
	struct buffer options = { 0 }, asset = { 0 };
	bool read =
		job_decode(word, paths, &options, &job, &error) && run_job(&job, &asset, &error);
	int status = child_reply(fd, read ? &asset : NULL, &error);
	buffer_finish(&asset);
	buffer_finish(&options);
	return status;
}

/* One file that is checked by hand. */
struct check {
	struct importer *importer;
	const struct arguments *arguments;
	const char *path;
	struct buffer summary, warnings;
	struct error error;
};

static bool describe_model(struct check *check)
{
	struct model *model = importer_load_model(check->importer, check->path,
						  &check->arguments->model, &check->error);
	if (!model)
		return false;
	buffer_printf(&check->summary, "triangles %zu, vertices %zu, draws %zu, bytes %zu",
		      model->index_count / 3, model->vertex_count, model->part_count,
		      model->asset.size);
	buffer_append_text(&check->warnings, model->warnings);
	model_destroy(model);
	return true;
}

static bool describe_ramp(struct check *check)
{
	struct ramp ramp = { 0 };
	if (!importer_load_ramp(check->importer, check->path, &check->arguments->ramp, &ramp,
				&check->warnings, &check->error))
		return false;
	buffer_printf(&check->summary, "%s ramp, stops %zu, colours",
		      ramp_is_stepped(&ramp) ? "stepped" : "smooth",
		      BUFFER_COUNT(&ramp.stops, struct ramp_stop));
	for (uint32_t position = 0; position <= RAMP_END; position += RAMP_END / 4) {
		char color[COLOR_TEXT_SIZE];
		color_format(ramp_color_at(&ramp, position), color);
		buffer_printf(&check->summary, " %s", color);
	}
	ramp_finish(&ramp);
	return true;
}

static bool describe_image(struct check *check)
{
	if (check->arguments->images_are_ramps)
		return describe_ramp(check);
	struct image_options options = { .max_size = check->arguments->model.max_texture_size };
	struct image_asset *baked =
		importer_load_image(check->importer, check->path, &options, &check->error);
	if (!baked)
		return false;
	buffer_printf(&check->summary, "image %dx%d, channels %d, bytes %zu", baked->image.width,
		      baked->image.height, baked->image.channels, baked->asset.size);
	buffer_append_text(&check->warnings, baked->warnings);
	image_asset_destroy(baked);
	return true;
}

static bool describe(struct check *check)
{
	/* A file of unknown kind is most often a model, whose error lists the formats. */
	static bool (*const describers[])(struct check *) = {
		[FILE_UNKNOWN] = describe_model,
		[FILE_MODEL] = describe_model,
		[FILE_RAMP] = describe_ramp,
		[FILE_IMAGE] = describe_image,
	};
	if (!describers[file_kind_of(check->path)](check))
		return false;
	if (check->summary.failed || check->warnings.failed)
		return error_no_memory(&check->error);
	char name[PATH_MAX];
	text_make_printable(name, sizeof name, check->path);
	printf("%s: %s\n", name, check->summary.data);
	fflush(stdout);
	for (const char *line = check->warnings.data; line && *line;
	     line += strcspn(line, "\n") + 1)
		log_warning("%s: %.*s", check->path, (int)strcspn(line, "\n"), line);
	return true;
}

static bool list_sources(struct check *check)
{
	enum file_kind kind = file_kind_of(check->path);
	if (kind == FILE_RAMP || kind == FILE_IMAGE)
		return true;
	struct model_options options = check->arguments->model;
	options.max_texture_size = UNSEEN_TEXTURE_SIZE;
	struct model *model =
		importer_load_model(check->importer, check->path, &options, &check->error);
	if (!model)
		return false;
	size_t count;
	const struct source *sources = library_companions(model, &count);
	for (size_t i = 0; i < count; i++) {
		char path[PATH_MAX];
		if (!digest_equal(sources[i].digest, (struct digest){ 0 }) &&
		    source_find(check->path, &sources[i], path))
			fwrite(path, 1, strlen(path) + 1, stdout);
	}
	model_destroy(model);
	return true;
}

/* Goes through a child as the daemon does, so that the limits and the results are the same. */
static int run_by_hand(char **paths, const struct arguments *arguments)
{
	struct error error;
	struct importer_options options = { .cache_dir = arguments->cache_dir };
	struct importer *importer = importer_create(&options, &error);
	if (!importer) {
		log_error("%s", error.message);
		return EXIT_FAILURE;
	}
	bool all_read = true;
	for (; *paths; paths++) {
		struct check check = { .importer = importer,
				       .arguments = arguments,
				       .path = *paths };
		if (!(arguments->lists_sources ? list_sources(&check) : describe(&check))) {
			log_error("%s", check.error.message);
			all_read = false;
		}
		buffer_finish(&check.summary);
		buffer_finish(&check.warnings);
	}
	importer_destroy(importer);
	return all_read && fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static bool parse_count(const char *option, const char *text, uint32_t *count)
{
	double number;
	if (!text_to_number(text, &number) || number < 1 || number > UINT16_MAX ||
	    number != floor(number)) {
		log_error("%s takes a whole number from 1 to %d, not \"%s\"", option, UINT16_MAX,
			  text);
		return false;
	}
	*count = (uint32_t)number;
	return true;
}

static bool parse_crease(const char *text, struct model_options *options)
{
	double degrees;
	if (!text_to_number(text, &degrees) || degrees < 0 || degrees > 180) {
		log_error("--crease takes 0 to 180 degrees, not \"%s\"", text);
		return false;
	}
	options->crease_millidegrees = (uint32_t)lrint(degrees * 1000);
	return true;
}

/* False if its value is wrong. */
static bool take_option(int option, const char *value, struct arguments *arguments)
{
	switch (option) {
	case 'a':
		return parse_crease(value, &arguments->model);
	case 'm':
		return parse_count("--max-size", value, &arguments->model.max_texture_size);
	case 'r':
		arguments->images_are_ramps = true;
		return parse_count("--row", value, &arguments->ramp.row);
	case 'c':
		arguments->child_job = value;
		break;
	case 'd':
		arguments->cache_dir = value;
		break;
	case 'p':
		arguments->images_are_ramps = true;
		break;
	case 's':
		arguments->lists_sources = true;
		break;
	case 'w':
		arguments->model.reads_anywhere = true;
		break;
	}
	return true;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "anywhere", no_argument, NULL, 'w' },
		{ "cache-dir", required_argument, NULL, 'd' },
		{ "crease", required_argument, NULL, 'a' },
		{ "max-size", required_argument, NULL, 'm' },
		{ "ramp", no_argument, NULL, 'p' },
		{ "row", required_argument, NULL, 'r' },
		{ "sources", no_argument, NULL, 's' },
		{ "child", required_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	struct arguments arguments = { .model.crease_millidegrees = DEFAULT_CREASE_MILLIDEGREES };
	for (int option; (option = getopt_long(argc, argv, ":hV", options, NULL)) != -1;) {
		switch (option) {
		case 'h':
			fputs(usage, stdout);
			return EXIT_SUCCESS;
		case 'V':
			puts("rampd-import " RAMPD_VERSION);
			return EXIT_SUCCESS;
		case ':':
		case '?':
			log_error("%s %s; see rampd-import --help", argv[optind - 1],
				  option == ':' ? "needs a value" : "is not an option");
			return EXIT_USAGE;
		default:
			if (!take_option(option, optarg, &arguments))
				return EXIT_USAGE;
		}
	}
	if (arguments.child_job)
		return run_as_child(arguments.child_job, argv + optind);
	if (optind == argc) {
		log_error("name a model, a ramp or an image; see rampd-import --help");
		return EXIT_USAGE;
	}
	return run_by_hand(argv + optind, &arguments);
}
