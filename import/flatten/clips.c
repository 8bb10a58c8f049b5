/* Bakes the clips. Exporters key every bone, so channels that only repeat the rest are dropped. */
#include <stdlib.h>

#include "base/clock.h"
#include "base/text.h"
#include "import/flatten/flatten.h"

/* A key this near its rest, in proportion, differs only by an exporter's rounding. */
#define REST_TOLERANCE 1e-6f

static const enum channel_path paths[] = { [RAW_TRANSLATION] = PATH_TRANSLATION,
					   [RAW_ROTATION] = PATH_ROTATION,
					   [RAW_SCALE] = PATH_SCALE,
					   [RAW_WEIGHTS] = PATH_WEIGHT };
static const enum channel_curve curves[] = {
	[RAW_STEP] = CURVE_STEP, [RAW_LINEAR] = CURVE_LINEAR, [RAW_CUBIC] = CURVE_CUBIC
};

/* Values and tangents. */
static size_t row_count(const struct raw_channel *channel)
{
	return BUFFER_COUNT(&channel->times, float) * (channel->interpolation == RAW_CUBIC ? 3 : 1);
}

size_t flatten_channel_width(const struct raw_channel *channel)
{
	return BUFFER_COUNT(&channel->values, float) / MAX(row_count(channel), 1);
}

static float rest_value(const struct raw_node *node, enum raw_path path, size_t column)
{
	const float *const rests[] = { node->translation, node->rotation, node->scale };
	return path == RAW_WEIGHTS ? raw_node_weight(node, column) : rests[path][column];
}

static bool column_moves(const struct flattening *flattening, const struct raw_channel *channel,
			 size_t column)
{
	const float *values = BUFFER_ITEMS(&channel->values, float);
	float rest = rest_value(flatten_raw_node(flattening, channel->node), channel->path, column);
	size_t width = flatten_channel_width(channel);
	for (size_t row = 0; row < row_count(channel); row++) {
		float still = channel->interpolation == RAW_CUBIC && row % 3 != 1 ? 0 : rest;
		if (fabsf(values[row * width + column] - still) > fabsf(still) * REST_TOLERANCE)
			return true;
	}
	return false;
}

bool flatten_channel_moves(const struct flattening *flattening, const struct raw_channel *channel)
{
	size_t width = flatten_channel_width(channel);
	if (channel->node >= BUFFER_COUNT(&flattening->scene->nodes, struct raw_node) ||
	    !flattening->nodes[channel->node].is_used || row_count(channel) == 0)
		return false;
	if (channel->path != RAW_WEIGHTS &&
	    (width != channel_width(paths[channel->path]) ||
	     flatten_raw_node(flattening, channel->node)->has_matrix))
		return false;
	for (size_t column = 0; column < width; column++)
		if (column_moves(flattening, channel, column))
			return true;
	return false;
}

static uint64_t to_usec(float seconds)
{
	double usec = (double)seconds * USEC_PER_SEC;
	return usec > 0 ? (uint64_t)llrint(MIN(usec, (double)CLIP_MAX_USEC)) : 0;
}

static uint32_t add_times(struct raw_rig *rig, const struct raw_channel *channel)
{
	uint32_t first = (uint32_t)BUFFER_COUNT(&rig->times, uint64_t);
	uint64_t time = 0;
	for (size_t i = 0; i < BUFFER_COUNT(&channel->times, float); i++) {
		uint64_t key = to_usec(BUFFER_ITEMS(&channel->times, float)[i]);
		time = MAX(time, key);
		buffer_append(&rig->times, &time, sizeof time);
	}
	return first;
}

/* Takes as many columns as `baked` is wide. */
static void add_channel(struct raw_rig *rig, const struct raw_channel *channel, size_t column,
			struct animation_channel baked)
{
	const float *values = BUFFER_ITEMS(&channel->values, float) + column;
	size_t stride = flatten_channel_width(channel), width = channel_width(baked.path);
	size_t count = row_count(channel) * width;
	double largest = 0;
	for (size_t i = 0; i < count; i++)
		largest = fmax(largest, fabsf(values[i / width * stride + i % width]));
	baked.exponent = fixed_exponent(largest, 30);
	baked.first_value = (uint32_t)BUFFER_COUNT(&rig->values, int32_t);
	int32_t *out = buffer_extend(&rig->values, count * sizeof *out);
	for (size_t i = 0; out && i < count; i++)
		out[i] = fixed_value(values[i / width * stride + i % width], baked.exponent);
	buffer_append(&rig->channels, &baked, sizeof baked);
}

