#include "render/model/part_surface.h"

#include <string.h>

/* Stands in for a map that the variant reads and the material lacks. */
static const struct image white = { (const uint8_t[]){ 255 }, 1, 1, 1, 1 };

static struct color color_of(const uint8_t *bytes)
{
	return (struct color){ bytes[0], bytes[1], bytes[2] };
}

static void store_bytes(struct color color, uint8_t *bytes)
{
	memcpy(bytes, (uint8_t[]){ color.r, color.g, color.b }, 3);
}

static void store_floats(struct color color, float *floats)
{
	glm_vec3_divs((vec3){ color.r, color.g, color.b }, 255, floats);
}

static void use_map(struct part_plan *part, const struct planner *planner, enum sampler sampler,
		    enum material_map_use use)
{
	const struct material_map *map = &part->material->maps[use];
	const struct image *images = BUFFER_ITEMS(&planner->content->model->images, struct image);
	struct sampling sampling = { { map->wrap[0], map->wrap[1] }, (uint8_t)map->filter, false };
	part->textures[sampler] = image_textures_want(
		planner->images, map->image ? &images[map->image - 1] : &white, sampling);
}

static void choose_mtoon(struct part_plan *part, const struct planner *planner)
{
	const struct model_material *material = part->material;
	struct color shade =
		color_multiply(color_of(material->mtoon.shade), planner->settings->color);
	part->tint.shift = material->mtoon.shift;
	part->tint.toony = material->mtoon.toony;
	if (material->maps[MAP_SHADE].image == material->maps[MAP_COLOR].image) {
		part->tint.source = TINT_MTOON;
		store_bytes(shade, part->tint.shade);
		return;
	}
	part->tint.source = TINT_MTOON_APART;
	part->features |= FEATURE_TEXTURE | FEATURE_SHADE_MAP;
	store_floats(shade, part->second_color);
	part->second_color[3] = (float)part->tint.color[3] / 255;
	use_map(part, planner, SAMPLER_second, MAP_SHADE);
}

static void choose_emission(struct part_plan *part, const struct planner *planner)
{
	const struct model_material *material = part->material;
	if (color_equal(color_of(material->emission), (struct color){ 0 }))
		return;
	/* Unless something multiplies the ramp afterwards, the ramp can hold it. */
	if (!material->maps[MAP_EMISSION].image &&
	    !(part->features & (FEATURE_TEXTURE | FEATURE_VERTEX_COLOR))) {
		memcpy(part->tint.emission, material->emission, sizeof material->emission);
		return;
	}
	part->features |= FEATURE_TEXTURE | FEATURE_EMISSION;
	store_floats(color_of(material->emission), part->glow_color);
	use_map(part, planner, SAMPLER_glow, MAP_EMISSION);
}

static bool keeps_mtoon(const struct settings *settings)
{
	return settings->ramp_mtoon == USE_ON ||
	       (settings->ramp_mtoon == USE_AUTO && !settings->ramp_is_chosen);
}

static void choose_material(struct part_plan *part, const struct planner *planner)
{
	const struct model_material *material = part->material;
	uint32_t flags = material->flags;
	store_bytes(color_multiply(color_of(material->color), planner->settings->color),
		    part->tint.color);
	if (flags & (MATERIAL_MASKED | MATERIAL_BLENDED)) {
		part->tint.color[3] = material->color[3];
		part->layer = flags & MATERIAL_MASKED ? LAYER_MASKED : LAYER_BLENDED;
	}
	part->cutoff = ((float)material->alpha_cutoff - 0.5f) / 255;
	part->features = (part->part->layout != VERTEX_UV ? FEATURE_VERTEX_COLOR : 0) |
			 (material->maps[MAP_COLOR].image ? FEATURE_TEXTURE : 0) |
			 (flags & MATERIAL_MASKED ? FEATURE_TEXTURE | FEATURE_MASK : 0);
	bool has_own_ramp = part->tint.source >= RAMP_MATERIAL;
	part->is_mtoon = flags & MATERIAL_MTOON && keeps_mtoon(planner->settings) && !has_own_ramp;
	if (part->is_mtoon)
		choose_mtoon(part, planner);
	else if ((flags & (MATERIAL_UNLIT | MATERIAL_MTOON)) == MATERIAL_UNLIT && !has_own_ramp)
		part->tint.source = TINT_UNLIT;
	choose_emission(part, planner);
	if (part->features & FEATURE_TEXTURE)
		use_map(part, planner, SAMPLER_image, MAP_COLOR);
}

