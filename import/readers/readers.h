/* From a user's file to a baked asset. These parse the file, so only rampd-import calls them. */
#pragma once

#include "import/client/job.h"
#include "scene/ramp/ramp.h"

/* Each fills the empty `asset`, a model's with its sources. Errors name the file. */
bool model_read(const char *path, const struct model_options *options, struct buffer *asset,
		struct error *error);
/*
 * `paths` end with NULL: the image's file, or a cube's six, or none if it is built in, and then the
 * mask's if it has one.
 */
bool image_read(const char *const *paths, const struct image_options *options, struct buffer *asset,
		struct error *error);
/* An image with one texel to each of the screen's pixels. `font` is a fontconfig name or a path. */
bool caption_bake(const char *text, const char *font, const struct caption_options *options,
		  struct buffer *asset, struct error *error);
bool ramp_read(const char *path, const struct ramp_options *options, struct buffer *asset,
	       struct error *error);
/*
 * The same from a file's bytes, into the empty `ramp`, which the caller finishes either way. The
 * contents tell the format, or else `name` does. The error does not name the file.
 */
bool ramp_decode(const char *name, const struct buffer *file, const struct ramp_options *options,
		 struct ramp *ramp, struct buffer *warnings, struct error *error);
