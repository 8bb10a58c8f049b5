/*
 * What rampd-import can be asked to bake. A new kind is a value here, a row in job.c, a reader in
 * app/rampd-import.c and a function that calls importer_load.
 */
#pragma once

#include "scene/asset/asset.h"

enum job_kind {
	JOB_MODEL,
	JOB_IMAGE,
	JOB_RAMP,
	JOB_CAPTION,
	JOB_KIND_COUNT
};

#define JOB_MAX_FILES 8

struct import_job {
	enum job_kind kind;
	/*
	 * The kind's options struct. Its bytes reach the child and the cache key, so it must hold
	 * no pointer and no padding.
	 */
	const void *options;
	/* The input files, ended by NULL. There may be none. */
	const char *paths[JOB_MAX_FILES + 1];
};

struct job_type {
	const char *name;
	size_t options_size;
	/* Whether the first file may refer to others, which the asset then lists as its sources. */
	bool has_references;
	/* Checks an asset, and takes it over even on failure. */
	void *(*create)(struct buffer *asset, struct error *error);
	void (*destroy)(void *result);
	/* Where the result keeps that asset. */
	size_t asset_offset;
	/*
	 * Its `paths` are words, which reach the child as they are. Nothing then tells when the
	 * result goes stale, as a caption does when a font is installed, so it is never cached.
	 */
	bool takes_words;
};

extern const struct job_type job_types[JOB_KIND_COUNT];

/* What errors call the job: its first file, or else its kind. */
const char *job_subject(const struct import_job *job);
/* Appends the kind and the options as one word, for the child's command line. */
bool job_encode(const struct import_job *job, struct buffer *word);
/* `job` then points into the once empty `options`, and at `paths`, which end with NULL. */
bool job_decode(const char *word, char *const *paths, struct buffer *options,
		struct import_job *job, struct error *error);
