#include "import/readers/gltf/material.h"

#include <string.h>

#include "base/text.h"
#include "import/readers/gltf/color.h"

/* What is left of clear glass, so that its shape and tint still show. */
#define GLASS_OPACITY 0.3f

/* Velvet is often a dark base under a bright sheen, and would be near black without some of it. */
#define SHEEN_SHARE 0.6f

/* glTF's defaults are a metal of roughness 1, which most files that say nothing do not mean. */
#define ROUGHEST_METAL 0.65f
#define METAL_MAP_SIDE 256
/* Each is decoded for itself, so their number bounds the time. */
#define MOST_METAL_MAPS 64

struct material_memo {
	bool is_read;
	struct raw_material raw;
	/* Indices in the scene, plus one. */
	uint32_t variants[VARIANT_COUNT];
};

static void read_color(struct gltf *gltf, const json_t *json, struct raw_material *raw)
{
	const json_t *glossy = gltf_extension(json, "KHR_materials_pbrSpecularGlossiness");
	const json_t *source = glossy ? glossy : json_object_get(json, "pbrMetallicRoughness");
	float color[4] = { 1, 1, 1, 1 };
	gltf_numbers(gltf, source, glossy ? "diffuseFactor" : "baseColorFactor", color, 4);
	const json_t *sheen = gltf_extension(json, "KHR_materials_sheen");
	float added[3] = { 0 };
	if (!json_object_get(sheen, "sheenColorTexture"))
		gltf_numbers(gltf, sheen, "sheenColorFactor", added, 3);
	for (int channel = 0; channel < 3; channel++)
		color[channel] += SHEEN_SHARE * added[channel] * (1 - color[channel]);
	display_from_linear(color, raw->material.color);
	raw->material.color[3] = byte_from_fraction(color[3]);
	raw->uses[MAP_COLOR] = gltf_texture_use(
		gltf, json_object_get(source, glossy ? "diffuseTexture" : "baseColorTexture"));
}

static void read_emission(struct gltf *gltf, const json_t *json, struct raw_material *raw)
{
	float color[3] = { 0 };
	gltf_numbers(gltf, json, "emissiveFactor", color, 3);
	float strength =
		gltf_number(gltf, gltf_extension(json, "VRMC_materials_hdr_emissiveMultiplier"),
			    "emissiveMultiplier", 1);
	strength = gltf_number(gltf, gltf_extension(json, "KHR_materials_emissive_strength"),
			       "emissiveStrength", strength);
	display_from_emission(color, strength, raw->material.emission);
	raw->uses[MAP_EMISSION] = gltf_texture_use(gltf, json_object_get(json, "emissiveTexture"));
}

static void read_coverage(struct gltf *gltf, const json_t *json, struct model_material *material)
{
	static const char *const modes[] = { "OPAQUE", "MASK", "BLEND" };
	static const uint32_t flags[] = { 0, MATERIAL_MASKED, MATERIAL_BLENDED };
	material->flags |= flags[gltf_choice(gltf, json, "alphaMode", modes, LENGTH(modes))];
	float cutoff = gltf_number(gltf, json, "alphaCutoff", 0.5f);
	material->alpha_cutoff = alpha_cutoff_from(cutoff);
	/* No alpha reaches a cutoff above 1. */
	if (cutoff > 1 && material->flags & MATERIAL_MASKED)
		material->color[3] = 0;
	if (gltf_flag(json, "doubleSided"))
		material->flags |= MATERIAL_DOUBLE_SIDED;
}

static void read_glass(struct gltf *gltf, const json_t *json, struct model_material *material)
{
	const json_t *glass = gltf_extension(json, "KHR_materials_transmission");
	float clearness = gltf_number(gltf, glass, "transmissionFactor", 0);
	if (clearness <= 0 || material->flags & (MATERIAL_MASKED | MATERIAL_UNLIT))
		return;
	if (json_object_get(glass, "transmissionTexture")) {
		gltf_warn(gltf, "glass that a texture marks out is drawn solid; give the glass its "
				"own material");
		return;
	}
	float alpha = material->flags & MATERIAL_BLENDED ? (float)material->color[3] / 255 : 1;
	material->color[3] =
		byte_from_fraction(alpha * (1 - fminf(clearness, 1) * (1 - GLASS_OPACITY)));
	material->flags |= MATERIAL_BLENDED | MATERIAL_GLASS;
	/* The colour that white light takes on inside it. */
	float tint[3] = { 1, 1, 1 };
	uint8_t display[3];
	gltf_numbers(gltf, gltf_extension(json, "KHR_materials_volume"), "attenuationColor", tint,
		     3);
	display_from_linear(tint, display);
	for (int channel = 0; channel < 3; channel++)
		material->color[channel] =
			(uint8_t)(material->color[channel] * display[channel] / 255);
}

