/* Draws the shadow that the model casts on the floor. */
#pragma once

#include "render/frame.h"
#include "render/model/plan.h"

/* NULL stands for no shadow, and may be passed to all of these. */
struct floor_shadow;

/* Asks for the program. */
bool floor_shadow_plan(const struct planner *planner, struct error *error);
/*
 * Sets `next` to what the planned scene needs: `current` if that will do, a new one, or NULL. It
 * borrows the model.
 */
bool floor_shadow_prepare(struct floor_shadow *current, const struct planner *planner,
			  struct floor_shadow **next, struct error *error);
void floor_shadow_destroy(struct floor_shadow *shadow);

/* The frame's uploads, before anything is drawn. `size` is the canvas's, in pixels. */
void floor_shadow_update(struct floor_shadow *shadow, const struct frame *frame,
			 const struct posed_vertex *pose, const vec2 size);
/* After the backdrop. It leaves a depth that is behind all else which is drawn. */
void floor_shadow_draw(const struct floor_shadow *shadow, struct frame *frame);
