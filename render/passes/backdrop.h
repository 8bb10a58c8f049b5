/* What is behind the model: a gradient, an image or a sky. */
#pragma once

#include "render/frame.h"
#include "render/gl/retry.h"
#include "render/model/plan.h"

/* Zeroed, it is ready. */
struct backdrop_pass {
	struct gpu_mesh disc;
	struct texture gradient;
	/* What that holds. */
	uint64_t gradient_version;
	struct color gradient_tint;
	int gradient_rows;
	/* Of the gradient. */
	struct retry retry;
};

/* Asks for the programs and the image. `texture` is set to NULL if the backdrop has none. */
bool backdrop_plan(const struct planner *planner, const struct image_texture **texture,
		   struct error *error);
/* Makes all but the gradient, whose size the frame decides. What is drawn does not change. */
bool backdrop_pass_prepare(struct backdrop_pass *pass, const struct planner *planner,
			   struct error *error);
/* The frame's uploads, before anything is drawn. */
void backdrop_pass_update(struct backdrop_pass *pass, const struct frame *frame);
void backdrop_pass_draw(const struct backdrop_pass *pass, struct frame *frame,
			const struct image_texture *texture);
void backdrop_pass_finish(struct backdrop_pass *pass, struct device *device);
