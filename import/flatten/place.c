/*
 * Places an instance. One that moves is bound where it rests in the scene, or near it, so that all
 * such vertices share one scale, and so that welding and simplifying treat them like any other.
 */
#include <float.h>

#include "import/flatten/flatten.h"

static const struct raw_joint *joint_of(const struct flattening *flattening,
					const struct raw_instance *instance, size_t joint)
{
	return BUFFER_ITEMS(&flattening->scene->joints, struct raw_joint) + instance->first_joint +
	       joint;
}

static struct flat_anchor *anchor_of(const struct flattening *flattening, uint32_t node)
{
	return BUFFER_ITEMS(&flattening->anchors, struct flat_anchor) +
	       flattening->nodes[node].anchor;
}

static struct affine anchor_from_mesh(const struct flattening *flattening,
				      const struct raw_joint *joint)
{
	return affine_multiply(flattening->nodes[joint->node].anchor_from_node,
			       affine_from_matrix(joint->inverse_bind));
}

static bool is_animated(const struct flattening *flattening, const struct placing *placing)
{
	const struct raw_instance *instance = placing->instance;
	for (size_t i = 0; i < raw_primitive_target_count(placing->primitive); i++)
		if (flatten_morph(flattening, instance->weights_node, i) != RAW_NONE)
			return true;
	if (!placing->is_skinned)
		return flattening->nodes[instance->node].anchor != 0;
	for (size_t i = 0; i < instance->joint_count; i++)
		if (flattening->nodes[joint_of(flattening, instance, i)->node].anchor != 0)
			return true;
	return false;
}

static uint32_t add_joint(struct raw_rig *rig, uint32_t anchor, struct affine anchor_from_bind)
{
	struct animation_joint joint = { anchor, affine_pack(anchor_from_bind) };
	uint32_t index = (uint32_t)BUFFER_COUNT(&rig->joints, struct animation_joint);
	buffer_append(&rig->joints, &joint, sizeof joint);
	return index;
}

static void place_rigid(struct flattening *flattening, struct placing *placing)
{
	const struct flat_node *node = &flattening->nodes[placing->instance->node];
	struct flat_anchor *anchor = anchor_of(flattening, placing->instance->node);
	placing->transform = affine_multiply(anchor->bind_from_anchor, node->anchor_from_node);
	if (anchor->joint == RAW_NONE) {
		struct affine inverse = AFFINE_IDENTITY;
		affine_invert(&anchor->bind_from_anchor, &inverse);
		anchor->joint = add_joint(flattening->rig, node->anchor, inverse);
	}
	placing->first_joint = anchor->joint;
}

static void place_skinned(struct flattening *flattening, struct placing *placing)
{
	const struct raw_instance *instance = placing->instance;
	const struct raw_joint *joints = joint_of(flattening, instance, 0);
	struct affine mesh_from_bind = AFFINE_IDENTITY;
	placing->transform = affine_multiply(anchor_of(flattening, joints->node)->bind_from_anchor,
					     anchor_from_mesh(flattening, joints));
	if (!affine_invert(&placing->transform, &mesh_from_bind))
		placing->transform = AFFINE_IDENTITY;
	uint32_t *first = &flattening->skins[instance->first_joint];
	if (placing->is_animated && *first == 0) {
		*first = (uint32_t)BUFFER_COUNT(&flattening->rig->joints, struct animation_joint);
		for (size_t i = 0; i < instance->joint_count; i++)
			add_joint(flattening->rig, flattening->nodes[joints[i].node].anchor,
				  affine_multiply(anchor_from_mesh(flattening, &joints[i]),
						  mesh_from_bind));
	}
	placing->first_joint = *first;
}

struct placing flatten_place(struct flattening *flattening, const struct raw_instance *instance)
{
	/* Joint 0 and motion 0 stand still. */
	if (flattening->rig->joints.size == 0) {
		BUFFER_ITEMS(&flattening->anchors, struct flat_anchor)->joint =
			add_joint(flattening->rig, 0, AFFINE_IDENTITY);
		struct raw_motion still = { .weights = { SKIN_WEIGHT_ONE } };
		buffer_append(&flattening->rig->motions, &still, sizeof still);
	}
	const struct raw_primitive *primitive =
		BUFFER_ITEMS(&flattening->scene->primitives, struct raw_primitive) +
		instance->primitive;
	struct placing placing = {
		.instance = instance,
		.primitive = primitive,
		.is_skinned = instance->joint_count > 0 &&
			      BUFFER_COUNT(&primitive->influences, struct raw_influence) >=
				      raw_primitive_vertex_count(primitive),
	};
	placing.is_animated = is_animated(flattening, &placing);
	(placing.is_skinned ? place_skinned : place_rigid)(flattening, &placing);
	placing.normals = affine_for_normals(&placing.transform);
	return placing;
}

