/* A stage with all that puts things on it. The daemon and every other mode are built on one. */
#pragma once

#include "stage/change.h"

struct engine_options {
	/* Borrowed, as are the paths. Each path may be NULL. */
	struct store *store;
	const char *library_dir, *cache_dir, *config_path;
	struct change_listener listener;
	bool watches_files;
	/* What would get a stand-in is an error. */
	bool is_strict;
};

struct engine {
	sd_event *loop;
	struct pool *pool;
	struct importer *importer;
	struct stage stage;
	struct change_queue changes;
};

/* Takes a zeroed one. Nothing is on the stage until change_queue_start. */
bool engine_init(struct engine *engine, const struct engine_options *options, struct error *error);
/*
 * Fails every change, destroys the display and ends the threads. If false, a thread hangs on some
 * storage, and the engine and whatever else a job borrows must be left to the process's exit.
 */
bool engine_stop(struct engine *engine);
/* After engine_stop has succeeded. Both take one whose init failed. */
void engine_finish(struct engine *engine);
