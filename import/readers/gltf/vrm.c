/* MToon as VRM 1 states it, and VRM 0's Unity materials as UniVRM migrates them to that. */
#include <string.h>

#include "import/readers/gltf/color.h"
#include "import/readers/gltf/material.h"

#define FIXED_ONE 65536
#define COVERAGE_FLAGS (MATERIAL_MASKED | MATERIAL_BLENDED)

/* Both versions number them so. */
enum outline_mode {
	OUTLINE_NONE,
	OUTLINE_IN_WORLD,
	OUTLINE_ON_SCREEN
};

static int32_t to_fixed(float value, float low, float high)
{
	return (int32_t)lrintf(CLAMP(value, low, high) * FIXED_ONE);
}

static void set_shading(struct model_material *material, float shift, float toony)
{
	/* An MToon material is marked unlit only for viewers that do not know it. */
	material->flags = (material->flags & ~(uint32_t)MATERIAL_UNLIT) | MATERIAL_MTOON;
	material->mtoon.shift = to_fixed(shift, -2, 2);
	material->mtoon.toony = to_fixed(toony, 0, 1);
	material->mtoon.shade[3] = material->mtoon.outline_color[3] = 255;
}

static void set_outline(struct model_material *material, enum outline_mode mode, float width)
{
	if (mode != OUTLINE_NONE)
		material->mtoon.outline_width =
			(uint32_t)to_fixed(width, 0, mode == OUTLINE_ON_SCREEN ? 1 : INT16_MAX);
	if (material->mtoon.outline_width == 0)
		material->flags |= MATERIAL_NO_OUTLINE;
	else if (mode == OUTLINE_ON_SCREEN)
		material->flags |= MATERIAL_OUTLINE_ON_SCREEN;
}

static void warn_of_scrolling(struct gltf *gltf, const json_t *json, const char *const speeds[3])
{
	for (size_t i = 0; i < 3; i++)
		if (gltf_number(gltf, json, speeds[i], 0) != 0)
			gltf_warn(gltf, "MToon's scrolling and turning textures stand still");
}

void gltf_read_mtoon(struct gltf *gltf, const json_t *material, struct raw_material *raw)
{
	static const char *const modes[] = { "none", "worldCoordinates", "screenCoordinates" };
	static const char *const speeds[] = { "uvAnimationScrollXSpeedFactor",
					      "uvAnimationScrollYSpeedFactor",
					      "uvAnimationRotationSpeedFactor" };
	const json_t *json = gltf_extension(material, "VRMC_materials_mtoon");
	if (!json)
		return;
	float shade[3] = { 0 }, outline[3] = { 0 };
	gltf_numbers(gltf, json, "shadeColorFactor", shade, 3);
	gltf_numbers(gltf, json, "outlineColorFactor", outline, 3);
	display_from_linear(shade, raw->material.mtoon.shade);
	display_from_linear(outline, raw->material.mtoon.outline_color);
	raw->uses[MAP_SHADE] =
		gltf_texture_use(gltf, json_object_get(json, "shadeMultiplyTexture"));
	set_shading(&raw->material, gltf_number(gltf, json, "shadingShiftFactor", 0),
		    gltf_number(gltf, json, "shadingToonyFactor", 0.9f));
	set_outline(&raw->material,
		    gltf_choice(gltf, json, "outlineWidthMode", modes, LENGTH(modes)),
		    gltf_number(gltf, json, "outlineWidthFactor", 0));
	warn_of_scrolling(gltf, json, speeds);
}

struct unity_material {
	const json_t *floats, *vectors, *textures;
};

/* Unity keeps these as display values already. */
static void read_unity_color(struct gltf *gltf, const struct unity_material *unity, const char *key,
			     uint8_t out[4], size_t channels)
{
	float color[4];
	if (gltf_numbers(gltf, unity->vectors, key, color, channels))
		for (size_t i = 0; i < channels; i++)
			out[i] = byte_from_fraction(color[i]);
}

/* Every map takes the main one's offset and scale, which Unity counts from the bottom. */
static struct texture_use read_unity_texture(struct gltf *gltf, const struct unity_material *unity,
					     const char *key)
{
	float place[4] = { 0, 0, 1, 1 };
	gltf_numbers(gltf, unity->vectors, "_MainTex", place, 4);
	return (struct texture_use){
		.texture = gltf_optional(gltf, unity->textures, key, GLTF_TEXTURE),
		.mapping.matrix = { { place[2], 0, place[0] },
				    { 0, place[3], 1 - place[1] - place[3] } },
	};
}

static void read_unity_surface(struct gltf *gltf, const struct unity_material *unity,
			       struct raw_material *raw)
{
	struct texture_use main_use = read_unity_texture(gltf, unity, "_MainTex");
	if (main_use.texture != RAW_NONE)
		raw->uses[MAP_COLOR] = main_use;
	read_unity_color(gltf, unity, "_Color", raw->material.color, 4);
	raw->material.alpha_cutoff =
		alpha_cutoff_from(gltf_number(gltf, unity->floats, "_Cutoff", 0.5f));
}

