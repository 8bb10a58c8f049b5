/* The daemon's way to assets: the cache, and rampd-import behind it. No decoders. */
#pragma once

#include <stdatomic.h>

#include "base/error.h"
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

/*
 * A job may copy it and change the last two members. A copy is never destroyed, and is valid as
 * long as the one from importer_create, which owns what the first two point to.
 */
struct importer {
	char *program;
	/* NULL if there is none. */
	struct cache *cache;
	unsigned timeout_seconds;
	/*
	 * May be NULL. Once it is set, a load that is hashing or waiting for its child fails with
	 * ERROR_CANCELLED within 50 ms, and later ones at once. A call that hangs in the file
	 * system is not interrupted.
	 */
	const atomic_bool *cancelled;
	/* Nothing is then written to the cache or removed from it, not even a timestamp. */
	bool cache_is_read_only;
};

struct importer *importer_create(const struct importer_options *options, struct error *error);
/* No load may be running. */
void importer_destroy(struct importer *importer);
/*
 * If the cache is on the disk that `folder` is on or would be made on, evicts its oldest entries
 * until `bytes` are free there or it is empty. Blocks.
 */
void importer_free_space(const struct importer *importer, const char *folder, uint64_t bytes);

/* The number of a built-in image, for image_options. Zero if none has that name. */
uint32_t builtin_image_find(const char *name);

/*
 * Blocks, so the daemon calls it on the pool; several threads may at once. A cached asset needs
 * no child process. A bad file, or a crash or hang of the child, gives NULL and an error that
 * names the file. The result is what the job type's `create` makes.
 */
void *importer_load(const struct importer *importer, const struct import_job *job,
		    struct error *error);
/* importer_load for each kind. */
struct model *importer_load_model(const struct importer *importer, const char *path,
				  const struct model_options *options, struct error *error);
struct image_asset *importer_load_image(const struct importer *importer, const char *path,
					const struct image_options *options, struct error *error);
/* Either path is NULL where the options name a built-in, or there is no mask. */
struct image_asset *importer_load_masked_image(const struct importer *importer, const char *path,
					       const char *mask_path,
					       const struct image_options *options,
					       struct error *error);
/* Fills the empty `ramp`, and appends lines for the user to `warnings`. */
bool importer_load_ramp(const struct importer *importer, const char *path,
			const struct ramp_options *options, struct ramp *ramp,
			struct buffer *warnings, struct error *error);
