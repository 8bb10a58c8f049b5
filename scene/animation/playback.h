/* Which clips are playing, and where each is. Time wraps in integers, so it never drifts. */
#pragma once

#include "scene/asset/model.h"
#include "scene/settings.h"

/* A fade that is interrupted goes on beneath the next. Past this many, the faintest is dropped. */
#define PLAYBACK_MAX_LAYERS 6

struct clip_moment {
	uint32_t clip;
	/* How far it draws the blend of those before it toward itself. */
	float share;
	uint64_t time_usec;
};

/* All that decides a pose. */
struct clip_mix {
	size_t count;
	struct clip_moment moments[PLAYBACK_MAX_LAYERS];
};

struct playback_layer {
	uint32_t clip;
	/* Into the clip, at playback.since_usec. */
	int64_t position_nsec;
	/* Its part of the pose when the fade began. The last layer's is zero: it is fading in. */
	float weight;
};

/* Zeroed, it is ready for playback_change. */
struct playback {
	const struct model *model;
	struct playback_layer layers[PLAYBACK_MAX_LAYERS];
	size_t layer_count;
	int64_t speed_thousandths;
	uint64_t since_usec, fade_start_usec, fade_usec;
	/* These two are as of the last change or advance. The camera should hold `bounds`. */
	struct clip_mix mix;
	struct model_info bounds;
};

/* Borrows the model, which may be NULL, until the next change. A new clip plays from its start. */
void playback_change(struct playback *playback, const struct model *model,
		     const struct settings *settings, uint64_t now_usec);
void playback_advance(struct playback *playback, uint64_t time_usec);
bool playback_is_moving(const struct playback *playback);

bool clip_mix_equal(const struct clip_mix *a, const struct clip_mix *b);