/* Keeps `sorted` strongest first. */
static void insert_influence(struct raw_influence *sorted, uint16_t joint, float weight)
{
	size_t at = 3;
	for (; at > 0 && sorted->weights[at - 1] < weight; at--) {
		sorted->weights[at] = sorted->weights[at - 1];
		sorted->joints[at] = sorted->joints[at - 1];
	}
	sorted->weights[at] = weight;
	sorted->joints[at] = joint;
}

struct raw_motion flatten_influence(const struct placing *placing, size_t index)
{
	struct raw_motion motion = { .weights = { SKIN_WEIGHT_ONE } };
	if (!placing->is_skinned)
		return motion;
	const struct raw_influence *raw =
		&BUFFER_ITEMS(&placing->primitive->influences, struct raw_influence)[index];
	struct raw_influence sorted = { 0 };
	double total = 0;
	for (size_t i = 0; i < 4; i++)
		if (raw->weights[i] > 0 && isfinite(raw->weights[i]) &&
		    raw->joints[i] < placing->instance->joint_count) {
			insert_influence(&sorted, raw->joints[i], raw->weights[i]);
			total += raw->weights[i];
		}
	motion.joints[0] = sorted.joints[0];
	for (size_t i = 1; i < 4 && sorted.weights[i] > 0; i++) {
		motion.joints[i] = sorted.joints[i];
		motion.weights[i] = (int16_t)lrint(sorted.weights[i] / total * SKIN_WEIGHT_ONE);
		motion.weights[0] = (int16_t)(motion.weights[0] - motion.weights[i]);
	}
	return motion;
}

/* The skin of a model that no clip moves is posed once, here. */
static struct affine skin_at_rest(const struct flattening *flattening,
				  const struct placing *placing, size_t index)
{
	struct raw_motion motion = flatten_influence(placing, index);
	struct affine sum = { 0 };
	for (size_t i = 0; i < 4 && motion.weights[i] > 0; i++) {
		struct affine joint = anchor_from_mesh(
			flattening, joint_of(flattening, placing->instance, motion.joints[i]));
		affine_add_scaled(&sum, &joint, (double)motion.weights[i] / SKIN_WEIGHT_ONE);
	}
	return sum;
}

static void add_still_morphs(const struct flattening *flattening, const struct placing *placing,
			     size_t index, struct vector *position, struct vector *normal)
{
	uint32_t node = placing->instance->weights_node;
	bool has_normal = vector_has_direction(*normal);
	for (size_t target = 0; target < raw_primitive_target_count(placing->primitive); target++) {
		float weight = raw_node_weight(flatten_raw_node(flattening, node), target);
		if (weight == 0 || flatten_morph(flattening, node, target) != RAW_NONE)
			continue;
		const struct raw_delta *delta =
			raw_primitive_delta(placing->primitive, target, index);
		*position = vector_add(*position, vector_scale(VECTOR(delta->position), weight));
		if (has_normal)
			*normal = vector_add(*normal, vector_scale(VECTOR(delta->normal), weight));
	}
}

double flatten_vertex(const struct flattening *flattening, const struct placing *placing,
		      size_t index, struct raw_vertex *vertex)
{
	*vertex = BUFFER_ITEMS(&placing->primitive->mesh.vertices, struct raw_vertex)[index];
	vertex->motion = 0;
	struct vector position = VECTOR(vertex->position), normal = VECTOR(vertex->normal);
	add_still_morphs(flattening, placing, index, &position, &normal);
	struct affine transform = placing->transform, normals = placing->normals;
	if (placing->is_skinned && !placing->is_animated) {
		transform = skin_at_rest(flattening, placing, index);
		normals = affine_for_normals(&transform);
	}
	position = affine_point(&transform, position);
	normal = affine_direction(&normals, normal);
	bool fits = vector_length(position) <= FLT_MAX;
	vector_store(fits ? position : (struct vector){ NAN, NAN, NAN }, vertex->position);
	vector_store(vector_unit_or(normal, (struct vector){ 0 }), vertex->normal);
	return vector_has_direction(normal) ? 1 / vector_length(normal) : 0;
}
