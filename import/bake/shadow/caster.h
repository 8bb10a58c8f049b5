#pragma once

#include "base/buffer.h"
#include "base/error.h"

/* Adds the caster (scene/shadow/caster.h) to a complete model asset. Failure empties it. */
bool caster_bake(struct buffer *asset, struct error *error);
