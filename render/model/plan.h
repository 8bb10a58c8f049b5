/* How each part of a model is drawn under given settings. Decided for each change, not each frame.
 */
#pragma once

#include "render/gl/gpu_mesh.h"
#include "render/gl/image_textures.h"
#include "scene/ramp/tint.h"
#include "scene/scene.h"

/* What a plan is made from, and where it asks for its programs and textures. */
struct planner {
	struct device *device;
	struct image_textures *images;
	const struct settings *settings;
	const struct scene_content *content;
};

/* In the order of drawing. `discard` costs early depth, so masked parts come after opaque ones. */
enum part_layer {
	LAYER_OPAQUE,
	LAYER_MASKED,
	LAYER_BLENDED,
	LAYER_COUNT
};

struct part_plan {
	const struct model_part *part;
	const struct model_material *material;
	struct program *program;
	/* Draws it into the shadow map. NULL if it casts no shadow there. */
	struct program *caster;
	uint32_t features;
	enum part_layer layer;
	bool is_double_sided, has_outline;
	/* It has MToon's own ramp and outline. */
	bool is_mtoon;
	struct tint tint;
	/* Into the plan's tints. */
	size_t tint_index;
	/* NULL where the variant has no such sampler, and for the ramp. */
	const struct image_texture *textures[SAMPLER_COUNT];
	struct uv_map uv;
	/* The uniforms of these names. */
	vec4 color_scale, first_color, second_color;
	vec3 glow_color;
	/* Images a and b blend to a (x + y b) + z b. */
	vec3 blend_weights;
	float cutoff, fold_depth;
	/* For the sorting of blended parts: its middle, and how far that was in the last frame. */
	vec3 centre;
	float distance;
};

/* Zeroed, it is empty. */
struct model_plan {
	/* By layer. */
	struct part_plan *parts;
	size_t part_count, per_pixel_count;
	struct buffer tints; /* struct tint */
	/* Those of all its parts together. */
	uint32_t features;
	/* The model is all one colour. */
	bool is_bare;
	/* NULL if there is no outline. */
	struct program *outline;
};

/* Compiles every program that the plan needs, and asks for every image. */
bool model_plan_init(struct model_plan *plan, const struct planner *planner, struct error *error);
void model_plan_finish(struct model_plan *plan);
