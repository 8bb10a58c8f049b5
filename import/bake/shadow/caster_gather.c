#include <meshoptimizer.h>
#include <stdlib.h>

#include "import/bake/shadow/caster_steps.h"
#include "scene/animation/clip.h"
#include "scene/animation/poser.h"

/* Of the default clip, and as many again of all the clips in turn. */
#define MOMENTS 16
/*
 * The share of the later poses in the shape that is simplified. They bend what is straight in the
 * first, such as an arm or a flag, so that it keeps the points that it bends at.
 */
#define LATER_SHARE 0.4f

/* Folds one position of a vertex into its point, and into the hash of the path that it takes. */
static void visit(struct draft_point *point, uint64_t *path, const int16_t at[3], float weight)
{
	for (size_t axis = 0; axis < 3; axis++) {
		point->position[axis] += weight * (float)at[axis];
		*path = (*path ^ (uint16_t)at[axis]) * 0x9e3779b97f4a7c15u;
		*path ^= *path >> 32;
	}
}

/* With no pose, the still parts; with one, those that move. Returns their lowest y. */
static int32_t visit_parts(struct caster_draft *draft, uint64_t *paths, const struct model *model,
			   const struct posed_vertex *pose, float weight)
{
	int32_t lowest = MODEL_UNIT;
	for (const struct model_part *part = model->parts; part < model->parts + model->part_count;
	     part++)
		for (uint32_t i = 0; !part->is_animated == !pose && i < part->surface.vertex_count;
		     i++) {
			size_t vertex = part->surface.first_vertex + i;
			const int16_t *at = pose ? pose[part->first_posed + i].position
						 : model->vertices[vertex].position;
			visit(&draft->points[vertex], &paths[vertex], at, weight);
			draft->points[vertex].baked =
				pose ? (struct caster_point){ .posed = part->first_posed + i + 1 }
				     : (struct caster_point){ .position = { at[0], at[1], at[2] } };
			lowest = MIN(lowest, at[1]);
		}
	return lowest;
}

static bool visit_poses(struct caster_draft *draft, uint64_t *paths, const struct model *model)
{
	const struct animation *animation = &model->animation;
	struct poser *poser = poser_create(model, NULL);
	if (!poser)
		return false;
	for (size_t i = 0; i < 2 * (size_t)MOMENTS; i++) {
		bool is_default = i < MOMENTS;
		uint32_t clip = is_default ? clip_choose(animation, "auto")
					   : (uint32_t)(i % MAX(animation->clip_count, 1));
		uint64_t time_usec = animation->clips[clip].duration_usec / MOMENTS * (i % MOMENTS);
		struct clip_mix mix = { 1, { { clip, 1, time_usec } } };
		int32_t lowest = visit_parts(draft, paths, model, poser_pose(poser, &mix),
					     i ? LATER_SHARE / (2 * MOMENTS - 1) : 1 - LATER_SHARE);
		if (is_default)
			draft->floor = MIN(draft->floor, lowest);
	}
	poser_destroy(poser);
	return true;
}

static void add_triangles(struct caster_draft *draft, const struct model *model)
{
	for (const struct model_part *part = model->parts; part < model->parts + model->part_count;
	     part++)
		for (uint32_t first = 0; first < part->surface.index_count; first += 3) {
			const uint16_t *indices =
				model->indices + part->surface.first_index + first;
			if (!caster_blocks_light(model, part, indices))
				continue;
			for (size_t i = 0; i < 3; i++)
				draft->indices[draft->index_count++] =
					part->surface.first_vertex + indices[i];
		}
}

bool caster_gather(struct caster_draft *draft, const struct model *model)
{
	draft->point_count = model->vertex_count;
	draft->points = calloc(model->vertex_count, sizeof *draft->points);
	draft->indices = calloc(model->index_count, sizeof *draft->indices);
	uint64_t *paths = calloc(model->vertex_count, sizeof *paths);
	bool gathered = draft->points && draft->indices && paths;
	if (gathered) {
		draft->floor = visit_parts(draft, paths, model, NULL, 1);
		gathered = model->posed_count == 0 || visit_poses(draft, paths, model);
	}
	if (gathered) {
		add_triangles(draft, model);
		meshopt_generateShadowIndexBuffer(draft->indices, draft->indices,
						  draft->index_count, paths, model->vertex_count,
						  sizeof *paths, sizeof *paths);
	}
	free(paths);
	return gathered;
}
