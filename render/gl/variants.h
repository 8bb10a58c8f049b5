/* Every shader program that rampd can ask for. A feature is a variant, never a branch on a uniform.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each is a macro of the same name in the shaders. */
/* clang-format off */
#define SHADER_FEATURES(X) \
	X(PER_PIXEL) X(ACCENTS) X(REFLECT) X(VERTEX_COLOR) \
	X(TEXTURE) X(MASK) X(EMISSION) X(SHADE_MAP) \
	X(UV) X(INTENSITY) X(BLEND) X(WOBBLE) X(EARTH) X(EARTH_RAMP) \
	X(OCCLUSION) X(SHADOW_MAP) X(HATCH) \
	X(GRADIENT_MAP) X(COVERAGE) X(FISHEYE)
/* clang-format on */

enum feature_index {
#define X(name) FEATURE_INDEX_##name,
	SHADER_FEATURES(X)
#undef X
	FEATURE_COUNT
};

enum feature {
#define X(name) FEATURE_##name = 1 << FEATURE_INDEX_##name,
	SHADER_FEATURES(X)
#undef X
};

/* These replace the model's own colours. */
#define FEATURES_OF_PATTERNS (FEATURE_UV | FEATURE_INTENSITY | FEATURE_BLEND | FEATURE_EARTH)
#define FEATURES_WITH_UV (FEATURE_TEXTURE | FEATURES_OF_PATTERNS)

#define VARIANT_MAX_TEXTURES 4

enum shader {
	SHADER_SURFACE,
	SHADER_DEPTH,
	SHADER_OUTLINE,
	SHADER_IMAGE,
	SHADER_SKY,
	SHADER_SPRITES,
	SHADER_SHADOW,
	SHADER_COUNT
};

struct variant {
	enum shader shader;
	uint32_t features;
};

struct shader_description {
	const char *name;
	/* Stems of files in shaders/. */
	const char *vertex, *fragment;
	/* Those that it may have. */
	uint32_t features;
};

extern const struct shader_description shader_table[SHADER_COUNT];
extern const char *const feature_names[FEATURE_COUNT];

/* Only listed variants are ever compiled, so a test that walks the list misses none. */
bool variant_is_listed(struct variant variant);
/* Steps through the list, whose first entry is the zeroed variant. False after the last. */
bool variant_next(struct variant *variant);
/* Such as "surface+PER_PIXEL". */
void variant_name(struct variant variant, char *name, size_t size);
