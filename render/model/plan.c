#include "render/model/plan.h"

#include <stdlib.h>
#include <string.h>

#include "render/model/part_surface.h"
#include "render/passes/shadow_map.h"

/*
 * In 1/65536. A normal this much too short puts n.l out by at most 1/256, which moves a smooth
 * ramp by under 1/255 and a band edge by about a pixel on a model that fills a 1080p screen.
 */
#define UNSEEN_NORMAL_SAG 256
/* Each costs 8 KiB and, during a fade, an upload in every frame. */
#define MOST_TINTS 30

static bool find_tint(const struct model_plan *plan, const struct tint *tint, size_t *index)
{
	for (*index = 0; *index < BUFFER_COUNT(&plan->tints, struct tint); ++*index)
		if (memcmp(&BUFFER_ITEMS(&plan->tints, struct tint)[*index], tint, sizeof *tint) ==
		    0)
			return true;
	return false;
}

/* Past the limit, parts share an untinted ramp and their colour comes from the vertex stage. */
static void share_tint(struct model_plan *plan, struct part_plan *part)
{
	if (find_tint(plan, &part->tint, &part->tint_index))
		return;
	if (part->tint_index >= MOST_TINTS && !part->is_mtoon &&
	    !(part->features & FEATURES_OF_PATTERNS) &&
	    !(part->tint.emission[0] | part->tint.emission[1] | part->tint.emission[2])) {
		for (int channel = 0; channel < 4; channel++)
			part->color_scale[channel] = (float)part->tint.color[channel] / 255;
		if (glm_vec4_min(part->color_scale) < 1)
			part->features |= FEATURE_VERTEX_COLOR;
		memset(part->tint.color, 255, sizeof part->tint.color);
		part->second_color[3] = 1;
		if (find_tint(plan, &part->tint, &part->tint_index))
			return;
	}
	buffer_append(&plan->tints, &part->tint, sizeof part->tint);
}

static bool needs_per_pixel(const struct settings *settings, const struct part_plan *part)
{
	if (part->features & FEATURE_EARTH)
		return true;
	if (part->tint.source == TINT_UNLIT)
		return false;
	if (settings->ramp_stage == RAMP_STAGE_AUTO)
		return part->part->normal_sag > UNSEEN_NORMAL_SAG;
	return settings->ramp_stage == RAMP_STAGE_PIXEL;
}

/* False, with nothing added, if the part's surface leaves no room for them. */
static bool add_features(struct part_plan *part, uint32_t features)
{
	bool is_listed =
		variant_is_listed((struct variant){ SHADER_SURFACE, part->features | features });
	part->features |= is_listed ? features : 0;
	return is_listed;
}

/* In the order in which they get the four texture units. */
static void add_lighting(struct part_plan *part, const struct planner *planner)
{
	const struct settings *settings = planner->settings;
	const struct image *sky = planner->content->images[IMAGE_SKY];
	const uint32_t finely = FEATURE_OCCLUSION | FEATURE_PER_PIXEL;
	if (needs_per_pixel(settings, part))
		part->features |= FEATURE_PER_PIXEL;
	/* An unlit or an MToon material is left as its author drew it, but MToon takes shadows. */
	bool has_ramp = part->tint.source < TINT_UNLIT;
	if (has_ramp && settings->reflection > 0 && sky) {
		part->features |= FEATURE_REFLECT;
		part->textures[SAMPLER_sky] =
			image_textures_want(planner->images, sky, SAMPLING_CLAMPED(FILTER_MIPMAP));
	}
	/* An unlit part takes no ink, but turns grey with the rest. */
	if ((has_ramp || (part->tint.source == TINT_UNLIT && settings->hatch_grey)) &&
	    settings->hatch != HATCH_NONE && add_features(part, finely | FEATURE_HATCH)) {
		part->tint.finish = FINISH_HATCH;
		part->second_color[3] = (float)part->tint.color[3] / 255;
	}
	if (has_ramp && settings->shadow_folds > 0 && planner->content->model->occlusion &&
	    add_features(part, FEATURE_OCCLUSION))
		part->fold_depth = (float)settings->shadow_folds;
	if (part->tint.source != TINT_UNLIT && shadow_map_is_wanted(planner->device, settings))
		add_features(part, finely | FEATURE_SHADOW_MAP);
	/* A glint or a rim would cover a whole flat face, and hide the tone that shows its form. */
	bool is_faceted = part->tint.source == RAMP_BARE && part->part->normal_sag == 0;
	if (has_ramp && !is_faceted && (settings->highlight_size > 0 || settings->rim_size > 0))
		add_features(part, FEATURE_ACCENTS);
}

