/* A line has no texture, so beside a hole in a mask it would outline nothing. */
#include "import/bake/steps.h"

/* Along each edge of a triangle. */
#define MOST_STEPS 24

static size_t wrap_texel(double coordinate, int size, enum map_wrap wrap)
{
	if (wrap == WRAP_REPEAT)
		coordinate -= floor(coordinate);
	else if (wrap == WRAP_MIRROR)
		coordinate = fabs(remainder(coordinate, 2));
	double texel = coordinate * size;
	return texel > 0 ? (size_t)MIN(texel, size - 1) : 0;
}

static double texel_alpha(const struct raw_image *image, const struct material_map *map,
			  struct vector at)
{
	size_t texel = wrap_texel(at.y, image->height, map->wrap[1]) * (size_t)image->width +
		       wrap_texel(at.x, image->width, map->wrap[0]);
	return BUFFER_ITEMS(&image->pixels, uint8_t)[(texel + 1) * (size_t)image->channels - 1];
}

static int count_steps(const struct raw_image *image, const struct vector corners[3])
{
	double texels = 0;
	for (size_t i = 0; image && i < 3; i++) {
		struct vector edge = vector_subtract(corners[i], corners[(i + 1) % 3]);
		texels = fmax(texels,
			      fmax(fabs(edge.x) * image->width, fabs(edge.y) * image->height));
	}
	return (int)CLAMP(ceil(texels), 2, MOST_STEPS);
}

/* Each corner is s, t and alpha. Samples stay off the edges, which may border on a hole. */
static bool is_opaque(const struct raw_model *model, const struct model_material *material,
		      const struct vector corners[3])
{
	const struct material_map *map = &material->maps[MAP_COLOR];
	const struct raw_image *image =
		map->image ? &BUFFER_ITEMS(&model->images, struct raw_image)[map->image - 1] : NULL;
	if (image && !raw_image_has_alpha(image))
		image = NULL;
	int steps = count_steps(image, corners);
	struct vector u = vector_scale(vector_subtract(corners[1], corners[0]), 1.0 / steps);
	struct vector v = vector_scale(vector_subtract(corners[2], corners[0]), 1.0 / steps);
	for (int i = 0; i < steps; i++)
		for (int j = 0; i + j < steps; j++) {
			struct vector at =
				vector_add(corners[0], vector_add(vector_scale(u, i + 1.0 / 3),
								  vector_scale(v, j + 1.0 / 3)));
			double alpha = at.z * material->color[3] / 255;
			if ((image ? alpha * texel_alpha(image, map, at) / 255 : alpha) + 0.5 <
			    material->alpha_cutoff)
				return false;
		}
	return true;
}

bool mask_is_solid(const struct raw_model *model, const struct raw_mesh *mesh,
		   const struct raw_vertex *const sources[3])
{
	const struct model_material *material = raw_model_material(model, mesh->material);
	if (material->flags & MATERIAL_BLENDED)
		return false;
	if (!(material->flags & MATERIAL_MASKED))
		return true;
	struct vector corners[3];
	for (size_t i = 0; i < 3; i++)
		corners[i] =
			(struct vector){ sources[i]->uv[0], sources[i]->uv[1],
					 mesh->has_color && !mesh->has_uv ? sources[i]->color[3]
									  : 255 };
	return is_opaque(model, material, corners);
}
