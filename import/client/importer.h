/* The daemon's way to assets: built-ins, the cache, and rampd-import behind it. No decoders. */
#pragma once

#include "base/error.h"
#include "import/bake/raw_image.h"
#include "import/client/job.h"
#include "scene/asset/model.h"
#include "scene/ramp/ramp.h"

struct importer_options {
	/* Made when first needed. NULL, or a folder that cannot be written, means no caching. */
	const char *cache_dir;
	/* NULL finds rampd-import beside this program or where it was installed. */
	const char *program;
	/* Zero means the default. */
	unsigned timeout_seconds;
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

struct image_options {
	/* A longer side is scaled down. Zero means IMAGE_MAX_SIDE. */
	uint32_t max_size;
	/* enum image_channel. Any but CHANNEL_ALL gives an image of one channel. */
	uint32_t channel;
	/* Makes six faces: from a panorama, a cross, or the files that cube_files_find finds. */
	uint32_t is_cube;
	/* Of the generated grid: the width of its lines against a cell's. Zero means a tenth. */
	uint32_t line_millionths;
	/* Alpha is then the luma of a mask, or zero if none is given. */
	uint32_t has_mask;
	/* From generated_find: the built-ins that stand in place of the file and of the mask's. */
	uint32_t generated, generated_mask;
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
	/* Of a picture, counted from 1 at the top, or at the left if it stands. Zero chooses. */
	uint32_t row;
};

struct importer;

struct importer *importer_create(const struct importer_options *options, struct error *error);
/* No load may be running. */
void importer_destroy(struct importer *importer);
/* From any thread: running and later loads fail at once with ERROR_CANCELLED. For shutdown. */
void importer_cancel(struct importer *importer);

/*
 * Blocks, so the daemon calls it on a worker; several threads may at once. A cached asset needs
 * no child process. A bad file, or a crash or hang of the child, gives NULL and an error that
 * names the file. The result is what the job type's `create` makes.
 */
void *importer_load(struct importer *importer, const struct import_job *job, struct error *error);
/* importer_load for each kind. */
struct model *importer_load_model(struct importer *importer, const char *path,
				  const struct model_options *options, struct error *error);
struct image_asset *importer_load_image(struct importer *importer, const char *path,
					const struct image_options *options, struct error *error);
/* Either path is NULL where there is no file. With neither, there is no child and no caching. */
struct image_asset *importer_load_masked_image(struct importer *importer, const char *path,
					       const char *mask_path,
					       const struct image_options *options,
					       struct error *error);
/* Fills the empty `ramp`, and appends lines for the user to `warnings`. */
bool importer_load_ramp(struct importer *importer, const char *path,
			const struct ramp_options *options, struct ramp *ramp,
			struct buffer *warnings, struct error *error);
