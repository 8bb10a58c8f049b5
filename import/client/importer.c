#include "import/client/importer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "assets/builtin_images.h"
#include "base/config.h"
#include "base/file.h"
#include "import/client/cache.h"
#include "import/client/child.h"
#include "import/client/cube_files.h"
#include "import/client/file_kind.h"
#include "scene/asset/ramp_asset.h"

#define PROGRAM_NAME "rampd-import"
#define DEFAULT_TIMEOUT_SECONDS 120
/* Enough to tell an image's shape. */
#define THUMBNAIL_SIZE 32
#define CACHE_LIMIT (UINT64_C(512) * KIB * KIB)

/* Relative places come first, so that a build tree or a moved installation uses its own. */
static char *find_program(void)
{
	static const char *const places[] = { ".", "../libexec/rampd" };
	char self[PATH_MAX], folder[PATH_MAX], program[PATH_MAX];
	if (realpath("/proc/self/exe", self)) {
		path_folder(folder, self);
		for (size_t i = 0; i < LENGTH(places); i++)
			if (path_format(program, NULL, "%s/%s/" PROGRAM_NAME, folder, places[i]) &&
			    access(program, X_OK) == 0)
				return strdup(program);
	}
	return strdup(RAMPD_LIBEXEC_DIR "/" PROGRAM_NAME);
}

struct importer *importer_create(const struct importer_options *options, struct error *error)
{
	bool caches = options->cache_dir && *options->cache_dir;
	struct importer *importer = malloc(sizeof *importer);
	if (importer)
		*importer = (struct importer){
			.program = options->program ? strdup(options->program) : find_program(),
			.cache = caches ? cache_create(options->cache_dir, CACHE_LIMIT) : NULL,
			.timeout_seconds = options->timeout_seconds ? options->timeout_seconds
								    : DEFAULT_TIMEOUT_SECONDS,
		};
	if (importer && importer->program && (importer->cache || !caches))
		return importer;
	importer_destroy(importer);
	error_no_memory(error);
	return NULL;
}

void importer_destroy(struct importer *importer)
{
	if (!importer)
		return;
	cache_destroy(importer->cache);
	free(importer->program);
	free(importer);
}

void importer_free_space(const struct importer *importer, const char *folder, uint64_t bytes)
{
	if (importer->cache && !importer->cache_is_read_only)
		cache_free_space(importer->cache, folder, bytes);
}

uint32_t builtin_image_find(const char *name)
{
	const struct embedded_file *file = embedded_find(&builtin_images, name);
	return file ? (uint32_t)(file - builtin_images.files) + 1 : 0;
}

/* What a job's result is kept under. */
struct identity {
	struct digest key, first_file;
};

static bool identify(const struct importer *importer, const struct import_job *job,
		     struct identity *identity, struct error *error)
{
	struct buffer facts = { 0 };
	buffer_printf(&facts, "%s %d ", RAMPD_VERSION, ASSET_VERSION);
	job_encode(job, &facts);
	bool known = true;
	for (size_t i = 0; known && job->paths[i]; i++) {
		struct digest content = { 0 };
		known = digest_file(job->paths[i], importer->cancelled, &content, error);
		if (i == 0)
			identity->first_file = content;
		buffer_append(&facts, &content, sizeof content);
		/* A file's extension may choose its reader. The rest of its name has no say. */
		for (const char *at = strrchr(path_name(job->paths[i]), '.'); at && *at; at++)
			buffer_printf(&facts, "%c", tolower((uint8_t)*at));
		buffer_append_text(&facts, "/");
	}
	known = known && (!facts.failed || error_no_memory(error));
	identity->key = digest_bytes(facts.data, facts.size);
	buffer_finish(&facts);
	return known;
}

static const struct buffer *asset_of(const struct import_job *job, const void *result)
{
	return (const void *)((const char *)result + job_types[job->kind].asset_offset);
}

static bool references_are_current(const struct importer *importer, const struct import_job *job,
				   const struct identity *identity, const void *result)
{
	return !job_types[job->kind].has_references ||
	       sources_are_current(asset_of(job, result), job->paths[0], identity->first_file,
				   importer->cancelled);
}

static void *load_cached(const struct importer *importer, const struct import_job *job,
			 const struct identity *identity)
{
	const struct job_type *type = &job_types[job->kind];
	struct buffer asset = { 0 };
	void *result = importer->cache && cache_read(importer->cache, identity->key,
						     !importer->cache_is_read_only, &asset)
			       ? type->create(&asset, NULL)
			       : NULL;
	if (result && references_are_current(importer, job, identity, result))
		return result;
	type->destroy(result);
	return NULL;
}

