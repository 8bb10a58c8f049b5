/* Vertices that move alike share a motion, so that they can still be welded. */
#include <float.h>
#include <meshoptimizer.h>
#include <stdlib.h>
#include <xxhash.h>

#include "import/flatten/flatten.h"

static struct vector within_float(struct vector vector)
{
	return vector_length(vector) <= FLT_MAX ? vector : (struct vector){ 0 };
}

/* Appends to the rig's deltas. */
static void add_deltas(struct flattening *flattening, const struct placing *placing, size_t index,
		       double normal_scale, struct raw_motion *motion)
{
	struct buffer *deltas = &flattening->rig->deltas;
	motion->first_delta = (uint32_t)BUFFER_COUNT(deltas, struct raw_morph_delta);
	for (size_t target = 0; target < raw_primitive_target_count(placing->primitive); target++) {
		struct raw_morph_delta delta = {
			.morph = flatten_morph(flattening, placing->instance->weights_node, target),
		};
		if (delta.morph == RAW_NONE)
			continue;
		const struct raw_delta *raw =
			raw_primitive_delta(placing->primitive, target, index);
		struct vector position =
			within_float(affine_direction(&placing->transform, VECTOR(raw->position)));
		struct vector normal = within_float(vector_scale(
			affine_direction(&placing->normals, VECTOR(raw->normal)), normal_scale));
		/* Adding zero turns -0 into 0, which hashes as its equal. */
		vector_store(vector_add(position, (struct vector){ 0 }), delta.position);
		vector_store(normal, delta.normal);
		if (vector_has_direction(position) || vector_has_direction(normal))
			motion->delta_count += buffer_append(deltas, &delta, sizeof delta);
	}
}

/* By node and in no order, as the meshes of one body may each number its bones their own way. */
static uint32_t hash_path(const struct raw_rig *rig, const struct raw_motion *motion)
{
	const struct animation_joint *joints = BUFFER_ITEMS(&rig->joints, struct animation_joint);
	uint32_t hash = 0;
	for (size_t i = 0; i < 4; i++)
		hash += XXH32(&joints[motion->joints[i]].node, sizeof(uint32_t), 0) *
			(uint16_t)motion->weights[i];
	for (size_t i = 0; i < motion->delta_count; i++) {
		const struct raw_morph_delta *delta = raw_rig_delta(rig, motion, i);
		if (vector_has_direction(VECTOR(delta->position)))
			hash += XXH32(delta->position, sizeof delta->position, delta->morph);
	}
	return hash ? hash : 1;
}

static struct raw_motion make_motion(struct flattening *flattening, const struct placing *placing,
				     size_t index, double normal_scale)
{
	struct raw_motion motion = flatten_influence(placing, index);
	for (size_t i = 0; i < 4; i++)
		motion.joints[i] = (uint16_t)(motion.joints[i] + placing->first_joint);
	add_deltas(flattening, placing, index, normal_scale, &motion);
	motion.path = hash_path(flattening->rig, &motion);
	return motion;
}

static uint64_t hash_motion(struct flattening *flattening, const struct placing *placing,
			    size_t index, double normal_scale)
{
	struct raw_rig *rig = flattening->rig;
	size_t size = rig->deltas.size;
	struct raw_motion motion = make_motion(flattening, placing, index, normal_scale);
	uint64_t hash = XXH64(&motion, sizeof motion, 0);
	for (size_t i = 0; i < motion.delta_count; i++)
		hash = XXH64(raw_rig_delta(rig, &motion, i), sizeof(struct raw_morph_delta), hash);
	buffer_truncate(&rig->deltas, size);
	return hash;
}

bool flatten_motions(struct flattening *flattening, const struct placing *placing,
		     const double *normal_scales, struct raw_vertex *vertices)
{
	struct buffer *motions = &flattening->rig->motions;
	size_t count = raw_primitive_vertex_count(placing->primitive);
	uint64_t *hashes = calloc(count, sizeof *hashes);
	uint32_t *kinds = calloc(count, sizeof *kinds);
	bool ready = hashes && kinds && !flattening->rig->joints.failed;
	for (size_t i = 0; ready && i < count; i++)
		hashes[i] = hash_motion(flattening, placing, i, normal_scales[i]);
	if (ready)
		meshopt_generateVertexRemap(kinds, NULL, count, hashes, count, sizeof *hashes);
	/* Kinds are numbered as they first appear. */
	uint32_t first = (uint32_t)BUFFER_COUNT(motions, struct raw_motion);
	for (size_t i = 0; ready && i < count; i++) {
		vertices[i].motion = first + kinds[i];
		if (vertices[i].motion < BUFFER_COUNT(motions, struct raw_motion))
			continue;
		struct raw_motion motion = make_motion(flattening, placing, i, normal_scales[i]);
		ready = buffer_append(motions, &motion, sizeof motion);
	}
	free(hashes);
	free(kinds);
	return ready;
}