static uint32_t require_morph(struct flattening *flattening, uint32_t node, size_t target)
{
	uint32_t *slot = BUFFER_ITEMS(&flattening->morphs, uint32_t) +
			 flattening->nodes[node].first_target + target;
	if (*slot == RAW_NONE) {
		float rest = raw_node_weight(flatten_raw_node(flattening, node), target);
		struct animation_morph morph = {
			.rest_weight = fixed_pack((struct vector){ .x = rest }, 0),
		};
		*slot = (uint32_t)BUFFER_COUNT(&flattening->rig->morphs, struct animation_morph);
		buffer_append(&flattening->rig->morphs, &morph, sizeof morph);
	}
	return *slot;
}

static void add_channels(struct flattening *flattening, const struct raw_channel *channel)
{
	struct animation_channel baked = {
		.target = flattening->nodes[channel->node].anchor,
		.path = (uint16_t)paths[channel->path],
		.curve = (uint16_t)curves[channel->interpolation],
		.first_time = add_times(flattening->rig, channel),
		.key_count = (uint32_t)BUFFER_COUNT(&channel->times, float),
	};
	if (channel->path != RAW_WEIGHTS) {
		add_channel(flattening->rig, channel, 0, baked);
		return;
	}
	for (size_t target = 0; target < flatten_channel_width(channel); target++) {
		if (!column_moves(flattening, channel, target))
			continue;
		baked.target = require_morph(flattening, channel->node, target);
		add_channel(flattening->rig, channel, target, baked);
	}
}

static uint32_t channel_count(const struct raw_rig *rig)
{
	return (uint32_t)BUFFER_COUNT(&rig->channels, struct animation_channel);
}

struct clip_tally {
	/* For each of the scene's nodes, the last clip that moved it. */
	const struct raw_clip **movers;
	bool overlap;
	size_t moving_clips;
	uint64_t longest_usec;
};

static void add_clip(struct flattening *flattening, const struct raw_clip *raw,
		     struct clip_tally *tally)
{
	struct animation_clip clip = { .first_channel = channel_count(flattening->rig) };
	text_make_printable(clip.name, sizeof clip.name, raw->name);
	for (size_t i = 0; i < BUFFER_COUNT(&raw->channels, struct raw_channel); i++) {
		const struct raw_channel *channel =
			&BUFFER_ITEMS(&raw->channels, struct raw_channel)[i];
		size_t keys = BUFFER_COUNT(&channel->times, float);
		uint64_t end = keys ? to_usec(BUFFER_ITEMS(&channel->times, float)[keys - 1]) : 0;
		clip.duration_usec = MAX(clip.duration_usec, end);
		if (!flatten_channel_moves(flattening, channel))
			continue;
		add_channels(flattening, channel);
		const struct raw_clip **mover = &tally->movers[channel->node];
		tally->overlap |= *mover && *mover != raw;
		*mover = raw;
	}
	clip.channel_count = channel_count(flattening->rig) - clip.first_channel;
	tally->moving_clips += clip.channel_count > 0;
	tally->longest_usec = MAX(tally->longest_usec, clip.duration_usec);
	buffer_append(&flattening->rig->clips, &clip, sizeof clip);
}

void flatten_clips(struct flattening *flattening)
{
	const struct raw_scene *scene = flattening->scene;
	struct raw_rig *rig = flattening->rig;
	if (scene->clips.size == 0)
		return;
	struct clip_tally tally = {
		.movers = calloc(BUFFER_COUNT(&scene->nodes, struct raw_node) + 1, sizeof(void *)),
	};
	rig->clips.failed |= !tally.movers;
	for (size_t i = 0; tally.movers && i < BUFFER_COUNT(&scene->clips, struct raw_clip); i++)
		add_clip(flattening, &BUFFER_ITEMS(&scene->clips, struct raw_clip)[i], &tally);
	free((void *)tally.movers);

	struct animation_clip extras[EXTRA_CLIP_COUNT] = { 0 };
	if (!tally.overlap && tally.moving_clips > 1) {
		extras[EXTRA_CLIP_ALL].channel_count = channel_count(rig);
		extras[EXTRA_CLIP_ALL].duration_usec = tally.longest_usec;
	}
	buffer_append(&rig->clips, extras, sizeof extras);
}
