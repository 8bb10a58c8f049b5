#pragma once

#include "base/buffer.h"
#include "base/error.h"

/* Adds SECTION_OCCLUSION to a complete model asset, unless it has no folds. Failure empties it. */
bool occlusion_bake(struct buffer *asset, struct error *error);
