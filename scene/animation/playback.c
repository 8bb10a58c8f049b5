#include "scene/animation/playback.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "scene/animation/clip.h"

static const struct animation_clip *clip_of(const struct playback *playback, size_t layer)
{
	return &playback->model->animation.clips[playback->layers[layer].clip];
}

/* A frame may be timed a little before the change that it shows. */
static uint64_t elapsed(uint64_t since_usec, uint64_t now_usec)
{
	return now_usec > since_usec ? now_usec - since_usec : 0;
}

/* Microseconds times thousandths are nanoseconds, so nothing is rounded. */
static int64_t position_nsec(const struct playback *playback, size_t layer, uint64_t now_usec)
{
	int64_t period = (int64_t)clip_of(playback, layer)->duration_usec * 1000;
	if (period == 0)
		return 0;
	int64_t wrapped = (int64_t)(elapsed(playback->since_usec, now_usec) % (uint64_t)period);
	int64_t position =
		playback->layers[layer].position_nsec + wrapped * playback->speed_thousandths;
	return (position % period + period) % period;
}

static float weight_of(const struct playback *playback, size_t layer, uint64_t now_usec)
{
	uint64_t into = elapsed(playback->fade_start_usec, now_usec);
	float t = into < playback->fade_usec ? (float)into / (float)playback->fade_usec : 1;
	float eased = t * t * (3 - 2 * t);
	return layer + 1 == playback->layer_count ? eased
						  : playback->layers[layer].weight * (1 - eased);
}

static void drop_faintest(struct playback *playback)
{
	struct playback_layer *layers = playback->layers;
	size_t faintest = 0;
	for (size_t i = 1; i < playback->layer_count; i++)
		if (layers[i].weight < layers[faintest].weight)
			faintest = i;
	playback->layer_count--;
	memmove(layers + faintest, layers + faintest + 1,
		(playback->layer_count - faintest) * sizeof *layers);
}

static void fade_to(struct playback *playback, uint32_t clip, double seconds, uint64_t now_usec)
{
	for (size_t i = 0; i < playback->layer_count; i++)
		playback->layers[i].weight = weight_of(playback, i, now_usec);
	if (playback->layer_count == PLAYBACK_MAX_LAYERS)
		drop_faintest(playback);
	playback->fade_start_usec = now_usec;
	playback->fade_usec = playback->layer_count > 0 ? (uint64_t)(seconds * USEC_PER_SEC) : 0;
	playback->layers[playback->layer_count++] = (struct playback_layer){ .clip = clip };
}

void playback_change(struct playback *playback, const struct model *model,
		     const struct settings *settings, uint64_t now_usec)
{
	if (model != playback->model)
		*playback = (struct playback){ .model = model };
	if (!model)
		return;
	playback->bounds = *model->info;
	if (model->posed_count == 0)
		return;
	for (size_t i = 0; i < playback->layer_count; i++)
		playback->layers[i].position_nsec = position_nsec(playback, i, now_usec);
	playback->since_usec = now_usec;
	playback->speed_thousandths = lrint(settings->clip_speed * 1000);
	uint32_t clip = clip_choose(&model->animation, settings->clip);
	if (playback->layer_count == 0 || playback->layers[playback->layer_count - 1].clip != clip)
		fade_to(playback, clip, settings->clip_fade, now_usec);
	playback_advance(playback, now_usec);
}

void playback_advance(struct playback *playback, uint64_t time_usec)
{
	if (playback->layer_count == 0)
		return;
	if (elapsed(playback->fade_start_usec, time_usec) >= playback->fade_usec) {
		playback->layers[0] = playback->layers[playback->layer_count - 1];
		playback->layer_count = 1;
		playback->fade_usec = 0;
	}
	float total = 0;
	playback->mix.count = playback->layer_count;
	for (size_t i = 0; i < playback->layer_count; i++) {
		float weight = weight_of(playback, i, time_usec);
		total += weight;
		struct clip_moment *moment = &playback->mix.moments[i];
		moment->clip = playback->layers[i].clip;
		moment->share = total > 0 ? weight / total : 1;
		moment->time_usec = (uint64_t)position_nsec(playback, i, time_usec) / 1000;
		bounds_blend(&playback->bounds, &clip_of(playback, i)->bounds, moment->share);
	}
}

bool playback_is_moving(const struct playback *playback)
{
	if (playback->layer_count != 1)
		return playback->layer_count > 1;
	const struct animation_clip *clip = clip_of(playback, 0);
	return playback->speed_thousandths != 0 && clip->channel_count > 0 &&
	       clip->duration_usec > 0;
}

bool clip_mix_equal(const struct clip_mix *a, const struct clip_mix *b)
{
	if (a->count != b->count)
		return false;
	for (size_t i = 0; i < a->count; i++) {
		const struct clip_moment *left = &a->moments[i], *right = &b->moments[i];
		if (left->clip != right->clip || left->share != right->share ||
		    left->time_usec != right->time_usec)
			return false;
	}
	return true;
}
