#include <assimp/material.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "import/readers/assimp/conversion.h"

/* What Assimp gives a material that states no colour. */
#define ASSIMP_GREY 0.6f
#define CUT_OUT_ALPHA 128

/* Borrowed from the material, where a string follows its 32-bit length. NULL if it is empty. */
static const char *text_of(const struct aiMaterial *material, const char *key, unsigned type,
			   unsigned index)
{
	const struct aiMaterialProperty *property;
	if (aiGetMaterialProperty(material, key, type, index, &property) != aiReturn_SUCCESS ||
	    property->mType != aiPTI_String || property->mDataLength <= sizeof(uint32_t) + 1)
		return NULL;
	return property->mData + sizeof(uint32_t);
}

static const char *name_of(const struct aiMaterial *material)
{
	const char *name = text_of(material, AI_MATKEY_NAME);
	return name ? name : "";
}

static bool is_grey(const float color[3], float level)
{
	return color[0] == level && color[1] == level && color[2] == level;
}

static void read_color(const struct aiMaterial *material, const char *key, unsigned type,
		       unsigned index, float out[3])
{
	struct aiColor4D color;
	if (aiGetMaterialColor(material, key, type, index, &color) == aiReturn_SUCCESS)
		memcpy(out, (float[]){ color.r, color.g, color.b }, 3 * sizeof *out);
}

static uint8_t wrap_of(int mode)
{
	return mode == aiTextureMapMode_Wrap	 ? WRAP_REPEAT
	       : mode == aiTextureMapMode_Mirror ? WRAP_MIRROR
						 : WRAP_CLAMP;
}

static struct surface_map read_map(const struct aiMaterial *material, enum aiTextureType type)
{
	struct aiUVTransform transform = { .mScaling = { 1, 1 } };
	int set = 0, modes[2] = { aiTextureMapMode_Wrap, aiTextureMapMode_Wrap };
	aiGetMaterialUVTransform(material, AI_MATKEY_UVTRANSFORM(type, 0), &transform);
	aiGetMaterialIntegerArray(material, AI_MATKEY_UVWSRC(type, 0), &set, NULL);
	aiGetMaterialIntegerArray(material, AI_MATKEY_MAPPINGMODE_U(type, 0), &modes[0], NULL);
	aiGetMaterialIntegerArray(material, AI_MATKEY_MAPPINGMODE_V(type, 0), &modes[1], NULL);
	return (struct surface_map){
		.file = text_of(material, AI_MATKEY_TEXTURE(type, 0)),
		.uv_set = set > 0 && set < AI_MAX_NUMBER_OF_TEXTURECOORDS ? (uint32_t)set : 0,
		.offset = { transform.mTranslation.x, transform.mTranslation.y },
		.scale = { transform.mScaling.x, transform.mScaling.y },
		.radians = transform.mRotation,
		.wrap = { wrap_of(modes[0]), wrap_of(modes[1]) },
	};
}

static struct raw_surface read_surface(const struct aiMaterial *material)
{
	struct raw_surface surface = SURFACE_WHITE;
	bool is_physical = aiGetMaterialTextureCount(material, aiTextureType_DIFFUSE) == 0;
	surface.maps[SURFACE_COLOR] =
		read_map(material, is_physical ? aiTextureType_BASE_COLOR : aiTextureType_DIFFUSE);
	surface.maps[SURFACE_OPACITY] = read_map(material, aiTextureType_OPACITY);
	surface.maps[SURFACE_EMISSION] = read_map(material, aiTextureType_EMISSIVE);
	const char *name = name_of(material);
	if (strcmp(name, AI_DEFAULT_MATERIAL_NAME) == 0 || strcmp(name, "%%%DEFAULT") == 0)
		return surface;
	read_color(material, AI_MATKEY_COLOR_DIFFUSE, surface.color);
	read_color(material, AI_MATKEY_BASE_COLOR, surface.color);
	read_color(material, AI_MATKEY_COLOR_EMISSIVE, surface.emission);
	aiGetMaterialFloatArray(material, AI_MATKEY_OPACITY, &surface.opacity, NULL);
	if (is_grey(surface.color, ASSIMP_GREY))
		memcpy(surface.color, SURFACE_WHITE.color, sizeof surface.color);
	return surface;
}

