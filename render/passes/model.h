/* Draws the model. */
#pragma once

#include "render/gl/ramp_textures.h"
#include "render/lines/lines.h"
#include "render/model/hatching.h"
#include "render/model/lighting.h"
#include "render/model/plan.h"
#include "render/model/pose_stream.h"
#include "render/passes/shadow_map.h"

/* Zeroed, it has no model. */
struct model_pass {
	const struct model *model;
	struct gpu_mesh surface;
	/* Uploaded only while the model's folds are shaded. */
	GLuint occlusion;
	struct lines lines;
	struct pose_stream pose;
	struct model_plan plan;
	struct ramp_textures ramps;
	struct tinted_ramp pulse;
	struct accents accents;
	struct hatching hatching;
	struct shadow_map shadow_map;
};

/* Takes over the plan, and borrows the model. On failure the pass draws what it drew before. */
bool model_pass_prepare(struct model_pass *pass, const struct planner *planner,
			struct model_plan *plan, struct error *error);
void model_pass_finish(struct model_pass *pass, struct device *device);

/* The frame's uploads, before anything is drawn. */
void model_pass_update(struct model_pass *pass, struct device *device, const struct scene *scene);
/* A pass of its own, before the frame's, if the model shades itself. */
void model_pass_draw_shadow_map(struct model_pass *pass, struct frame *frame);
/* All that writes depth: it goes first, so that the backdrop is shaded only where it shows. */
void model_pass_draw_solid(struct model_pass *pass, struct frame *frame);
/* Lines, and then the parts that are seen through. */
void model_pass_draw_blended(struct model_pass *pass, struct frame *frame);
