/* Reads playlists off the loop. */
#pragma once

#include "control/control.h"
#include "platform/worker.h"

struct playlist_reader {
	struct worker *worker;
	unsigned waiting;
	/* Gets what was read for no request. It may take over `list`, which is empty on failure. */
	void (*deliver)(void *data, const char *path, struct playlist *list,
			const struct error *error);
	void *data;
};

/* A request, if there is one, gets the list and is tried again, or fails. */
bool playlist_reader_start(struct playlist_reader *reader, const char *path,
			   struct request *request, struct error *error);