static struct raw_surface surface_of(const struct conversion *conversion, const struct mtl *mtl,
				     const struct aiMaterial *material)
{
	if (conversion->files->format == MODEL_STL)
		return SURFACE_WHITE;
	if (conversion->files->format != MODEL_OBJ)
		return read_surface(material);
	uint32_t index = names_find(&mtl->names, name_of(material));
	return index == UINT32_MAX ? SURFACE_WHITE
				   : BUFFER_ITEMS(&mtl->surfaces, struct raw_surface)[index];
}

/* Of the maps, the one that decides the vertices' one set of coordinates. */
static struct surface_map leading_map(const struct raw_surface *surface)
{
	for (size_t use = 0; use < SURFACE_MAP_COUNT; use++)
		if (surface->maps[use].file)
			return surface->maps[use];
	return (struct surface_map){ .scale = { 1, 1 } };
}

static struct material_map map_of(struct texture texture, const struct raw_surface *surface)
{
	struct surface_map lead = leading_map(surface);
	return texture.image ? (struct material_map){ .image = texture.image,
						      .wrap = { lead.wrap[0], lead.wrap[1] } }
			     : (struct material_map){ 0 };
}

/* Alpha that nothing asks for counts only as a cut-out, as games keep gloss in that channel. */
static void set_coverage(struct conversion *conversion, const struct raw_surface *surface,
			 enum texture_alpha alpha, struct model_material *material)
{
	bool has_mask = surface->maps[SURFACE_OPACITY].file != NULL;
	material->color[3] = conversion_byte(surface->opacity);
	if (material->color[3] == 0 && !has_mask)
		conversion_warn(conversion,
				"material \"%s\" is wholly clear, which exporters also write for "
				"solid, so it is drawn solid; delete what should not be seen",
				material->name);
	if (material->color[3] == 0)
		material->color[3] = 255;
	if (material->color[3] < 255 || (has_mask && alpha == ALPHA_GRADED)) {
		material->flags |= MATERIAL_BLENDED;
	} else if (alpha == ALPHA_CUT_OUT) {
		material->flags |= MATERIAL_MASKED;
		material->alpha_cutoff = CUT_OUT_ALPHA;
	}
}

static void set_color(struct conversion *conversion, const struct raw_surface *surface,
		      struct model_material *material)
{
	const char *file = surface->maps[SURFACE_COLOR].file;
	struct texture texture = convert_texture(conversion, surface->library, file,
						 surface->maps[SURFACE_OPACITY].file);
	material->maps[MAP_COLOR] = map_of(texture, surface);
	/* Only OBJ multiplies the two, and there some exporters write black beside a texture. */
	bool replaced = file && (is_grey(surface->color, 0) ||
				 (texture.image && conversion->files->format != MODEL_OBJ));
	for (size_t i = 0; i < 3; i++)
		material->color[i] = replaced ? 255 : conversion_byte(surface->color[i]);
	set_coverage(conversion, surface, texture.alpha, material);
}

static void set_emission(struct conversion *conversion, const struct raw_surface *surface,
			 struct model_material *material)
{
	const char *file = surface->maps[SURFACE_EMISSION].file;
	struct texture texture = convert_texture(conversion, surface->library, file, NULL);
	material->maps[MAP_EMISSION] = map_of(texture, surface);
	/* Without its map, the colour would flood the surface. */
	for (size_t i = 0; i < 3 && (texture.image || !file); i++)
		material->emission[i] = file && is_grey(surface->emission, 0)
						? 255
						: conversion_byte(surface->emission[i]);
}

