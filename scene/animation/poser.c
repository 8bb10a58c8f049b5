#include "scene/animation/poser.h"

#include <math.h>
#include <stdlib.h>

#include "scene/animation/skeleton.h"

struct poser {
	const struct animation *animation;
	struct skeleton skeleton;
	skin_kernel kernel;
	struct posed_vertex *vertices;
	/* NULL if the model has no morphs. Zero between poses. */
	struct skin_offset *offsets;
	/* What `vertices` hold. */
	struct clip_mix mix;
	bool is_posed;
};

struct poser *poser_create(const struct model *model, struct error *error)
{
	struct poser *poser = calloc(1, sizeof *poser);
	if (poser) {
		bool morphs = model->animation.delta_count > 0;
		poser->animation = &model->animation;
		poser->kernel = skin_choose_kernel();
		poser->vertices = calloc(model->posed_count, sizeof *poser->vertices);
		poser->offsets = morphs ? calloc(model->posed_count, sizeof *poser->offsets) : NULL;
		if (skeleton_init(&poser->skeleton, poser->animation) && poser->vertices &&
		    (poser->offsets || !morphs))
			return poser;
	}
	poser_destroy(poser);
	error_no_memory(error);
	return NULL;
}

void poser_destroy(struct poser *poser)
{
	if (!poser)
		return;
	skeleton_finish(&poser->skeleton);
	free(poser->vertices);
	free(poser->offsets);
	free(poser);
}

static void add_morph(struct poser *poser, const struct animation_morph *morph, float weight)
{
	const struct morph_delta *deltas = poser->animation->deltas + morph->first_delta;
	float position_weight = ldexpf(weight, morph->exponent);
	for (const struct morph_delta *delta = deltas; delta < deltas + morph->delta_count;
	     delta++) {
		struct skin_offset *offset = &poser->offsets[delta->vertex];
		for (size_t axis = 0; axis < 3; axis++) {
			offset->position[axis] += position_weight * (float)delta->position[axis];
			offset->normal[axis] += 2 * weight * (float)delta->normal[axis];
		}
	}
}

/* A face has dozens of morphs and uses a few at a time. False if it uses none. */
static bool add_morphs(struct poser *poser)
{
	bool any = false;
	for (size_t i = 0; poser->offsets && i < poser->animation->morph_count; i++) {
		float weight = poser->skeleton.pose.weights[i];
		if (weight != 0)
			add_morph(poser, &poser->animation->morphs[i], weight);
		any |= weight != 0;
	}
	return any;
}

static void clear_morphs(struct poser *poser)
{
	for (size_t i = 0; i < poser->animation->morph_count; i++) {
		const struct animation_morph *morph = &poser->animation->morphs[i];
		const struct morph_delta *deltas = poser->animation->deltas + morph->first_delta;
		size_t count = poser->skeleton.pose.weights[i] != 0 ? morph->delta_count : 0;
		for (size_t at = 0; at < count; at++)
			poser->offsets[deltas[at].vertex] = (struct skin_offset){ 0 };
	}
}

const struct posed_vertex *poser_pose(struct poser *poser, const struct clip_mix *mix)
{
	poser->mix = *mix;
	poser->is_posed = true;
	skeleton_pose(&poser->skeleton, mix);
	struct skin_job job = { poser->skeleton.joints, poser->animation->vertices,
				add_morphs(poser) ? poser->offsets : NULL, poser->vertices };
	poser->kernel(&job, 0, poser->animation->vertex_count);
	if (job.offsets)
		clear_morphs(poser);
	return poser->vertices;
}

const struct posed_vertex *poser_update(struct poser *poser, const struct scene *scene)
{
	const struct clip_mix *mix = &scene->playback.mix;
	return poser->is_posed && clip_mix_equal(mix, &poser->mix) ? NULL : poser_pose(poser, mix);
}
