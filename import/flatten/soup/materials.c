/* Takes away the differences between groups that would cost a draw and show nothing. */
#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

#include "import/flatten/soup/soup.h"

/* For each material, the first that differs from it only in name. NULL if memory ran out. */
static uint32_t *find_equals(const struct buffer *materials)
{
	size_t count = BUFFER_COUNT(materials, struct model_material);
	struct model_material *nameless = malloc(materials->size);
	uint32_t *equals = calloc(2 * count, sizeof *equals);
	if (!nameless || !equals) {
		free(nameless);
		free(equals);
		return NULL;
	}
	memcpy(nameless, materials->data, materials->size);
	for (size_t i = 0; i < count; i++)
		memset(nameless[i].name, 0, sizeof nameless[i].name);
	meshopt_generateVertexRemap(equals, NULL, count, nameless, count, sizeof *nameless);
	uint32_t *first_of_kind = equals + count;
	for (size_t i = count; i-- > 0;)
		first_of_kind[equals[i]] = (uint32_t)i;
	for (size_t i = 0; i < count; i++)
		equals[i] = first_of_kind[equals[i]];
	free(nameless);
	return equals;
}

static bool has_maps(const struct model_material *material)
{
	for (size_t i = 0; i < MAP_COUNT; i++)
		if (material->maps[i].image)
			return true;
	return false;
}

/* True if the group's alpha matters and has no room in its vertices. */
static bool trim_attributes(struct soup *soup, struct soup_group *group,
			    const struct model_material *material)
{
	struct raw_vertex *corners = soup_corner(soup, group->first_corner);
	bool tinted = false, translucent = false;
	for (size_t i = 0; group->has_color && i < group->corner_count; i++) {
		const uint8_t *color = corners[i].color;
		tinted |= (color[0] & color[1] & color[2]) != 255;
		translucent |= color[3] != 255 && material_is_see_through(material);
	}
	group->has_color = tinted || translucent;
	group->has_uv &= has_maps(material) || !group->has_color;
	/* What is not used must not keep vertices from being welded. */
	for (size_t i = 0; i < group->corner_count; i++) {
		if (!group->has_color)
			memset(corners[i].color, 255, sizeof corners[i].color);
		if (!group->has_uv)
			memset(corners[i].uv, 0, sizeof corners[i].uv);
	}
	return translucent && group->has_uv;
}

/* Mip levels are weighted by alpha, which would blank what an opaque material shows. */
static bool drop_unused_alpha(struct raw_model *model)
{
	size_t count = BUFFER_COUNT(&model->images, struct raw_image);
	bool *needed = calloc(count + 1, sizeof *needed);
	if (!needed)
		return false;
	for (size_t i = 0; i < BUFFER_COUNT(&model->materials, struct model_material); i++) {
		const struct model_material *material = raw_model_material(model, i);
		if (material->maps[MAP_COLOR].image <= count)
			needed[material->maps[MAP_COLOR].image] |=
				material_is_see_through(material);
	}
	for (size_t i = 0; i < count; i++)
		if (!needed[i + 1])
			raw_image_drop_alpha(&BUFFER_ITEMS(&model->images, struct raw_image)[i]);
	free(needed);
	return true;
}

bool soup_merge_materials(struct soup *soup, struct raw_model *model)
{
	uint32_t *equals = find_equals(&model->materials);
	if (!equals)
		return false;
	const struct model_material *lost_alpha = NULL;
	for (size_t i = 0; i < soup_group_count(soup); i++) {
		struct soup_group *group = soup_group(soup, i);
		const struct model_material *material = raw_model_material(model, group->material);
		if (trim_attributes(soup, group, material))
			lost_alpha = material;
		group->material = equals[group->material];
	}
	if (lost_alpha)
		buffer_printf(&model->warnings,
			      "the alpha of vertex colours is not drawn with a texture, as in "
			      "material '%s'; bake it into the texture\n",
			      lost_alpha->name);
	free(equals);
	return drop_unused_alpha(model);
}