static bool is_polished_metal(float metalness, float roughness)
{
	return metalness > 0.5f && roughness < ROUGHEST_METAL;
}

static void read_metal(struct gltf *gltf, const json_t *json, struct raw_material *raw)
{
	const json_t *source = json_object_get(json, "pbrMetallicRoughness");
	raw->metalness = gltf_number(gltf, source, "metallicFactor", 1);
	raw->roughness = gltf_number(gltf, source, "roughnessFactor", 1);
	raw->metal_use =
		gltf_texture_use(gltf, json_object_get(source, "metallicRoughnessTexture"));
	if (!is_polished_metal(raw->metalness, 0) ||
	    raw->material.flags & (MATERIAL_UNLIT | MATERIAL_MTOON | MATERIAL_GLASS) ||
	    gltf_extension(json, "KHR_materials_pbrSpecularGlossiness"))
		raw->metal_use.texture = RAW_NONE;
	else if (raw->metal_use.texture == RAW_NONE &&
		 is_polished_metal(raw->metalness, raw->roughness))
		raw->material.flags |= MATERIAL_METAL;
}

static void drop_emission(struct raw_material *raw)
{
	memset(raw->material.emission, 0, sizeof raw->material.emission);
	raw->uses[MAP_EMISSION].texture = RAW_NONE;
}

/* The first map decides the vertices' one set of coordinates. NULL if there is none. */
static const struct texture_use *leading_use(const struct raw_material *raw)
{
	for (size_t use = 0; use < MAP_COUNT; use++)
		if (raw->uses[use].texture != RAW_NONE)
			return &raw->uses[use];
	return NULL;
}

static bool strays(const struct texture_use *use, const struct texture_use *lead)
{
	if (use->texture == RAW_NONE)
		return false;
	bool differs = use->mapping.set != lead->mapping.set;
	for (size_t i = 0; i < 6; i++)
		differs |= fabsf(use->mapping.matrix[i / 3][i % 3] -
				 lead->mapping.matrix[i / 3][i % 3]) > 1e-5f;
	return differs;
}

static void share_coordinates(struct gltf *gltf, struct raw_material *raw)
{
	const struct texture_use *lead = leading_use(raw);
	if (strays(&raw->uses[MAP_SHADE], lead)) {
		raw->uses[MAP_SHADE] = *lead;
		gltf_warn(gltf,
			  "material \"%s\" is shaded with its colour texture; give its shade "
			  "texture the same UV map and transform",
			  raw->material.name);
	}
	if (strays(&raw->uses[MAP_EMISSION], lead)) {
		drop_emission(raw);
		gltf_warn(gltf,
			  "material \"%s\" does not glow; give its emission texture the UV map and "
			  "transform of its colour",
			  raw->material.name);
	}
}

static void read_material(struct gltf *gltf, uint32_t index, struct raw_material *raw)
{
	const json_t *json = gltf_item(gltf, GLTF_MATERIAL, index);
	struct model_material *material = &raw->material;
	text_make_printable(material->name, sizeof material->name, gltf_text(json, "name"));
	material->flags = gltf_extension(json, "KHR_materials_unlit") ? MATERIAL_UNLIT : 0;
	raw->uses[MAP_SHADE].texture = RAW_NONE;
	read_color(gltf, json, raw);
	read_emission(gltf, json, raw);
	read_coverage(gltf, json, material);
	read_glass(gltf, json, material);
	gltf_read_mtoon(gltf, json, raw);
	gltf_read_vrm0_material(gltf, index, raw);
	if (!(material->flags & (MATERIAL_MASKED | MATERIAL_BLENDED)))
		material->color[3] = 255;
	if (material->flags & MATERIAL_UNLIT ||
	    !(material->emission[0] | material->emission[1] | material->emission[2]))
		drop_emission(raw);
	share_coordinates(gltf, raw);
	read_metal(gltf, json, raw);
}

