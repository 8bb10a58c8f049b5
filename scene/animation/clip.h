/* Which clip the `clip` setting means. */
#pragma once

#include "base/error.h"
#include "scene/animation/animation.h"

/* Fails with ERROR_UNKNOWN_CLIP unless it is auto, none, or a name or index that the model has. */
bool clip_check(const struct animation *animation, const char *name, struct error *error);
/* An index into the clips, of which there must be some. An unknown name is taken as auto. */
uint32_t clip_choose(const struct animation *animation, const char *name);