/* An animated part's own vertices are not where it is drawn, so it counts as in the middle. */
static void find_centre(struct part_plan *part, const struct model *model)
{
	const struct model_range *range = &part->part->surface;
	if (part->layer != LAYER_BLENDED || part->part->is_animated)
		return;
	for (uint32_t i = 0; i < range->vertex_count; i++)
		for (int axis = 0; axis < 3; axis++)
			part->centre[axis] +=
				(float)model->vertices[range->first_vertex + i].position[axis] /
				(float)range->vertex_count;
}

static bool plan_part(struct model_plan *plan, struct part_plan *part,
		      const struct planner *planner, struct error *error)
{
	int sides = planner->settings->model_sides;
	part_surface_choose(part, planner, plan->is_bare);
	part->is_double_sided = sides == SIDES_AUTO ? part->is_double_sided : sides == SIDES_BOTH;
	part->has_outline &= part->part->edges.count > 0 && planner->settings->outline_width > 0;
	add_lighting(part, planner);
	share_tint(plan, part);
	find_centre(part, planner->content->model);
	plan->features |= part->features;
	plan->per_pixel_count += (part->features & FEATURE_PER_PIXEL) != 0;

	struct programs *programs = &planner->device->programs;
	struct variant outline = { SHADER_OUTLINE, 0 };
	part->program =
		programs_get(programs, (struct variant){ SHADER_SURFACE, part->features }, error);
	return part->program &&
	       (!part->has_outline || (plan->outline = programs_get(programs, outline, error)));
}

static int compare_parts(const void *left, const void *right)
{
	const struct part_plan *a = left, *b = right;
	if (a->layer != b->layer)
		return a->layer < b->layer ? -1 : 1;
	return (a->part > b->part) - (a->part < b->part);
}

bool model_plan_init(struct model_plan *plan, const struct planner *planner, struct error *error)
{
	const struct model *model = planner->content->model;
	*plan = (struct model_plan){ .parts = calloc(model->part_count, sizeof *plan->parts),
				     .is_bare = part_surface_is_bare(planner) };
	bool planned = plan->parts || error_no_memory(error);
	for (size_t i = 0; planned && planner->settings->model_visible && i < model->part_count;
	     i++) {
		struct part_plan *part = &plan->parts[plan->part_count++];
		part->part = &model->parts[i];
		part->material = &model->materials[part->part->material];
		planned = plan_part(plan, part, planner, error);
	}
	for (size_t i = 0; planned && plan->features & FEATURE_SHADOW_MAP && i < plan->part_count;
	     i++) {
		struct part_plan *part = &plan->parts[i];
		struct variant depth = { SHADER_DEPTH,
					 part->layer == LAYER_MASKED ? FEATURE_TEXTURE : 0 };
		planned = part->layer == LAYER_BLENDED ||
			  (part->caster = programs_get(&planner->device->programs, depth, error));
	}
	if (planned && (!plan->tints.failed || error_no_memory(error))) {
		qsort(plan->parts, plan->part_count, sizeof *plan->parts, compare_parts);
		return true;
	}
	model_plan_finish(plan);
	return false;
}

void model_plan_finish(struct model_plan *plan)
{
	free(plan->parts);
	buffer_finish(&plan->tints);
	*plan = (struct model_plan){ 0 };
}
