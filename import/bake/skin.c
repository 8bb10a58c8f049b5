/* Writes the animation's sections. */
#include <stdlib.h>
#include <string.h>

#include "import/bake/affine.h"
#include "import/bake/steps.h"
#include "scene/animation/poser.h"
#include "scene/asset/asset.h"

/* Poses tried for normal_sag, in all. Each clip gets at least one. */
#define SAG_POSES 24

void skin_finish(struct skin *skin)
{
	buffer_finish(&skin->vertices);
	buffer_finish(&skin->motions);
}

uint32_t skin_count(const struct skin *skin)
{
	return (uint32_t)BUFFER_COUNT(&skin->vertices, struct skin_vertex);
}

void skin_add(struct skin *skin, const struct raw_motion *motion, const int16_t position[3],
	      struct vector normal, int16_t length)
{
	struct skin_vertex vertex = { .normal[3] = length };
	memcpy(vertex.position, position, 3 * sizeof *position);
	quantize_unit(vector_unit_or(normal, (struct vector){ 0, 0, 1 }), vertex.normal);
	memcpy(vertex.weights, motion->weights, sizeof vertex.weights);
	memcpy(vertex.joints, motion->joints, sizeof vertex.joints);
	buffer_append(&skin->vertices, &vertex, sizeof vertex);
	buffer_append(&skin->motions, (const void *)&motion, sizeof(const struct raw_motion *));
}

static const struct raw_motion *motion_of(const struct skin *skin, size_t vertex)
{
	return BUFFER_ITEMS(&skin->motions, const struct raw_motion *)[vertex];
}

/* Sets each morph's first_delta and exponent, leaves its delta_count zero, and returns the total.
 */
static size_t plan_morphs(const struct skin *skin, const struct raw_rig *rig, double scale,
			  struct animation_morph *morphs)
{
	size_t count = BUFFER_COUNT(&rig->morphs, struct animation_morph), total = 0;
	for (size_t i = 0; i < count; i++)
		morphs[i].exponent = FIXED_MIN_EXPONENT;
	for (size_t vertex = 0; vertex < skin_count(skin); vertex++)
		for (size_t i = 0; i < motion_of(skin, vertex)->delta_count; i++) {
			const struct raw_morph_delta *delta =
				raw_rig_delta(rig, motion_of(skin, vertex), i);
			struct animation_morph *morph = &morphs[delta->morph];
			/* The one more keeps rounding from reaching 2^15. */
			double length = vector_length(VECTOR(delta->position)) * scale * 1.001 + 1;
			int32_t exponent = fixed_exponent(length, 15);
			morph->exponent = MAX(morph->exponent, exponent);
			morph->delta_count++;
		}
	for (size_t i = 0; i < count; i++) {
		morphs[i].first_delta = (uint32_t)total;
		total += morphs[i].delta_count;
		morphs[i].delta_count = 0;
	}
	return total;
}

static void bake_deltas(const struct skin *skin, const struct raw_rig *rig, double scale,
			struct animation_morph *morphs, struct buffer *out)
{
	size_t total = plan_morphs(skin, rig, scale, morphs);
	struct morph_delta *deltas = buffer_extend(out, total * sizeof *deltas);
	for (uint32_t vertex = 0; deltas && vertex < skin_count(skin); vertex++)
		for (size_t i = 0; i < motion_of(skin, vertex)->delta_count; i++) {
			const struct raw_morph_delta *raw =
				raw_rig_delta(rig, motion_of(skin, vertex), i);
			struct animation_morph *morph = &morphs[raw->morph];
			struct morph_delta *delta =
				&deltas[morph->first_delta + morph->delta_count++];
			double unit = ldexp(scale, -morph->exponent) / MODEL_UNIT;
			delta->vertex = vertex;
			quantize_unit(vector_scale(VECTOR(raw->position), unit), delta->position);
			quantize_unit(vector_scale(VECTOR(raw->normal), 0.5), delta->normal);
		}
}

static struct affine uniform(double scale, struct vector origin)
{
	return (struct affine){ { { scale, 0, 0 }, { 0, scale, 0 }, { 0, 0, scale } }, origin };
}

