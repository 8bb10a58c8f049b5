#include "render/gl/variants.h"

#include <stdio.h>

#include "base/macros.h"

const struct shader_description shader_table[SHADER_COUNT] = {
	[SHADER_SURFACE] = { "surface", "surface", "surface", FEATURE_GRADIENT_MAP - 1 },
	[SHADER_DEPTH] = { "depth", "depth", "depth", FEATURE_TEXTURE },
	[SHADER_OUTLINE] = { "outline", "outline", "outline", 0 },
	[SHADER_IMAGE] = { "image", "quad", "image", FEATURE_GRADIENT_MAP | FEATURE_COVERAGE },
	[SHADER_SKY] = { "sky", "sky", "sky", FEATURE_FISHEYE },
	[SHADER_SPRITES] = { "sprites", "sprites", "sprites", 0 },
	[SHADER_SHADOW] = { "shadow", "shadow", "shadow", 0 },
};

const char *const feature_names[FEATURE_COUNT] = {
#define X(name) #name,
	SHADER_FEATURES(X)
#undef X
};

#define OTHER_SURFACES(feature) ((FEATURES_WITH_UV | FEATURE_VERTEX_COLOR) & ~(uint32_t)(feature))

static const struct rule {
	uint32_t feature, needs, excludes;
} rules[] = {
	{ FEATURE_MASK, .needs = FEATURE_TEXTURE },
	{ FEATURE_EMISSION, .needs = FEATURE_TEXTURE },
	{ FEATURE_SHADE_MAP, .needs = FEATURE_TEXTURE,
	  .excludes = FEATURE_REFLECT | FEATURE_ACCENTS },
	{ FEATURE_UV, .excludes = OTHER_SURFACES(FEATURE_UV) },
	{ FEATURE_INTENSITY, .excludes = OTHER_SURFACES(FEATURE_INTENSITY) },
	{ FEATURE_BLEND, .excludes = OTHER_SURFACES(FEATURE_BLEND) },
	{ FEATURE_WOBBLE, .needs = FEATURE_BLEND },
	{ FEATURE_EARTH, .needs = FEATURE_PER_PIXEL, .excludes = OTHER_SURFACES(FEATURE_EARTH) },
	{ FEATURE_EARTH_RAMP, .needs = FEATURE_EARTH },
	/* These three build on each other, and are for a model's own surface, to keep the list
	   short. */
	{ FEATURE_OCCLUSION, .excludes = FEATURES_OF_PATTERNS | FEATURE_REFLECT },
	{ FEATURE_SHADOW_MAP, .needs = FEATURE_OCCLUSION | FEATURE_PER_PIXEL },
	{ FEATURE_HATCH, .needs = FEATURE_OCCLUSION | FEATURE_PER_PIXEL,
	  .excludes = FEATURE_ACCENTS | FEATURE_SHADE_MAP },
	{ FEATURE_COVERAGE, .excludes = FEATURE_GRADIENT_MAP },
};

static int count_textures(uint32_t features)
{
	uint32_t one = FEATURE_ACCENTS | FEATURE_REFLECT | FEATURE_TEXTURE | FEATURE_EMISSION |
		       FEATURE_SHADE_MAP | FEATURE_INTENSITY | FEATURE_EARTH | FEATURE_EARTH_RAMP |
		       FEATURE_SHADOW_MAP | FEATURE_HATCH;
	/* One is the ramp, or else the earth's other map. */
	return 1 + __builtin_popcount(features & one) + (features & FEATURE_BLEND ? 2 : 0);
}

bool variant_is_listed(struct variant variant)
{
	if (count_textures(variant.features) > VARIANT_MAX_TEXTURES)
		return false;
	for (const struct rule *rule = rules; rule < rules + LENGTH(rules); rule++)
		if (variant.features & rule->feature &&
		    (~variant.features & rule->needs || variant.features & rule->excludes))
			return false;
	return !(variant.features & ~shader_table[variant.shader].features);
}

bool variant_next(struct variant *variant)
{
	do {
		/* Counts through the subsets of the shader's features, and wraps to none. */
		uint32_t all = shader_table[variant->shader].features;
		variant->features = (variant->features - all) & all;
		if (variant->features == 0 && ++variant->shader == SHADER_COUNT)
			return false;
	} while (!variant_is_listed(*variant));
	return true;
}

void variant_name(struct variant variant, char *name, size_t size)
{
	size_t used = (size_t)snprintf(name, size, "%s", shader_table[variant.shader].name);
	for (unsigned i = 0; i < FEATURE_COUNT && used < size; i++)
		if (variant.features & 1u << i)
			used += (size_t)snprintf(name + used, size - used, "+%s", feature_names[i]);
}
