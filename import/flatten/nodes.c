/* Folds the node tree into the few nodes that move. */
#include <string.h>

#include "import/flatten/flatten.h"

/* Each turns its axis to +y. Those of z are the exporters' own, which keep x to the right. */
static const struct affine uprights[] = {
	[UP_AUTO] = { .axes = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } },
	[UP_Y] = { .axes = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } },
	[UP_Z] = { .axes = { { 1, 0, 0 }, { 0, 0, -1 }, { 0, 1, 0 } } },
	[UP_X] = { .axes = { { 0, 1, 0 }, { -1, 0, 0 }, { 0, 0, 1 } } },
	[UP_MINUS_Y] = { .axes = { { -1, 0, 0 }, { 0, -1, 0 }, { 0, 0, 1 } } },
	[UP_MINUS_Z] = { .axes = { { 1, 0, 0 }, { 0, 0, 1 }, { 0, -1, 0 } } },
	[UP_MINUS_X] = { .axes = { { 0, -1, 0 }, { 1, 0, 0 }, { 0, 0, 1 } } },
};

static struct affine upright(const struct raw_scene *scene)
{
	struct affine about_turn = { .axes = { { -1, 0, 0 }, { 0, 1, 0 }, { 0, 0, -1 } } };
	return affine_multiply(scene->faces_back ? about_turn : AFFINE_IDENTITY,
			       uprights[scene->up < LENGTH(uprights) ? scene->up : UP_Y]);
}

static void mark_used(struct flattening *flattening, uint32_t node)
{
	for (; node != RAW_NONE && !flattening->nodes[node].is_used;
	     node = flatten_raw_node(flattening, node)->parent)
		flattening->nodes[node].is_used = true;
}

static void find_used(struct flattening *flattening)
{
	const struct raw_scene *scene = flattening->scene;
	const struct raw_instance *instances = BUFFER_ITEMS(&scene->instances, struct raw_instance);
	for (size_t i = 0; i < BUFFER_COUNT(&scene->instances, struct raw_instance); i++) {
		mark_used(flattening, instances[i].node);
		mark_used(flattening, instances[i].weights_node);
	}
	for (size_t i = 0; i < BUFFER_COUNT(&scene->joints, struct raw_joint); i++)
		mark_used(flattening, BUFFER_ITEMS(&scene->joints, struct raw_joint)[i].node);
}

static void note_channel(struct flattening *flattening, const struct raw_channel *channel)
{
	struct flat_node *node = &flattening->nodes[channel->node];
	if (channel->path == RAW_WEIGHTS)
		node->target_count =
			MAX(node->target_count, (uint32_t)flatten_channel_width(channel));
	else
		node->moves = true;
	const float *values = BUFFER_ITEMS(&channel->values, float);
	size_t count = channel->path == RAW_SCALE ? BUFFER_COUNT(&channel->values, float) : 0;
	for (size_t i = 0; i < count; i++) {
		bool is_tangent = channel->interpolation == RAW_CUBIC && i / 3 % 3 != 1;
		if (!is_tangent && fabsf(values[i]) > fabsf(node->largest_scale[i % 3]))
			node->largest_scale[i % 3] = values[i];
	}
}

static void find_moving(struct flattening *flattening)
{
	const struct buffer *clips = &flattening->scene->clips;
	for (size_t i = 0; i < BUFFER_COUNT(clips, struct raw_clip); i++) {
		const struct buffer *list = &BUFFER_ITEMS(clips, struct raw_clip)[i].channels;
		const struct raw_channel *channels = BUFFER_ITEMS(list, struct raw_channel);
		for (size_t at = 0; at < BUFFER_COUNT(list, struct raw_channel); at++)
			if (flatten_channel_moves(flattening, &channels[at]))
				note_channel(flattening, &channels[at]);
	}
}

static uint32_t add_anchor(struct flattening *flattening, const struct raw_node *raw,
			   const struct flat_node *parent, struct affine bind_from_anchor)
{
	const float *q = raw->rotation;
	double length = sqrt(vector_dot(VECTOR(q), VECTOR(q)) + (double)q[3] * q[3]);
	struct animation_node node = {
		.parent = parent->anchor,
		.base = affine_pack(parent->anchor_from_node),
		.rest = { fixed_pack(VECTOR(raw->translation), 0),
			  length > 0
				  ? fixed_pack(vector_scale(VECTOR(q), 1 / length), q[3] / length)
				  : fixed_pack((struct vector){ 0 }, 1),
			  fixed_pack(VECTOR(raw->scale), 0) },
	};
	struct flat_anchor anchor = { bind_from_anchor, RAW_NONE };
	uint32_t index = (uint32_t)BUFFER_COUNT(&flattening->anchors, struct flat_anchor);
	buffer_append(&flattening->rig->nodes, &node, sizeof node);
	return buffer_append(&flattening->anchors, &anchor, sizeof anchor) ? index : 0;
}

/* A thing that rests shrunk out of sight is bound at its full size, or it would have no shape. */
static struct affine bind_transform(const struct raw_node *raw, const struct flat_node *node)
{
	float scale[3];
	for (size_t i = 0; i < 3; i++)
		scale[i] = fabsf(raw->scale[i]) < fabsf(node->largest_scale[i]) / 4
				   ? node->largest_scale[i]
				   : raw->scale[i];
	for (size_t i = 0; i < 3; i++)
		scale[i] = scale[i] == 0 ? 1 : scale[i];
	return affine_compose(raw->translation, raw->rotation, scale);
}

static void place_node(struct flattening *flattening, const struct raw_node *raw,
		       const struct flat_node *parent, struct flat_node *node)
{
	if (!node->moves) {
		node->anchor = parent->anchor;
		node->anchor_from_node = affine_multiply(
			parent->anchor_from_node,
			raw->has_matrix
				? affine_from_matrix(raw->matrix)
				: affine_compose(raw->translation, raw->rotation, raw->scale));
		return;
	}
	struct affine above = affine_multiply(
		BUFFER_ITEMS(&flattening->anchors, struct flat_anchor)[parent->anchor]
			.bind_from_anchor,
		parent->anchor_from_node);
	node->anchor = add_anchor(flattening, raw, parent,
				  affine_multiply(above, bind_transform(raw, node)));
	node->anchor_from_node = AFFINE_IDENTITY;
}

static void reserve_targets(struct flattening *flattening, struct flat_node *node)
{
	size_t size = node->target_count * sizeof(uint32_t);
	node->first_target = (uint32_t)BUFFER_COUNT(&flattening->morphs, uint32_t);
	void *morphs = buffer_extend(&flattening->morphs, size);
	if (morphs)
		memset(morphs, 0xff, size);
	else
		node->target_count = 0;
}

void flatten_nodes(struct flattening *flattening)
{
	find_used(flattening);
	find_moving(flattening);
	struct flat_node root = { .anchor_from_node = AFFINE_IDENTITY };
	add_anchor(flattening, &(struct raw_node){ .scale = { 1, 1, 1 } }, &root, AFFINE_IDENTITY);
	root.anchor_from_node = upright(flattening->scene);
	size_t count = BUFFER_COUNT(&flattening->scene->nodes, struct raw_node);
	for (size_t i = 0; !flattening->anchors.failed && i < count; i++) {
		const struct raw_node *raw = flatten_raw_node(flattening, i);
		place_node(flattening, raw,
			   raw->parent == RAW_NONE ? &root : &flattening->nodes[raw->parent],
			   &flattening->nodes[i]);
		reserve_targets(flattening, &flattening->nodes[i]);
	}
}
