/* The `list clips` reply. */
#pragma once

#include <jansson.h>

#include "scene/animation/playback.h"

/* A new array, of the clips of the model on show. */
json_t *clip_listing_create(const struct playback *playback);
