/* Writes the saved settings soon after a change, off the loop, and once for many changes. */
#pragma once

#include "base/file.h"
#include "base/pool.h"
#include "control/store/saved.h"

#define SAVED_FILE "settings.ini"

struct saver {
	struct job job;
	const struct store *store;
	char path[PATH_MAX];
	struct pool *pool;
	sd_event_source *timer;
	bool dirty, writing;
	/* The job's, while `writing`. */
	struct buffer text;
	struct error outcome;
	/* Why the last write failed, or ERROR_NONE. */
	struct error problem;
	unsigned writes;
	/* The file is neither read nor written. */
	bool leaves_file_alone;
	/* Told of each write that fails. */
	void (*failed)(void *data, const struct error *error);
	void *data;
};

/* Loads the saved settings into the store. The caller has set the last three members. */
bool saver_init(struct saver *saver, sd_event *loop, struct pool *pool, struct store *store,
		const char *state_dir, struct error *error);
/* Writes what is unsaved. Takes a zeroed one too. */
void saver_finish(struct saver *saver);
void saver_note_change(struct saver *saver);
