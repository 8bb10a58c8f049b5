/*
 * What rampd-import can be asked to bake. A new kind is a value here, a row in job.c, a reader in
 * app/rampd-import.c and a function that calls importer_load.
 */
#pragma once

#include <stdatomic.h>

#include "base/macros.h"
#include "scene/asset/asset.h"
#include "scene/asset/model.h"
#include "scene/settings.h"

enum job_kind {
	JOB_MODEL,
	JOB_IMAGE,
	JOB_RAMP,
	JOB_CAPTION,
	JOB_KIND_COUNT
};

/* All that, beside the files' contents, decides what a bake gives. Part of the cache key. */
struct model_options {
	/* Where normals are missing, edges sharper than this stay hard. */
	uint32_t crease_millidegrees;
	/* A model with more is simplified. Zero means no limit. */
	uint32_t max_triangles;
	/* A texture with a longer side is scaled down. Zero means no limit. */
	uint32_t max_texture_size;
	uint32_t up; /* enum up_axis */
	/* Whether it may refer to files outside its own folder tree. */
	uint32_t reads_anywhere;
};

enum image_channel {
	CHANNEL_ALL,
	CHANNEL_LUMA,
	CHANNEL_RED,
	CHANNEL_GREEN,
	CHANNEL_BLUE,
	CHANNEL_ALPHA,
};

struct image_options {
	/* A longer side is scaled down. Zero means IMAGE_MAX_SIDE. */
	uint32_t max_size;
	/* enum image_channel. Any but CHANNEL_ALL gives an image of one channel. */
	uint32_t channel;
	/* Makes six faces: from a panorama, a cross, or the files that cube_files_find finds. */
	uint32_t is_cube;
	/* Of the built-in grid: the width of its lines against a cell's. Zero means a tenth. */
	uint32_t line_millionths;
	/* Alpha is then the luma of a mask, or zero if none is given. */
	uint32_t has_mask;
	/* From builtin_image_find: the built-ins that stand in place of the file and of the mask's.
	 */
	uint32_t builtin, builtin_mask;
};

static inline int image_side_limit(const struct image_options *options)
{
	return options->max_size ? (int)MIN(options->max_size, IMAGE_MAX_SIDE) : IMAGE_MAX_SIDE;
}

/* Lengths are in pixels. */
struct caption_options {
	/* Of the type's em. Lines are wrapped, and then the type is made smaller, until it fits. */
	uint32_t size, max_width, max_height;
	/* Clockwise. */
	int32_t millidegrees;
	/* 0, 1 or 2: lines are set left, centred or right. */
	uint32_t alignment;
	/* Used only beside glyphs that have colours of their own; otherwise the result is coverage.
	 */
	uint8_t color[4];
};

struct ramp_options {
	/* Of an image, counted from 1 at the top, or at the left if it stands. Zero chooses. */
	uint32_t row;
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

/* What errors call the job: its first file, or else its built-in image or its kind. */
const char *job_subject(const struct import_job *job);
/* Sets ERROR_CANCELLED if so. `cancelled` may be NULL. */
bool job_is_cancelled(const atomic_bool *cancelled, const char *subject, struct error *error);
/* Appends the kind and the options as one word, for the child's command line. */
bool job_encode(const struct import_job *job, struct buffer *word);
/* `job` then points into the once empty `options`, and at `paths`, which end with NULL. */
bool job_decode(const char *word, char *const *paths, struct buffer *options,
		struct import_job *job, struct error *error);