/* Reads the materials that meshes use. Those without texture coordinates lose their maps. */
static void read_surfaces(struct conversion *conversion, const struct mtl *mtl,
			  struct raw_surface *surfaces, bool *has_uv)
{
	const struct aiScene *from = conversion->from;
	for (unsigned i = 0; i < from->mNumMeshes; i++) {
		unsigned index = from->mMeshes[i]->mMaterialIndex;
		surfaces[index] = surface_of(conversion, mtl, from->mMaterials[index]);
		surfaces[index].is_used = true;
		has_uv[index] |= from->mMeshes[i]->mTextureCoords[0] != NULL;
	}
	for (unsigned i = 0; i < from->mNumMaterials; i++) {
		if (has_uv[i] || !leading_map(&surfaces[i]).file)
			continue;
		conversion_warn(conversion,
				"material \"%s\" has a texture but no texture coordinates; export "
				"the model with UVs",
				name_of(from->mMaterials[i]));
		if (surfaces[i].maps[SURFACE_EMISSION].file)
			memset(surfaces[i].emission, 0, sizeof surfaces[i].emission);
		memset(surfaces[i].maps, 0, sizeof surfaces[i].maps);
	}
}

static size_t count_textures(const struct raw_surface *surfaces, uint32_t count)
{
	struct names files = { 0 };
	for (uint32_t i = 0; i < count * SURFACE_MAP_COUNT; i++) {
		const char *file = surfaces[i / SURFACE_MAP_COUNT].maps[i % SURFACE_MAP_COUNT].file;
		if (file)
			names_add(&files, file, i);
	}
	names_sort(&files);
	size_t distinct = 0;
	for (uint32_t i = 0; i < count * SURFACE_MAP_COUNT; i++) {
		const char *file = surfaces[i / SURFACE_MAP_COUNT].maps[i % SURFACE_MAP_COUNT].file;
		distinct += file && names_find(&files, file) == i;
	}
	buffer_finish(&files.entries);
	return distinct;
}

static void add_materials(struct conversion *conversion, const struct raw_surface *surfaces)
{
	conversion->texture_count = count_textures(surfaces, conversion->from->mNumMaterials);
	for (unsigned i = 0; i < conversion->from->mNumMaterials; i++) {
		struct model_material material = { 0 };
		struct surface_map mapping = leading_map(&surfaces[i]);
		text_make_printable(material.name, sizeof material.name,
				    name_of(conversion->from->mMaterials[i]));
		/*
		 * An unused one, as Assimp's default often is, stays clear. No used one is, so
		 * none is merged into it and loses its name.
		 */
		if (surfaces[i].is_used) {
			set_color(conversion, &surfaces[i], &material);
			set_emission(conversion, &surfaces[i], &material);
		}
		buffer_append(&conversion->scene->model.materials, &material, sizeof material);
		buffer_append(&conversion->mappings, &mapping, sizeof mapping);
	}
}

bool convert_materials(struct conversion *conversion)
{
	const struct model_files *files = conversion->files;
	const struct raw_model *model = &conversion->scene->model;
	/* A copy, as reading textures moves the list. */
	struct buffer sources = { 0 };
	struct mtl mtl = { 0 };
	bool ready = buffer_append(&sources, files->sources.data, files->sources.size);
	for (size_t i = 1; ready && i < BUFFER_COUNT(&files->contents, struct buffer); i++)
		mtl_read(&mtl, BUFFER_ITEMS(&sources, struct source)[i].name,
			 BUFFER_ITEMS(&files->contents, struct buffer)[i].data);
	struct raw_surface *surfaces =
		calloc(conversion->from->mNumMaterials + 1, sizeof *surfaces);
	bool *has_uv = calloc(conversion->from->mNumMaterials + 1, sizeof *has_uv);
	ready = ready && surfaces && has_uv && !mtl.surfaces.failed && names_sort(&mtl.names);
	if (ready) {
		read_surfaces(conversion, &mtl, surfaces, has_uv);
		add_materials(conversion, surfaces);
	}
	free(surfaces);
	free(has_uv);
	mtl_finish(&mtl);
	buffer_finish(&sources);
	return (ready && !model->materials.failed && !model->images.failed &&
		!conversion->mappings.failed) ||
	       error_no_memory(conversion->error);
}
