#include "render/lines/shade_colors.h"

#include <stdlib.h>

/* Blurred this far, an image gives the colour of a region rather than of a speck. */
#define SAMPLED_SIDE 64

static int wrap_texel(float at, int side, enum map_wrap wrap)
{
	float mirrored = 1 - fabsf(at - 2 * floorf(at / 2) - 1);
	at = wrap == WRAP_REPEAT   ? at - floorf(at)
	     : wrap == WRAP_MIRROR ? mirrored
				   : glm_clamp_zo(at);
	return MIN((int)(at * (float)side), side - 1);
}

static void sample(const struct image_texture *texture, const vec2 at, vec3 color)
{
	int level = 0;
	while (MAX(texture->image.width, texture->image.height) >> level > SAMPLED_SIDE)
		level++;
	struct image image = image_level(&texture->image, 0, level);
	int x = wrap_texel(at[0], image.width, texture->sampling.wrap[0]);
	int y = wrap_texel(at[1], image.height, texture->sampling.wrap[1]);
	const uint8_t *bytes = image.texels + (y * image.width + x) * image.channels;
	for (int channel = 0; channel < 3; channel++)
		color[channel] = (float)bytes[image.channels > 2 ? channel : 0] / 255;
}

static void blend_with_second(const struct part_plan *part, const vec2 at, vec3 color)
{
	const float *weights = part->blend_weights;
	vec3 second;
	sample(part->textures[SAMPLER_second], at, second);
	for (int i = 0; i < 3; i++)
		color[i] = glm_clamp_zo(color[i] * (weights[0] + weights[1] * second[i]) +
					weights[2] * second[i]);
}

/* As in surface.frag, before any light. */
static void pattern_at(const struct part_plan *part, const struct vertex *vertex, vec3 color)
{
	const int16_t *uv = gpu_mesh_has_uv(part->part) ? vertex->uv : vertex->position;
	vec2 at;
	for (int axis = 0; axis < 2; axis++) {
		const float *row = part->uv.rows[axis];
		at[axis] = row[0] * (float)uv[0] + row[1] * (float)uv[1] + row[2];
	}
	if (part->features & FEATURE_WOBBLE)
		at[1] += 0.25f * sinf(2 * GLM_PIf * at[0]);
	if (part->features & FEATURE_UV)
		glm_vec3_copy((vec3){ glm_clamp_zo(at[0]), glm_clamp_zo(at[1]), 0 }, color);
	if (part->textures[SAMPLER_image])
		sample(part->textures[SAMPLER_image], at, color);
	if (part->features & FEATURE_BLEND && part->textures[SAMPLER_second])
		blend_with_second(part, at, color);
	for (int i = 0; i < 3; i++)
		if (part->features & FEATURE_INTENSITY)
			color[i] = glm_lerp(part->first_color[i], part->second_color[i], color[i]);
		else if (part->features & FEATURE_EARTH)
			color[i] *= part->first_color[i];
}

static void color_at(const struct part_plan *part, const struct vertex *vertex, float shade,
		     uint8_t bytes[4])
{
	vec3 color = GLM_VEC3_ONE_INIT;
	pattern_at(part, vertex, color);
	bool is_painted = part->features & FEATURE_VERTEX_COLOR && part->part->layout != VERTEX_UV;
	const uint8_t *paint =
		part->part->layout == VERTEX_COLOR ? vertex->color : vertex->narrow.color;
	for (int channel = 0; channel < 3; channel++) {
		float value = color[channel] * (is_painted ? (float)paint[channel] / 255 : 1);
		bytes[channel] = (uint8_t)lroundf(shade * value * part->color_scale[channel] *
						  (float)part->tint.color[channel]);
	}
	bytes[3] = 255;
}

void *shade_colors_create(const struct model_plan *plan, const struct model *model, float shade)
{
	uint8_t(*colors)[4] = calloc(model->vertex_count, sizeof *colors);
	for (size_t i = 0; colors && i < plan->part_count; i++) {
		const struct part_plan *part = &plan->parts[i];
		uint32_t first = part->part->surface.first_vertex;
		uint32_t count = part->has_outline ? part->part->surface.vertex_count : 0;
		for (uint32_t at = first; at < first + count; at++)
			color_at(part, &model->vertices[at], shade, colors[at]);
	}
	return colors;
}
