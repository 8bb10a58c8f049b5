/* Compiled shader variants, kept for the life of the context. */
#pragma once

#include <GLES2/gl2.h>

#include "base/error.h"
#include "render/gl/variants.h"
#include "scene/profile.h"

/* By their names in the shaders. */
#define SHADER_ATTRIBUTES(X) X(position) X(normal) X(color) X(uv) X(occlusion)
#define SHADER_SAMPLERS(X) X(ramp) X(image) X(second) X(glow) X(sky) X(accents) X(depths) X(hatch)
/* clang-format off */
#define SHADER_UNIFORMS(X) \
	X(clip_from_model) X(uv_from_vertex) X(color_scale) \
	X(normal_unpack) X(frame_from_model) X(ramp_from_normal) X(frame_light) X(one_half) X(eye) \
	X(highlight_axes) X(highlight_step) X(rim_bias) X(rim_step) \
	X(fold_depth) X(map_from_model) X(map_steps) X(hatch_scale) X(hatch_edge) X(hatch_color) \
	X(first_color) X(second_color) X(glow_color) X(blend_weights) X(cutoff) \
	X(sky_from_model) X(reflection) X(half_field) \
	X(sprite_motion) X(sprite_state) X(image_from_point) \
	X(shadow_edge) X(shadow_fade)
/* clang-format on */

/* Each is its own location. */
enum attribute {
#define X(name) ATTRIBUTE_##name,
	SHADER_ATTRIBUTES(X)
#undef X
	ATTRIBUTE_COUNT
};

enum sampler {
#define X(name) SAMPLER_##name,
	SHADER_SAMPLERS(X)
#undef X
	SAMPLER_COUNT
};

struct program {
	struct variant variant;
	enum precision precision;
	GLuint name;
	/* Locations; -1 where the variant has no such uniform. */
	struct {
#define X(name) GLint name;
		SHADER_UNIFORMS(X)
#undef X
	} uniforms;
	struct {
		GLint location, unit;
	} samplers[SAMPLER_COUNT];
	struct program *next;
};

/* Zeroed, it is empty and ready. */
struct programs {
	struct program *first;
	unsigned compiled;
	/* Of those that are asked for from now on. */
	enum precision precision;
};

/* Compiles the variant the first time that it is asked for. Valid until programs_finish. */
struct program *programs_get(struct programs *programs, struct variant variant,
			     struct error *error);
void programs_finish(struct programs *programs);
