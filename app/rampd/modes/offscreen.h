/* A stage on a headless display, drawn on demand: what the modes that run no daemon share. */
#pragma once

#include "app/rampd/options.h"
#include "stage/engine.h"

struct offscreen {
	struct engine engine;
	struct render_target target;
	uint64_t time_usec;
};

/*
 * The scene starts at time zero. Anything that cannot be loaded is an error. `options` gives the
 * library and the cache, and may be NULL.
 */
struct offscreen *offscreen_create(struct store *store, const struct options *options,
				   struct size size, struct error *error);
void offscreen_destroy(struct offscreen *offscreen);
/* Returns when the GPU has finished the frame. */
void offscreen_draw(struct offscreen *offscreen, uint64_t time_usec);
