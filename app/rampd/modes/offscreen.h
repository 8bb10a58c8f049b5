/* A stage on a headless display, drawn on demand: what the modes that run no daemon share. */
#pragma once

#include "app/rampd/options.h"
#include "stage/stage.h"

struct offscreen {
	sd_event *loop;
	struct importer *importer;
	struct display *display;
	struct stage stage;
	struct render_target target;
	uint64_t time_usec;
};

/* The scene starts at time zero. Anything that cannot be loaded is an error. */
struct offscreen *offscreen_create(const struct store *store, const char *cache_dir,
				   struct size size, struct error *error);
void offscreen_destroy(struct offscreen *offscreen);
/* Returns when the GPU has finished the frame. */
void offscreen_draw(struct offscreen *offscreen, uint64_t time_usec);
