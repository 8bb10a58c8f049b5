/* The curves of glTF 2.0, appendix C. */
#pragma once

#include "scene/animation/animation.h"

/* Writes channel_width() numbers. Before its first key and after its last, a channel holds. */
void channel_sample(const struct animation *animation, const struct animation_channel *channel,
		    uint64_t time_usec, float *out);
/* Moves a value a share of the way to another: a rotation along the shorter arc, at even speed. */
void channel_blend(enum channel_path path, float *value, const float *other, float share);
