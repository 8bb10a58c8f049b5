/* From a user's file to a baked ramp. This parses the file, so only rampd-import calls it. */
#pragma once

#include "import/client/job.h"
#include "scene/ramp/ramp.h"

/* Fills the empty `asset`. Errors name the file. */
bool ramp_read(const char *path, const struct ramp_options *options, struct buffer *asset,
	       struct error *error);
/*
 * The same from a file's bytes, into the empty `ramp`, which the caller finishes either way. The
 * contents tell the format, or else `name` does. The error does not name the file.
 */
bool ramp_decode(const char *name, const struct buffer *file, const struct ramp_options *options,
		 struct ramp *ramp, struct buffer *warnings, struct error *error);
