/* Runs in rampd-import, never in the daemon. */
#pragma once

#include "import/client/job.h"

/*
 * Fills the empty `asset`. `paths` end with NULL: the image's file, or a cube's six, or none if
 * it is built in, and then the mask's if it has one. The error names the file.
 */
bool image_read(const char *const *paths, const struct image_options *options, struct buffer *asset,
		struct error *error);