static void *bake(const struct importer *importer, const struct import_job *job,
		  struct error *error)
{
	struct buffer word = { 0 }, asset = { 0 };
	bool ran = job_encode(job, &word) || error_no_memory(error);
	const char *arguments[4 + LENGTH(job->paths)] = { importer->program, "--child", word.data,
							  "--" };
	memcpy(arguments + 4, job->paths, sizeof job->paths);
	struct child_job child = { arguments, job_subject(job), importer->timeout_seconds,
				   importer->cancelled };
	ran = ran && child_run(&child, &asset, error);
	buffer_finish(&word);
	if (!ran)
		return NULL;
	struct error cause;
	void *result = job_types[job->kind].create(&asset, &cause);
	if (!result)
		error_set(error, ERROR_IMPORT_FAILED,
			  "cannot import %s: %s; check that %s is from the same release as rampd",
			  job_subject(job), cause.message, importer->program);
	return result;
}

void *importer_load(const struct importer *importer, const struct import_job *job,
		    struct error *error)
{
	if (job_is_cancelled(importer->cancelled, job_subject(job), error))
		return NULL;
	if (job_types[job->kind].takes_words)
		return bake(importer, job, error);
	struct identity identity = { 0 };
	if (!identify(importer, job, &identity, error))
		return NULL;
	void *result = load_cached(importer, job, &identity);
	if (result)
		return result;
	result = bake(importer, job, error);
	/* A file that changed meanwhile must not be kept under the key of what it was. */
	struct identity now;
	if (result && importer->cache && !importer->cache_is_read_only &&
	    identify(importer, job, &now, NULL) && digest_equal(now.key, identity.key) &&
	    references_are_current(importer, job, &identity, result))
		cache_write(importer->cache, identity.key, asset_of(job, result), job_subject(job));
	return result;
}

struct model *importer_load_model(const struct importer *importer, const char *path,
				  const struct model_options *options, struct error *error)
{
	enum model_format format;
	if (!model_format_of(path, &format, error))
		return NULL;
	return importer_load(importer, &(struct import_job){ JOB_MODEL, options, { path } }, error);
}

struct image_asset *importer_load_image(const struct importer *importer, const char *path,
					const struct image_options *options, struct error *error)
{
	return importer_load_masked_image(importer, path, NULL, options, error);
}

static bool is_oblong(const struct importer *importer, const char *path)
{
	struct image_asset *thumbnail = importer_load_image(
		importer, path, &(struct image_options){ .max_size = THUMBNAIL_SIZE }, NULL);
	bool oblong = thumbnail && thumbnail->image.width != thumbnail->image.height;
	image_asset_destroy(thumbnail);
	return oblong;
}

struct image_asset *importer_load_masked_image(const struct importer *importer, const char *path,
					       const char *mask_path,
					       const struct image_options *options,
					       struct error *error)
{
	struct import_job job = { JOB_IMAGE, options, { path } };
	if (!path || !options->is_cube) {
		job.paths[path ? 1 : 0] = mask_path;
		return importer_load(importer, &job, error);
	}
	char faces[CUBE_FACES][PATH_MAX];
	enum cube_files_outcome outcome = cube_files_find(path, faces, error);
	/* A panorama may be called sea-front.jpg. */
	if (outcome == CUBE_FILES_FAULTY && !is_oblong(importer, path) &&
	    !job_is_cancelled(importer->cancelled, path, error))
		return NULL;
	for (int i = 0; outcome == CUBE_FILES_FOUND && i < CUBE_FACES; i++)
		job.paths[i] = faces[i];
	return importer_load(importer, &job, error);
}

bool importer_load_ramp(const struct importer *importer, const char *path,
			const struct ramp_options *options, struct ramp *ramp,
			struct buffer *warnings, struct error *error)
{
	struct ramp_asset *baked =
		importer_load(importer, &(struct import_job){ JOB_RAMP, options, { path } }, error);
	if (!baked)
		return false;
	ramp->mapping = baked->mapping;
	bool copied = buffer_append(&ramp->stops, baked->stops,
				    baked->stop_count * sizeof *baked->stops) &&
		      buffer_append_text(warnings, baked->warnings);
	ramp_asset_destroy(baked);
	if (!copied)
		ramp_finish(ramp);
	return copied || error_no_memory(error);
}