static struct material_memo *recall(struct gltf *gltf, uint32_t index)
{
	struct material_memo *memo = gltf_memo(gltf, GLTF_MATERIAL, index, sizeof *memo);
	if (memo && !memo->is_read) {
		memo->is_read = true;
		read_material(gltf, index, &memo->raw);
	}
	return memo;
}

struct material_needs gltf_material_needs(struct gltf *gltf, uint32_t index)
{
	const struct material_memo *memo = recall(gltf, index);
	const struct texture_use *lead = memo ? leading_use(&memo->raw) : NULL;
	return (struct material_needs){
		.mapping = lead ? lead->mapping : UV_IDENTITY,
		.is_textured = lead != NULL,
		.ignores_vertex_colors = memo && memo->raw.material.flags & MATERIAL_MTOON,
	};
}

static struct model_material realise(struct gltf *gltf, struct raw_material raw, unsigned variant)
{
	struct model_material *material = &raw.material;
	for (size_t use = 0; use < MAP_COUNT; use++) {
		if (raw.uses[use].texture == RAW_NONE)
			continue;
		struct material_map map = { 0 };
		if (!(variant & VARIANT_UNTEXTURED))
			map = gltf_texture_map(gltf, raw.uses[use].texture);
		if (map.image)
			material->maps[use] = map;
		else if (use == MAP_EMISSION)
			drop_emission(&raw);
	}
	if (variant & VARIANT_WIRE)
		material->flags = (material->flags & (MATERIAL_MASKED | MATERIAL_BLENDED)) |
				  MATERIAL_UNLIT | MATERIAL_NO_OUTLINE;
	return *material;
}

/* The texture's blue is metalness, and its green roughness. */
static void add_metal_map(struct gltf *gltf, const struct raw_material *raw, uint32_t material)
{
	const struct texture_use *lead = leading_use(raw), identity = { .mapping = UV_IDENTITY };
	struct buffer *maps = &gltf->scene->model.metal_maps;
	struct raw_image source = { 0 };
	if (raw->metal_use.texture == RAW_NONE ||
	    strays(&raw->metal_use, lead ? lead : &identity) ||
	    BUFFER_COUNT(maps, struct raw_metal_map) == MOST_METAL_MAPS ||
	    !gltf_decode_data(gltf, raw->metal_use.texture, METAL_MAP_SIDE, &source))
		return;
	struct raw_metal_map map = { .material = material };
	uint8_t *metal = raw_image_init(&map.image, source.width, source.height, 1);
	bool is_grey = source.channels < 3;
	for (int i = 0; metal && i < source.width * source.height; i++) {
		const uint8_t *texel = raw_image_pixel(&source, i % source.width, i / source.width);
		metal[i] = is_polished_metal(raw->metalness * (float)texel[is_grey ? 0 : 2] / 255,
					     raw->roughness * (float)texel[is_grey ? 0 : 1] / 255)
				   ? 255
				   : 0;
	}
	if (!metal || !buffer_append(maps, &map, sizeof map))
		raw_image_finish(&map.image);
	raw_image_finish(&source);
}

uint32_t gltf_material(struct gltf *gltf, uint32_t index, unsigned variant)
{
	struct buffer *materials = &gltf->scene->model.materials;
	struct material_memo *memo = recall(gltf, index);
	if (memo && !memo->variants[variant]) {
		struct model_material *added = gltf_extend(gltf, materials, sizeof *added);
		if (added)
			*added = realise(gltf, memo->raw, variant);
		memo->variants[variant] = (uint32_t)BUFFER_COUNT(materials, struct model_material);
		if (added && variant == 0)
			add_metal_map(gltf, &memo->raw, memo->variants[variant] - 1);
	}
	return gltf->failed ? 0 : memo->variants[variant] - 1;
}
