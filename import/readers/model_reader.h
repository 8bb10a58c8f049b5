/* From a user's file to a baked model. This parses the file, so only rampd-import calls it. */
#pragma once

#include "import/client/job.h"

/* Fills the empty `asset`, with its sources. Errors name the file. */
bool model_read(const char *path, const struct model_options *options, struct buffer *asset,
		struct error *error);