static const struct pattern {
	uint32_t features;
	/* How many times its image repeats for each unit of surface.density; zero if it has no
	 * cells. */
	float per_cell;
} patterns[] = {
	[SURFACE_UV] = { FEATURE_UV, 0 },
	[SURFACE_GRID] = { FEATURE_TEXTURE, 1 },
	[SURFACE_STRIPES] = { FEATURE_INTENSITY, 1 },
	[SURFACE_CHECKER] = { FEATURE_INTENSITY, 0.5f },
	[SURFACE_GRADIENT] = { FEATURE_INTENSITY, 0 },
	[SURFACE_IMAGE] = { FEATURE_TEXTURE, 0 },
	[SURFACE_INTENSITY] = { FEATURE_INTENSITY, 0 },
	[SURFACE_BLEND] = { FEATURE_BLEND, 0 },
	[SURFACE_EARTH] = { FEATURE_EARTH, 0 },
};

static void transform_uv(struct uv_map *uv, const struct settings *settings, float repeats)
{
	float angle = glm_rad((float)settings->surface_rotation), cosine = cosf(angle),
	      sine = sinf(angle);
	for (int column = 0; column < 3; column++) {
		float s = uv->rows[0][column] * (float)settings->surface_scale[0];
		float t = uv->rows[1][column] * (float)settings->surface_scale[1];
		float moves = column == 2;
		uv->rows[0][column] = repeats * (cosine * s - sine * t +
						 moves * (float)settings->surface_offset[0]);
		uv->rows[1][column] = repeats * (sine * s + cosine * t +
						 moves * (float)settings->surface_offset[1]);
	}
}

static struct sampling pattern_sampling(const struct settings *settings)
{
	uint8_t wrap = (uint8_t)settings->surface_wrap, filter = (uint8_t)settings->surface_filter;
	switch (settings->surface) {
	case SURFACE_GRID: /* In a small mip level its lines would fall below the cutoff, and
			      vanish. */
		return (struct sampling){ .filter = FILTER_LINEAR };
	case SURFACE_STRIPES:
	case SURFACE_CHECKER:
		return (struct sampling){ .filter = filter };
	case SURFACE_GRADIENT:
		return SAMPLING_CLAMPED(filter);
	case SURFACE_EARTH:
		return (struct sampling){ { wrap, WRAP_CLAMP }, filter, false };
	default:
		return (struct sampling){ { wrap, wrap }, filter, false };
	}
}

static void choose_blend(struct part_plan *part, const struct settings *settings)
{
	float mix = (float)settings->surface_mix;
	vec3 weights[] = {
		[BLEND_MULTIPLY] = { 0, 1, 0 },
		[BLEND_SUBTRACT] = { 1, 0, -1 },
		[BLEND_MIX] = { 1 - mix, 0, mix },
	};
	glm_vec3_copy(weights[settings->surface_blend], part->blend_weights);
	if (settings->surface_wobble)
		part->features |= FEATURE_WOBBLE;
}

