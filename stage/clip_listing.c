#include "stage/clip_listing.h"

#include "base/clock.h"

static bool is_playing(const struct playback *playback, size_t index)
{
	if (playback->layer_count == 0)
		return false;
	size_t clip = playback->layers[playback->layer_count - 1].clip;
	return clip == index || clip == playback->model->animation.clip_count + EXTRA_CLIP_ALL;
}

json_t *clip_listing_create(const struct playback *playback)
{
	json_t *entries = json_array();
	for (size_t i = 0; playback->model && i < playback->model->animation.clip_count; i++) {
		const struct animation_clip *clip = &playback->model->animation.clips[i];
		/* Every name in a list can be set, so a clip that has none goes by its index. */
		json_t *name = *clip->name ? json_string(clip->name) : json_sprintf("%zu", i);
		json_array_append_new(entries, json_pack("{so sI sf sb}", "name", name, "index",
							 (json_int_t)i, "seconds",
							 (double)clip->duration_usec / USEC_PER_SEC,
							 "playing", is_playing(playback, i)));
	}
	return entries;
}
