/* What is on show, and the renderer that draws it. It outlives any one GL context. */
#pragma once

#include "platform/display/display.h"
#include "render/renderer.h"
#include "stage/slot.h"

/* Zeroed, it is empty. */
struct stage {
	struct scene scene;
	struct slot slots[SLOT_COUNT];
	/* Set by its owner. NULL until one has been made. */
	struct display *display;
	/* NULL while there is no context. */
	struct renderer *renderer;
	/* Of the last context and the last screen; zero before the first. */
	struct output output;
	/* Every change counts as made at time zero. */
	bool is_offscreen;
	/* See render_target. */
	bool is_only_frame;
};

/* What a change would put on the stage. Zeroed, it replaces nothing. */
struct slot_plan {
	struct slot slots[SLOT_COUNT];
	bool replaces[SLOT_COUNT];
};

/* The context must have ended. */
void stage_finish(struct stage *stage);
/* What content is to be fitted to now. */
struct output stage_output(const struct stage *stage);
struct display_choice display_choice_from(const struct settings *settings);

void slot_plan_finish(struct slot_plan *plan);
/* What the scene would have. Borrowed from the stage and the plan. */
struct scene_content stage_preview(const struct stage *stage, const struct slot_plan *plan);
/*
 * All or nothing. On success the plan's slots are exchanged with those that they replace.
 * `settings` is NULL if they are those on show.
 */
bool stage_show(struct stage *stage, const struct settings *settings, struct slot_plan *plan,
		struct error *error);

bool stage_context_ready(struct stage *stage, struct error *error);
void stage_context_ending(struct stage *stage);
struct render_target stage_target(const struct display_frame *frame);
/* Returns the target, for reading pixels back. */
struct render_target stage_draw(struct stage *stage, const struct display_frame *frame,
				uint64_t time_usec);
