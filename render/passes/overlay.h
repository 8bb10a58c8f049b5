/* The caption and the logo. They go on last, at the target's own size, so that they stay sharp. */
#pragma once

#include "render/frame.h"
#include "render/model/plan.h"

/* Each is NULL if there is none. */
struct overlay {
	const struct image_texture *caption, *logo;
};

/* Asks for the programs and the images. */
bool overlay_plan(struct overlay *overlay, const struct planner *planner, struct error *error);
/* What a caption above or below leaves for the model. */
struct area overlay_room(const struct overlay *overlay, const struct screen *screen,
			 const struct settings *settings);
void overlay_draw(const struct overlay *overlay, struct frame *frame);
