/* Snow, sparks and stars: points that the vertex shader moves, so that a frame uploads nothing. */
#pragma once

#include "render/frame.h"
#include "render/gl/ramp_textures.h"
#include "render/model/plan.h"

/* Zeroed, it is ready. */
struct sprite_pass {
	GLuint seeds;
	struct tinted_ramp ramp;
};

/* What is drawn does not change. A frame must first call plain_ramp_update on `ramp`. */
bool sprite_pass_prepare(struct sprite_pass *pass, const struct planner *planner,
			 struct error *error);
void sprite_pass_draw(const struct sprite_pass *pass, struct frame *frame,
		      const struct texture *texture);
/* Draws from the bound buffer, with the program in use. */
void sprite_points_draw(struct device *device, int count);
void sprite_pass_finish(struct sprite_pass *pass, struct device *device);