/* A mode that is not stated stays as the glTF material has it. */
static void read_unity_modes(struct gltf *gltf, const json_t *floats, uint32_t *flags)
{
	static const uint32_t coverage[] = { 0, MATERIAL_MASKED, MATERIAL_BLENDED,
					     MATERIAL_BLENDED };
	const uint32_t cull_back = 2;
	uint32_t blend = gltf_whole(gltf, floats, "_BlendMode", RAW_NONE);
	uint32_t cull = gltf_whole(gltf, floats, "_CullMode", RAW_NONE);
	if (blend < LENGTH(coverage))
		*flags = (*flags & ~(uint32_t)COVERAGE_FLAGS) | coverage[blend];
	if (cull <= cull_back)
		*flags = (*flags & ~(uint32_t)MATERIAL_DOUBLE_SIDED) |
			 (cull == cull_back ? 0 : MATERIAL_DOUBLE_SIDED);
}

static void read_unity_shading(struct gltf *gltf, const struct unity_material *unity,
			       struct raw_material *raw)
{
	/* VRM 0 gives the range of n.l over which shade turns to light; VRM 1, its middle and
	 * margin. */
	float low = gltf_number(gltf, unity->floats, "_ShadeShift", 0);
	float toony = gltf_number(gltf, unity->floats, "_ShadeToony", 0.9f);
	low = CLAMP(low, -1, 1);
	float high = 1 + (low - 1) * CLAMP(toony, 0, 1);
	set_shading(&raw->material, -(low + high) / 2, 1 - (high - low) / 2);
	memset(raw->material.mtoon.shade, 255, sizeof raw->material.mtoon.shade);
	read_unity_color(gltf, unity, "_ShadeColor", raw->material.mtoon.shade, 3);
	raw->uses[MAP_SHADE] = read_unity_texture(gltf, unity, "_ShadeTexture");
	if (raw->uses[MAP_SHADE].texture == RAW_NONE)
		raw->uses[MAP_SHADE] = raw->uses[MAP_COLOR];
	float emission[3] = { 0 };
	gltf_numbers(gltf, unity->vectors, "_EmissionColor", emission, 3);
	display_from_emission(emission, 1, raw->material.emission);
	raw->uses[MAP_EMISSION] = read_unity_texture(gltf, unity, "_EmissionMap");
}

static void read_unity_outline(struct gltf *gltf, const struct unity_material *unity,
			       struct model_material *material)
{
	/* Centimetres, or hundredths of half the screen's height. */
	static const float units[] = { [OUTLINE_IN_WORLD] = 0.01f, [OUTLINE_ON_SCREEN] = 0.005f };
	uint32_t mode = gltf_whole(gltf, unity->floats, "_OutlineWidthMode", OUTLINE_NONE);
	mode = mode < LENGTH(units) ? mode : OUTLINE_NONE;
	set_outline(material, mode,
		    gltf_number(gltf, unity->floats, "_OutlineWidth", 0) * units[mode]);
	read_unity_color(gltf, unity, "_OutlineColor", material->mtoon.outline_color, 3);
}

void gltf_read_vrm0_material(struct gltf *gltf, uint32_t index, struct raw_material *raw)
{
	static const char *const speeds[] = { "_UvAnimScrollX", "_UvAnimScrollY",
					      "_UvAnimRotation" };
	static const struct {
		const char *shader;
		uint32_t coverage;
	} unlit[] = {
		{ "VRM/UnlitTexture", 0 },
		{ "VRM/UnlitCutout", MATERIAL_MASKED },
		{ "VRM/UnlitTransparent", MATERIAL_BLENDED },
		{ "VRM/UnlitTransparentZWrite", MATERIAL_BLENDED },
	};
	const json_t *json = json_array_get(
		json_object_get(gltf_extension(gltf->root, "VRM"), "materialProperties"), index);
	const char *shader = gltf_text(json, "shader");
	struct unity_material unity = { json_object_get(json, "floatProperties"),
					json_object_get(json, "vectorProperties"),
					json_object_get(json, "textureProperties") };
	uint32_t *flags = &raw->material.flags;
	for (size_t i = 0; i < LENGTH(unlit); i++) {
		if (strcmp(shader, unlit[i].shader) != 0)
			continue;
		read_unity_surface(gltf, &unity, raw);
		*flags = (*flags & MATERIAL_DOUBLE_SIDED) | MATERIAL_UNLIT | unlit[i].coverage;
	}
	if (strcmp(shader, "VRM/MToon") != 0)
		return;
	read_unity_surface(gltf, &unity, raw);
	read_unity_modes(gltf, unity.floats, flags);
	read_unity_shading(gltf, &unity, raw);
	read_unity_outline(gltf, &unity, &raw->material);
	warn_of_scrolling(gltf, unity.floats, speeds);
}
