#include "scene/asset/model.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "scene/asset/asset.h"

_Static_assert(sizeof(struct vertex) == 16 && sizeof(struct model_part) == 60 &&
		       sizeof(struct model_material) == 120,
	       "the layout is the same on every CPU");

/* NULL if the section is not a whole number of items. */
static const void *find(const struct model *model, enum section_tag tag, size_t item_size,
			size_t *count)
{
	struct asset_section section;
	if (!asset_find(&model->asset, tag, item_size, &section))
		return NULL;
	*count = section.count;
	return section.items;
}

static bool find_sections(struct model *model)
{
	size_t info_count = 0;
#define FIND(field, tag, count) (model->field = find(model, tag, sizeof *model->field, count))
	return FIND(info, SECTION_MODEL_INFO, &info_count) && info_count == 1 &&
	       FIND(parts, SECTION_PARTS, &model->part_count) &&
	       FIND(materials, SECTION_MATERIALS, &model->material_count) &&
	       FIND(vertices, SECTION_VERTICES, &model->vertex_count) &&
	       FIND(indices, SECTION_INDICES, &model->index_count);
#undef FIND
}

static bool range_is_valid(const struct model_range *range, size_t vertex_count,
			   const uint16_t *indices, size_t index_count)
{
	if (range->vertex_count > MODEL_PART_MAX_VERTICES || range->index_count % 3 != 0 ||
	    (uint64_t)range->first_vertex + range->vertex_count > vertex_count ||
	    (uint64_t)range->first_index + range->index_count > index_count)
		return false;
	for (size_t i = 0; i < range->index_count; i++)
		if (indices[range->first_index + i] >= range->vertex_count)
			return false;
	return true;
}

static bool parts_are_valid(const struct model *model)
{
	/* Parts share no triangles, which also keeps this check linear in the asset's size. */
	uint64_t indices = 0;
	for (size_t i = 0; i < model->part_count; i++) {
		const struct model_part *part = &model->parts[i];
		indices += part->surface.index_count;
		if (part->material >= model->material_count ||
		    part->layout >= VERTEX_LAYOUT_COUNT || part->surface.index_count == 0 ||
		    indices > model->index_count ||
		    !range_is_valid(&part->surface, model->vertex_count, model->indices,
				    model->index_count))
			return false;
	}
	return model->part_count > 0;
}

static bool poses_are_valid(const struct model *model)
{
	for (const struct model_part *part = model->parts; part < model->parts + model->part_count;
	     part++)
		if (part->is_animated && ((uint64_t)part->first_posed + part->surface.vertex_count >
						  model->posed_count ||
					  model->posed_count == 0))
			return false;
	return true;
}

static bool maps_are_valid(const struct model *model, const struct material_map *maps)
{
	const struct image *images = BUFFER_ITEMS(&model->images, struct image);
	for (const struct material_map *map = maps; map < maps + MAP_COUNT; map++)
		if (map->image > BUFFER_COUNT(&model->images, struct image) ||
		    (map->image && images[map->image - 1].faces != 1) ||
		    MAX(map->wrap[0], map->wrap[1]) >= WRAP_COUNT || map->filter >= FILTER_COUNT)
			return false;
	return true;
}

static bool materials_are_valid(const struct model *model)
{
	for (size_t i = 0; i < model->material_count; i++) {
		const struct model_material *material = &model->materials[i];
		size_t length = strnlen(material->name, sizeof material->name);
		if (length == sizeof material->name || !utf8_is_valid(material->name, length) ||
		    material->flags & ~(uint32_t)MATERIAL_KNOWN_FLAGS ||
		    !maps_are_valid(model, material->maps))
			return false;
	}
	return true;
}

/* The name of what is damaged, or NULL. */
static const char *find_damage(struct model *model)
{
	if (!find_sections(model))
		return "sections";
	if (!bounds_are_valid(model->info))
		return "bounds";
	if (!parts_are_valid(model))
		return "parts";
	if (!materials_are_valid(model))
		return "materials";
	size_t count = 0;
	model->occlusion = find(model, SECTION_OCCLUSION, 1, &count);
	if (count == 0)
		model->occlusion = NULL;
	else if (count != model->vertex_count)
		return "occlusion";
	if (!animation_find(&model->asset, &model->animation))
		return "animation";
	model->posed_count = model->animation.vertex_count;
	if (!poses_are_valid(model))
		return "poses";
	if (!edges_find(model))
		return "edges";
	model->warnings = asset_warnings(&model->asset);
	return model->warnings ? NULL : "warnings";
}

struct model *model_create(struct buffer *asset, struct error *error)
{
	struct model *model = calloc(1, sizeof *model);
	if (!model) {
		buffer_finish(asset);
		error_no_memory(error);
		return NULL;
	}
	model->asset = *asset;
	*asset = (struct buffer){ 0 };
	if (asset_check(&model->asset, ASSET_MODEL, error) &&
	    images_find(&model->asset, &model->images, error)) {
		const char *damage = find_damage(model);
		if (!damage)
			return model;
		error_set(error, ERROR_BAD_FILE, "the baked model has damaged %s", damage);
	}
	model_destroy(model);
	return NULL;
}

void model_destroy(struct model *model)
{
	if (!model)
		return;
	buffer_finish(&model->asset);
	buffer_finish(&model->images);
	free(model);
}
