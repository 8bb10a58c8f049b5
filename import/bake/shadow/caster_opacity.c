/* The shadow has one darkness and no texture, so a triangle casts whole or not at all. */
#include <math.h>

#include "import/bake/shadow/caster_steps.h"

/* Along each edge of a triangle. */
#define STEPS 4

static size_t wrap_texel(double at, int size, enum map_wrap wrap)
{
	double wrapped = wrap == WRAP_REPEAT   ? at - floor(at)
			 : wrap == WRAP_MIRROR ? fabs(remainder(at, 2))
					       : at;
	return (size_t)CLAMP(wrapped * size, 0, size - 1);
}

/* From 0 to 255, at the point that has these weights of the corners. */
static double sample_alpha(const struct model *model, const struct model_part *part,
			   const uint16_t indices[3], const double weights[3])
{
	const struct model_material *material = &model->materials[part->material];
	const struct material_map *map = &material->maps[MAP_COLOR];
	double uv[2] = { 0 }, alpha = 0;
	for (size_t i = 0; i < 3; i++) {
		const struct vertex *corner =
			&model->vertices[part->surface.first_vertex + indices[i]];
		alpha += weights[i] * (part->layout == VERTEX_COLOR ? corner->color[3] : 255);
		for (size_t axis = 0; part->layout != VERTEX_COLOR && axis < 2; axis++)
			uv[axis] += weights[i] * corner->uv[axis] / MODEL_UNIT;
	}
	alpha *= material->color[3] / 255.0;
	const struct image *image =
		map->image ? BUFFER_ITEMS(&model->images, struct image) + map->image - 1 : NULL;
	if (!image || image->channels % 2)
		return alpha;
	for (size_t axis = 0; axis < 2; axis++)
		uv[axis] = (part->uv_offset[axis] + part->uv_scale[axis] * uv[axis]) / 65536;
	size_t texel = wrap_texel(uv[1], image->height, map->wrap[1]) * (size_t)image->width +
		       wrap_texel(uv[0], image->width, map->wrap[0]);
	return alpha * image->texels[(texel + 1) * (size_t)image->channels - 1] / 255;
}

bool caster_blocks_light(const struct model *model, const struct model_part *part,
			 const uint16_t indices[3])
{
	const struct model_material *material = &model->materials[part->material];
	if (!(material->flags & (MATERIAL_MASKED | MATERIAL_BLENDED)))
		return true;
	double cutoff = material->flags & MATERIAL_MASKED ? material->alpha_cutoff : 128;
	int balance = 0;
	for (int i = 0; i < STEPS; i++)
		for (int j = 0; i + j < STEPS; j++) {
			double u = (i + 1.0 / 3) / STEPS, v = (j + 1.0 / 3) / STEPS;
			double alpha =
				sample_alpha(model, part, indices, (double[]){ 1 - u - v, u, v });
			balance += alpha + 0.5 >= cutoff ? 1 : -1;
		}
	return balance >= 0;
}