static void choose_pattern(struct part_plan *part, const struct planner *planner)
{
	const struct settings *settings = planner->settings;
	const struct pattern *pattern = &patterns[settings->surface];
	const struct image *const *images = planner->content->images;
	const struct image *first = images[IMAGE_SURFACE] ? images[IMAGE_SURFACE] : &white;
	const struct image *second = images[IMAGE_SURFACE2] ? images[IMAGE_SURFACE2] : &white;
	part->features = pattern->features;
	transform_uv(&part->uv, settings,
		     pattern->per_cell > 0 ? pattern->per_cell * (float)settings->surface_density
					   : 1);
	if (settings->surface != SURFACE_UV)
		part->textures[SAMPLER_image] =
			image_textures_want(planner->images, first, pattern_sampling(settings));
	if (part->features & (FEATURE_BLEND | FEATURE_EARTH))
		part->textures[SAMPLER_second] =
			image_textures_want(planner->images, second, pattern_sampling(settings));

	bool is_earth = settings->surface == SURFACE_EARTH;
	store_floats(is_earth ? settings->color : settings->surface_color, part->first_color);
	store_floats(settings->surface_color2, part->second_color);
	if (settings->surface == SURFACE_GRID)
		store_bytes(color_multiply(settings->color, settings->surface_color2),
			    part->tint.color);
	else if (!is_earth)
		store_bytes(settings->color, part->tint.color);
	if (is_earth && settings->earth_toon)
		part->features |= FEATURE_EARTH_RAMP;
	if (settings->surface == SURFACE_BLEND)
		choose_blend(part, settings);
	if (part->features & FEATURE_TEXTURE && first->channels % 2 == 0) {
		/* Its far side shows through the holes, and a line would run along them. */
		part->features |= FEATURE_MASK;
		part->layer = LAYER_MASKED;
		part->cutoff = 0.5f;
		part->is_double_sided = true;
		part->has_outline = false;
	}
}

bool part_surface_is_bare(const struct planner *planner)
{
	const struct model *model = planner->content->model;
	const struct model_material *first = &model->materials[model->parts[0].material];
	bool is_bare = planner->settings->surface == SURFACE_MODEL;
	for (size_t i = 0; is_bare && i < model->part_count; i++) {
		const struct model_material *material = &model->materials[model->parts[i].material];
		is_bare = model->parts[i].layout == VERTEX_UV && !material->maps[MAP_COLOR].image &&
			  memcmp(material->color, first->color, sizeof first->color) == 0;
	}
	return is_bare;
}

/* A ramp that the user has chosen is for all of the model, or a switch might change nothing. */
static enum ramp_role choose_ramp(const struct model_material *material,
				  const struct planner *planner, bool is_bare)
{
	const struct settings *settings = planner->settings;
	const struct ramp *const *ramps = planner->content->ramps;
	int own = material_ramps_find(settings->ramp_materials, material->name);
	if (own >= 0 && ramps[RAMP_MATERIAL + own])
		return (enum ramp_role)(RAMP_MATERIAL + own);
	if (settings->surface != SURFACE_MODEL)
		return RAMP_SHADING;
	if (material->flags & MATERIAL_GLASS && ramps[RAMP_GLASS])
		return RAMP_GLASS;
	if (settings->ramp_is_chosen)
		return RAMP_SHADING;
	if (material->flags & MATERIAL_METAL && ramps[RAMP_METAL])
		return RAMP_METAL;
	return is_bare && ramps[RAMP_BARE] ? RAMP_BARE : RAMP_SHADING;
}

void part_surface_choose(struct part_plan *part, const struct planner *planner, bool is_bare)
{
	part->tint = tint_white((uint8_t)choose_ramp(part->material, planner, is_bare));
	if (part->tint.source == RAMP_GLASS)
		part->tint.finish = FINISH_GLASS;
	part->uv = gpu_mesh_uv_map(part->part);
	part->is_double_sided = part->material->flags & MATERIAL_DOUBLE_SIDED;
	part->has_outline = !(part->material->flags & MATERIAL_NO_OUTLINE);
	glm_vec4_one(part->color_scale);
	glm_vec4_one(part->first_color);
	glm_vec4_one(part->second_color);
	if (planner->settings->surface == SURFACE_MODEL)
		choose_material(part, planner);
	else
		choose_pattern(part, planner);
}
