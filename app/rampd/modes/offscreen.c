#include "app/rampd/modes/offscreen.h"

#include <stdlib.h>

static bool on_context_ready(void *data, struct error *error)
{
	return stage_context_ready(&((struct offscreen *)data)->engine.stage, error);
}

static void on_context_ending(void *data)
{
	stage_context_ending(&((struct offscreen *)data)->engine.stage);
}

static void on_draw(void *data, const struct display_frame *frame)
{
	struct offscreen *offscreen = data;
	offscreen->target = stage_draw(&offscreen->engine.stage, frame, offscreen->time_usec);
}

static bool start(struct offscreen *offscreen, struct store *store, const struct options *options,
		  struct size size, struct error *error)
{
	struct engine *engine = &offscreen->engine;
	struct engine_options strict = { .store = store,
					 .library_dir = options ? options->library_dir : NULL,
					 .cache_dir = options ? options->cache_dir : NULL,
					 .is_strict = true };
	struct display_listener listener = { offscreen, on_context_ready, on_context_ending,
					     .draw = on_draw };
	engine->stage.output = (struct output){ .width = size.width, .height = size.height };
	engine->stage.is_offscreen = true;
	return engine_init(engine, &strict, error) &&
	       (engine->stage.display = display_create_headless(engine->loop, size.width,
								size.height, &listener, error)) &&
	       change_queue_start(&engine->changes, UINT64_MAX, error);
}

struct offscreen *offscreen_create(struct store *store, const struct options *options,
				   struct size size, struct error *error)
{
	struct offscreen *offscreen = calloc(1, sizeof *offscreen);
	if (offscreen ? start(offscreen, store, options, size, error) : error_no_memory(error))
		return offscreen;
	offscreen_destroy(offscreen);
	return NULL;
}

void offscreen_destroy(struct offscreen *offscreen)
{
	if (!offscreen || !engine_stop(&offscreen->engine))
		return;
	engine_finish(&offscreen->engine);
	free(offscreen);
}

void offscreen_draw(struct offscreen *offscreen, uint64_t time_usec)
{
	offscreen->time_usec = time_usec;
	display_draw_now(offscreen->engine.stage.display);
}
