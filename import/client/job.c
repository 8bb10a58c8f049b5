#include "import/client/job.h"

#include <stdlib.h>
#include <string.h>

#include "assets/builtin_images.h"
#include "scene/asset/ramp_asset.h"

#define DEFINE_RESULT(type)                                                                        \
	static void *create_##type(struct buffer *asset, struct error *error)                      \
	{                                                                                          \
		return type##_create(asset, error);                                                \
	}                                                                                          \
	static void destroy_##type(void *result)                                                   \
	{                                                                                          \
		type##_destroy(result);                                                            \
	}
#define RESULT(type) create_##type, destroy_##type, .asset_offset = offsetof(struct type, asset)

DEFINE_RESULT(model)
DEFINE_RESULT(image_asset)
DEFINE_RESULT(ramp_asset)

const struct job_type job_types[JOB_KIND_COUNT] = {
	[JOB_MODEL] = { "model", sizeof(struct model_options), true, RESULT(model) },
	[JOB_IMAGE] = { "image", sizeof(struct image_options), false, RESULT(image_asset) },
	[JOB_RAMP] = { "ramp", sizeof(struct ramp_options), false, RESULT(ramp_asset) },
	[JOB_CAPTION] = { "caption", sizeof(struct caption_options), false, RESULT(image_asset),
			  true },
};

const char *job_subject(const struct import_job *job)
{
	const struct job_type *type = &job_types[job->kind];
	if (job->paths[0] && !type->takes_words)
		return job->paths[0];
	const struct image_options *image = job->kind == JOB_IMAGE ? job->options : NULL;
	return image && image->builtin ? builtin_images.files[image->builtin - 1].name : type->name;
}

bool job_is_cancelled(const atomic_bool *cancelled, const char *subject, struct error *error)
{
	if (!cancelled || !*cancelled)
		return false;
	error_set(error, ERROR_CANCELLED, "the import of %s was cancelled", subject);
	return true;
}

bool job_encode(const struct import_job *job, struct buffer *word)
{
	const struct job_type *type = &job_types[job->kind];
	buffer_printf(word, "%s:", type->name);
	for (size_t i = 0; i < type->options_size; i++)
		buffer_printf(word, "%02x", ((const uint8_t *)job->options)[i]);
	return !word->failed;
}

bool job_decode(const char *word, char *const *paths, struct buffer *options,
		struct import_job *job, struct error *error)
{
	for (enum job_kind kind = 0; kind < JOB_KIND_COUNT; kind++) {
		const struct job_type *type = &job_types[kind];
		size_t length = strlen(type->name);
		if (strncmp(word, type->name, length) != 0 || word[length] != ':' ||
		    strlen(word + length + 1) != 2 * type->options_size)
			continue;
		for (const char *pair = word + length + 1; *pair; pair += 2) {
			uint8_t byte =
				(uint8_t)strtoul((char[]){ pair[0], pair[1], '\0' }, NULL, 16);
			buffer_append(options, &byte, 1);
		}
		*job = (struct import_job){ .kind = kind, .options = options->data };
		for (size_t i = 0; i < JOB_MAX_FILES && paths[i]; i++)
			job->paths[i] = paths[i];
		return !options->failed || error_no_memory(error);
	}
	return error_set(error, ERROR_IMPORT_FAILED,
			 "rampd-import does not know this job; check that it is from the same "
			 "release as rampd");
}
