#include "import/readers/gltf/material.h"

#include <string.h>

#include "base/text.h"
#include "import/readers/gltf/color.h"

/* What is left of clear glass, so that its shape and tint still show. */
#define GLASS_OPACITY 0.3f

/* Velvet is often a dark base under a bright sheen, and would be near black without some of it. */
#define SHEEN_SHARE 0.6f

struct material_memo {
	bool is_read;
	struct material_draft draft;
	/* Indices in the scene, plus one. */
	uint32_t variants[VARIANT_COUNT];
};

static void add_sheen(struct gltf *gltf, const json_t *json, float color[3])
{
	const json_t *sheen = gltf_extension(json, "KHR_materials_sheen");
	float added[3] = { 0 };
	if (!json_object_get(sheen, "sheenColorTexture"))
		gltf_numbers(gltf, sheen, "sheenColorFactor", added, 3);
	for (int channel = 0; channel < 3; channel++)
		color[channel] += SHEEN_SHARE * added[channel] * (1 - color[channel]);
}

static void read_color(struct gltf *gltf, const json_t *json, struct material_draft *draft)
{
	const json_t *glossy = gltf_extension(json, "KHR_materials_pbrSpecularGlossiness");
	const json_t *source = glossy ? glossy : json_object_get(json, "pbrMetallicRoughness");
	float color[4] = { 1, 1, 1, 1 };
	gltf_numbers(gltf, source, glossy ? "diffuseFactor" : "baseColorFactor", color, 4);
	add_sheen(gltf, json, color);
	display_from_linear(color, draft->material.color);
	draft->material.color[3] = byte_from_fraction(color[3]);
	draft->uses[MAP_COLOR] = gltf_texture_use(
		gltf, json_object_get(source, glossy ? "diffuseTexture" : "baseColorTexture"));
}

static void read_emission(struct gltf *gltf, const json_t *json, struct material_draft *draft)
{
	float color[3] = { 0 };
	gltf_numbers(gltf, json, "emissiveFactor", color, 3);
	float strength =
		gltf_number(gltf, gltf_extension(json, "VRMC_materials_hdr_emissiveMultiplier"),
			    "emissiveMultiplier", 1);
	strength = gltf_number(gltf, gltf_extension(json, "KHR_materials_emissive_strength"),
			       "emissiveStrength", strength);
	display_from_emission(color, strength, draft->material.emission);
	draft->uses[MAP_EMISSION] =
		gltf_texture_use(gltf, json_object_get(json, "emissiveTexture"));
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
	material->flags |= MATERIAL_BLENDED;
}

static void drop_emission(struct material_draft *draft)
{
	memset(draft->material.emission, 0, sizeof draft->material.emission);
	draft->uses[MAP_EMISSION].texture = RAW_NONE;
}

/* The first map decides the vertices' one set of coordinates. NULL if there is none. */
static const struct texture_use *leading_use(const struct material_draft *draft)
{
	for (size_t use = 0; use < MAP_COUNT; use++)
		if (draft->uses[use].texture != RAW_NONE)
			return &draft->uses[use];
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

static void share_coordinates(struct gltf *gltf, struct material_draft *draft)
{
	const struct texture_use *lead = leading_use(draft);
	if (strays(&draft->uses[MAP_SHADE], lead)) {
		draft->uses[MAP_SHADE] = *lead;
		gltf_warn(gltf,
			  "material \"%s\" is shaded with its colour texture; give its shade "
			  "texture the same UV map and transform",
			  draft->material.name);
	}
	if (strays(&draft->uses[MAP_EMISSION], lead)) {
		drop_emission(draft);
		gltf_warn(gltf,
			  "material \"%s\" does not glow; give its emission texture the UV map and "
			  "transform of its colour",
			  draft->material.name);
	}
}

static void read_draft(struct gltf *gltf, uint32_t index, struct material_draft *draft)
{
	const json_t *json = gltf_item(gltf, GLTF_MATERIAL, index);
	struct model_material *material = &draft->material;
	text_make_printable(material->name, sizeof material->name, gltf_text(json, "name"));
	material->flags = gltf_extension(json, "KHR_materials_unlit") ? MATERIAL_UNLIT : 0;
	draft->uses[MAP_SHADE].texture = RAW_NONE;
	read_color(gltf, json, draft);
	read_emission(gltf, json, draft);
	read_coverage(gltf, json, material);
	read_glass(gltf, json, material);
	gltf_read_mtoon(gltf, json, draft);
	gltf_read_vrm0_material(gltf, index, draft);
	if (!(material->flags & (MATERIAL_MASKED | MATERIAL_BLENDED)))
		material->color[3] = 255;
	if (material->flags & MATERIAL_UNLIT ||
	    !(material->emission[0] | material->emission[1] | material->emission[2]))
		drop_emission(draft);
	share_coordinates(gltf, draft);
}

static struct material_memo *recall(struct gltf *gltf, uint32_t index)
{
	struct material_memo *memo = gltf_memo(gltf, GLTF_MATERIAL, index, sizeof *memo);
	if (memo && !memo->is_read) {
		memo->is_read = true;
		read_draft(gltf, index, &memo->draft);
	}
	return memo;
}

struct material_needs gltf_material_needs(struct gltf *gltf, uint32_t index)
{
	const struct material_memo *memo = recall(gltf, index);
	const struct texture_use *lead = memo ? leading_use(&memo->draft) : NULL;
	return (struct material_needs){
		.mapping = lead ? lead->mapping : UV_IDENTITY,
		.is_textured = lead != NULL,
		.ignores_vertex_colors = memo && memo->draft.material.flags & MATERIAL_MTOON,
	};
}

static struct model_material realise(struct gltf *gltf, struct material_draft draft,
				     unsigned variant)
{
	struct model_material *material = &draft.material;
	for (size_t use = 0; use < MAP_COUNT; use++) {
		if (draft.uses[use].texture == RAW_NONE)
			continue;
		struct material_map map = { 0 };
		if (!(variant & VARIANT_UNTEXTURED))
			map = gltf_texture_map(gltf, draft.uses[use].texture);
		if (map.image)
			material->maps[use] = map;
		else if (use == MAP_EMISSION)
			drop_emission(&draft);
	}
	if (variant & VARIANT_WIRE)
		material->flags = (material->flags & (MATERIAL_MASKED | MATERIAL_BLENDED)) |
				  MATERIAL_UNLIT | MATERIAL_NO_OUTLINE;
	return *material;
}

uint32_t gltf_material(struct gltf *gltf, uint32_t index, unsigned variant)
{
	struct buffer *materials = &gltf->scene->model.materials;
	struct material_memo *memo = recall(gltf, index);
	if (memo && !memo->variants[variant]) {
		struct model_material *added = gltf_extend(gltf, materials, sizeof *added);
		if (added)
			*added = realise(gltf, memo->draft, variant);
		memo->variants[variant] = (uint32_t)BUFFER_COUNT(materials, struct model_material);
	}
	return gltf->failed ? 0 : memo->variants[variant] - 1;
}
