/* Sets a text in type, as an image with one texel to each of the screen's pixels. */
#pragma once

#include "import/client/job.h"

/* `font` is a fontconfig name or a file's path. Fills the empty `asset` with an image. */
bool caption_bake(const char *text, const char *font, const struct caption_options *options,
		  struct buffer *asset, struct error *error);
