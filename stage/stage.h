/* What is on show, and the renderer that draws it. It outlives any one GL context. */
#pragma once

#include "control/store/store.h"
#include "platform/display/display.h"
#include "render/renderer.h"
#include "stage/loader/content.h"

/* Zeroed, it is ready for stage_load. */
struct stage {
	struct scene scene;
	struct content_set content;
	/* The store's. */
	const char *library;
	/* NULL while there is no context. */
	struct renderer *renderer;
	/* Of the last context. Make one before loading, so that the content is baked to fit it. */
	enum gpu_family family;
	/* Of the last screen; zero before the first. */
	int width, height;
	/* See render_target. */
	bool is_only_frame;
};

struct profile stage_profile(const struct stage *stage, const struct settings *settings);
struct venue stage_venue(const struct stage *stage, const struct settings *settings);

/*
 * Loads what the store names, blocking. Unless `strict`, what fails is replaced by a stand-in and
 * logged, so that there is always a picture; a fault on the command line is never passed over.
 * What `content` already holds is kept if it is what is named.
 */
bool stage_load(struct stage *stage, const struct store *store, struct importer *importer,
		bool strict, struct error *error);
/* Starts the scene's clock, and prepares the renderer if there is one. */
bool stage_start(struct stage *stage, const struct store *store, uint64_t now_usec,
		 struct error *error);
/* The context must have ended. */
void stage_finish(struct stage *stage);

/* All or nothing. On success `content`, which must be loaded, is exchanged with what was on show.
 */
bool stage_change(struct stage *stage, const struct settings *settings, struct content_set *content,
		  uint64_t now_usec, struct error *error);

bool stage_context_ready(struct stage *stage, struct error *error);
void stage_context_ending(struct stage *stage);
struct render_target stage_target(const struct display_frame *frame);
/* Returns the target, for reading pixels back. */
struct render_target stage_draw(struct stage *stage, const struct display_frame *frame,
				uint64_t time_usec);
