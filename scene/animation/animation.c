#include "scene/animation/animation.h"

#include <string.h>

#include "base/text.h"
#include "scene/asset/asset.h"

_Static_assert(sizeof(struct animation_node) == 144 && sizeof(struct animation_joint) == 84 &&
		       sizeof(struct animation_morph) == 32 && sizeof(struct morph_delta) == 16 &&
		       sizeof(struct animation_channel) == 24 &&
		       sizeof(struct animation_clip) == 240 && sizeof(struct skin_vertex) == 32,
	       "the layout is the same on every CPU");

static bool find_sections(const struct buffer *asset, struct animation *animation)
{
	struct asset_section found;
#define FIND(field, tag, total)                                                                    \
	(asset_find(asset, tag, sizeof *animation->field, &found) &&                               \
	 (animation->total = found.count, animation->field = found.items))
	return FIND(nodes, SECTION_NODES, node_count) &&
	       FIND(joints, SECTION_JOINTS, joint_count) &&
	       FIND(morphs, SECTION_MORPHS, morph_count) &&
	       FIND(deltas, SECTION_DELTAS, delta_count) &&
	       FIND(clips, SECTION_CLIPS, clip_count) &&
	       FIND(channels, SECTION_CHANNELS, channel_count) &&
	       FIND(times_usec, SECTION_KEY_TIMES, time_count) &&
	       FIND(values, SECTION_KEY_VALUES, value_count) &&
	       FIND(vertices, SECTION_SKIN_VERTICES, vertex_count);
#undef FIND
}

static bool exponent_is_valid(int32_t exponent)
{
	return exponent >= FIXED_MIN_EXPONENT && exponent <= FIXED_MAX_EXPONENT;
}

static bool vectors_are_valid(const struct fixed_vector *vectors, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (!exponent_is_valid(vectors[i].exponent))
			return false;
	return true;
}

static bool skeleton_is_valid(const struct animation *animation)
{
	for (size_t i = 0; i < animation->node_count; i++) {
		const struct animation_node *node = &animation->nodes[i];
		if ((i > 0 && node->parent >= i) || !vectors_are_valid(node->base.columns, 4) ||
		    !vectors_are_valid(node->rest, LENGTH(node->rest)))
			return false;
	}
	for (size_t i = 0; i < animation->joint_count; i++)
		if (animation->joints[i].node >= animation->node_count ||
		    !vectors_are_valid(animation->joints[i].node_from_bind.columns, 4))
			return false;
	return true;
}

static bool vertices_are_valid(const struct animation *animation)
{
	for (size_t i = 0; i < animation->vertex_count; i++)
		for (size_t slot = 0; slot < 4; slot++)
			if (animation->vertices[i].joints[slot] >= animation->joint_count)
				return false;
	for (size_t i = 0; i < animation->delta_count; i++)
		if (animation->deltas[i].vertex >= animation->vertex_count)
			return false;
	return true;
}

/* Morphs share no deltas, which keeps a frame's work linear in the asset's size. */
static bool morphs_are_valid(const struct animation *animation)
{
	uint64_t end = 0;
	for (size_t i = 0; i < animation->morph_count; i++) {
		const struct animation_morph *morph = &animation->morphs[i];
		if (morph->first_delta != end || !exponent_is_valid(morph->exponent) ||
		    !vectors_are_valid(&morph->rest_weight, 1))
			return false;
		end += morph->delta_count;
	}
	return end == animation->delta_count;
}

/* Times out of order give a wrong pose, and nothing worse. */
static bool channel_is_valid(const struct animation *animation,
			     const struct animation_channel *channel)
{
	size_t targets =
		channel->path == PATH_WEIGHT ? animation->morph_count : animation->node_count;
	uint64_t keys = channel->key_count;
	return channel->path < PATH_COUNT && channel->curve < CURVE_COUNT &&
	       channel->target < targets && exponent_is_valid(channel->exponent) && keys > 0 &&
	       channel->first_time + keys <= animation->time_count &&
	       channel->first_value + keys * channel_values_per_key(channel) <=
		       animation->value_count;
}

static bool clip_is_valid(const struct animation *animation, const struct animation_clip *clip)
{
	size_t length = strnlen(clip->name, sizeof clip->name);
	return length < sizeof clip->name && utf8_is_valid(clip->name, length) &&
	       clip->duration_usec <= CLIP_MAX_USEC && bounds_are_valid(&clip->bounds) &&
	       (uint64_t)clip->first_channel + clip->channel_count <= animation->channel_count;
}

static bool clips_are_valid(const struct animation *animation)
{
	for (size_t i = 0; i < animation->channel_count; i++)
		if (!channel_is_valid(animation, &animation->channels[i]))
			return false;
	for (size_t i = 0; i < animation->clip_count; i++)
		if (!clip_is_valid(animation, &animation->clips[i]))
			return false;
	return animation->clip_count > EXTRA_CLIP_COUNT ||
	       (animation->clip_count == 0 && animation->vertex_count == 0);
}

bool animation_find(const struct buffer *asset, struct animation *animation)
{
	if (!find_sections(asset, animation) || !skeleton_is_valid(animation) ||
	    !vertices_are_valid(animation) || !morphs_are_valid(animation) ||
	    !clips_are_valid(animation))
		return false;
	if (animation->clip_count > 0)
		animation->clip_count -= EXTRA_CLIP_COUNT;
	return true;
}