/* Makes the joints take quantised vertices, and the root give them. */
static void fold_frames(struct raw_rig *rig, const struct frame *bind, const struct frame *model)
{
	double scale = model->scale * MODEL_UNIT;
	BUFFER_ITEMS(&rig->nodes, struct animation_node)->base =
		affine_pack(uniform(scale, vector_scale(model->centre, -scale)));
	struct affine dequantize = uniform(1 / (bind->scale * MODEL_UNIT), bind->centre);
	for (size_t i = 0; i < BUFFER_COUNT(&rig->joints, struct animation_joint); i++) {
		struct fixed_affine *matrix =
			&BUFFER_ITEMS(&rig->joints, struct animation_joint)[i].node_from_bind;
		*matrix = affine_pack(affine_multiply(affine_unpack(matrix), dequantize));
	}
}

void skin_write(const struct skin *skin, struct raw_rig *rig, const struct frame *bind,
		const struct frame *model, struct buffer *asset)
{
	if (rig->clips.size == 0)
		return;
	struct buffer deltas = { 0 };
	asset->failed |= skin->vertices.failed || skin->motions.failed;
	if (asset->failed)
		return;
	if (skin_count(skin) > 0)
		fold_frames(rig, bind, model);
	bake_deltas(skin, rig, bind->scale * MODEL_UNIT,
		    BUFFER_ITEMS(&rig->morphs, struct animation_morph), &deltas);
	bake_add_section(asset, SECTION_NODES, &rig->nodes);
	bake_add_section(asset, SECTION_JOINTS, &rig->joints);
	bake_add_section(asset, SECTION_MORPHS, &rig->morphs);
	bake_add_section(asset, SECTION_DELTAS, &deltas);
	bake_add_section(asset, SECTION_CLIPS, &rig->clips);
	bake_add_section(asset, SECTION_CHANNELS, &rig->channels);
	bake_add_section(asset, SECTION_KEY_TIMES, &rig->times);
	bake_add_section(asset, SECTION_KEY_VALUES, &rig->values);
	bake_add_section(asset, SECTION_SKIN_VERTICES, &skin->vertices);
	buffer_finish(&deltas);
}

/* The parts lie in the model's own asset, which is being made, so they may be written to. */
static bool raise_sags(struct model *model, const struct posed_vertex *pose, struct vertex *scratch)
{
	for (size_t i = 0; i < model->part_count; i++) {
		struct model_part *part = (struct model_part *)&model->parts[i], posed = *part;
		if (!part->is_animated)
			continue;
		for (size_t at = 0; at < part->surface.vertex_count; at++) {
			const struct posed_vertex *vertex = &pose[part->first_posed + at];
			memcpy(scratch[at].position, vertex->position, sizeof scratch->position);
			memcpy(scratch[at].normal, vertex->normal, sizeof scratch->normal);
		}
		posed.layout = VERTEX_UV;
		if (!measure_sag(&posed, scratch, model->indices + part->surface.first_index))
			return false;
		part->normal_sag = MAX(part->normal_sag, posed.normal_sag);
	}
	return true;
}

static bool try_poses(struct model *model, struct poser *poser, struct vertex *scratch)
{
	const struct animation *animation = &model->animation;
	size_t each = MAX(SAG_POSES / animation->clip_count, 1);
	for (uint32_t clip = 0; clip < animation->clip_count; clip++)
		for (size_t i = 0; i < each; i++) {
			uint64_t time =
				animation->clips[clip].duration_usec * (2 * i + 1) / (2 * each);
			struct clip_mix mix = { 1, { { clip, 1, time } } };
			if (!raise_sags(model, poser_pose(poser, &mix), scratch))
				return false;
		}
	return true;
}

bool skin_measure_sag(struct buffer *asset, struct error *error)
{
	struct model *model = model_create(asset, error);
	if (!model)
		return false;
	struct poser *poser = poser_create(model, error);
	struct vertex *scratch = calloc(MODEL_PART_MAX_VERTICES, sizeof *scratch);
	bool measured = poser && scratch && try_poses(model, poser, scratch);
	if (measured) {
		*asset = model->asset;
		model->asset = (struct buffer){ 0 };
	}
	free(scratch);
	poser_destroy(poser);
	model_destroy(model);
	return measured || error_no_memory(error);
}
