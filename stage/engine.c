#include "stage/engine.h"

bool engine_init(struct engine *engine, const struct engine_options *options, struct error *error)
{
	int result = sd_event_new(&engine->loop);
	if (result < 0)
		return error_set_errno(error, -result, "cannot make the event loop");
	engine->changes = (struct change_queue){ .store = options->store,
						 .stage = &engine->stage,
						 .config_path = options->config_path,
						 .listener = options->listener,
						 .is_strict = options->is_strict };
	struct importer_options importing = { .cache_dir = options->cache_dir };
	return (engine->pool = pool_create(engine->loop, error)) &&
	       (engine->importer = importer_create(&importing, error)) &&
	       change_queue_init(&engine->changes,
				 &(struct loader_options){ engine->loop, engine->pool,
							   engine->importer, options->library_dir,
							   options->watches_files },
				 error);
}

bool engine_stop(struct engine *engine)
{
	change_queue_stop(&engine->changes);
	display_destroy(engine->stage.display);
	engine->stage.display = NULL;
	stage_finish(&engine->stage);
	return !engine->pool || pool_stop(engine->pool);
}

void engine_finish(struct engine *engine)
{
	change_queue_finish(&engine->changes);
	importer_destroy(engine->importer);
	pool_destroy(engine->pool);
	sd_event_unref(engine->loop);
}
