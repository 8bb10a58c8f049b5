/* The steps of raw_scene_flatten. Private to it. Failures to allocate are left in the buffers. */
#pragma once

#include "import/bake/affine.h"
#include "import/flatten/raw_scene.h"
#include "import/flatten/soup/soup.h"

struct flat_node {
	/* The nearest node at or above it that a clip moves, among the rig's nodes; or 0. */
	uint32_t anchor;
	struct affine anchor_from_node;
	/* Something that is drawn depends on it. */
	bool is_used;
	bool moves;
	/* On each axis, the largest that any clip gives it. */
	float largest_scale[3];
	/* In flattening.morphs. */
	uint32_t first_target, target_count;
};

struct flat_anchor {
	/* The rest pose, unless that shrinks it away. */
	struct affine bind_from_anchor;
	/* The joint of the rigid parts that hang from it, or RAW_NONE. */
	uint32_t joint;
};

struct flattening {
	const struct raw_scene *scene;
	struct raw_rig *rig;
	struct flat_node *nodes;
	struct buffer anchors; /* struct flat_anchor, for each of the rig's nodes */
	struct buffer morphs;  /* uint32_t for each target of each node: its morph, or RAW_NONE */
	/* For each of the scene's joints that starts a skin: its place in the rig, or 0. */
	uint32_t *skins;
};

/* How one instance's vertices get to the scene, or if it is animated to the bind pose. */
struct placing {
	const struct raw_instance *instance;
	const struct raw_primitive *primitive;
	struct affine transform, normals;
	bool is_skinned, is_animated;
	/* In the rig. */
	uint32_t first_joint;
};

/* Whether the channel is whole, and takes a node that is used away from its rest. */
bool flatten_channel_moves(const struct flattening *flattening, const struct raw_channel *channel);
/* How many numbers each of its values has. */
size_t flatten_channel_width(const struct raw_channel *channel);
/* Makes the rig's nodes, and then its clips and morphs. */
void flatten_nodes(struct flattening *flattening);
void flatten_clips(struct flattening *flattening);

struct placing flatten_place(struct flattening *flattening, const struct raw_instance *instance);
/* Fills in all of a vertex but its motion. Returns what its normal was scaled by. */
double flatten_vertex(const struct flattening *flattening, const struct placing *placing,
		      size_t index, struct raw_vertex *vertex);
/* Gives each of an animated instance's vertices a motion. False if memory ran out. */
bool flatten_motions(struct flattening *flattening, const struct placing *placing,
		     const double *normal_scales, struct raw_vertex *vertices);

static inline const struct raw_node *flatten_raw_node(const struct flattening *flattening,
						      size_t node)
{
	return &BUFFER_ITEMS(&flattening->scene->nodes, struct raw_node)[node];
}

static inline float raw_node_weight(const struct raw_node *node, size_t target)
{
	return target < BUFFER_COUNT(&node->weights, float)
		       ? BUFFER_ITEMS(&node->weights, float)[target]
		       : 0;
}

/* RAW_NONE if no clip moves that weight. */
static inline uint32_t flatten_morph(const struct flattening *flattening, uint32_t node,
				     size_t target)
{
	const struct flat_node *flat = &flattening->nodes[node];
	return target < flat->target_count
		       ? BUFFER_ITEMS(&flattening->morphs, uint32_t)[flat->first_target + target]
		       : RAW_NONE;
}

static inline size_t raw_primitive_vertex_count(const struct raw_primitive *primitive)
{
	return BUFFER_COUNT(&primitive->mesh.vertices, struct raw_vertex);
}

static inline size_t raw_primitive_target_count(const struct raw_primitive *primitive)
{
	return BUFFER_COUNT(&primitive->deltas, struct raw_delta) /
	       MAX(raw_primitive_vertex_count(primitive), 1);
}

static inline const struct raw_delta *raw_primitive_delta(const struct raw_primitive *primitive,
							  size_t target, size_t vertex)
{
	return BUFFER_ITEMS(&primitive->deltas, struct raw_delta) +
	       target * raw_primitive_vertex_count(primitive) + vertex;
}

/* Sorted, and quantised to add up to SKIN_WEIGHT_ONE. The joints count from the skin's first. */
struct raw_motion flatten_influence(const struct placing *placing, size_t index);
