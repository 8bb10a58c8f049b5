/* Reads the configuration again, off the loop, and tries all that it names before any of it counts.
 */
#pragma once

#include "stage/changes.h"

struct reloader {
	const char *path;
	const struct changes *changes;
	struct worker *worker;
	sd_event_source *hangup;
	unsigned waiting;
};

/* The caller has set `path` and `changes`, zeroed the rest, and blocked SIGHUP. */
bool reloader_init(struct reloader *reloader, sd_event *loop, struct control *control,
		   struct error *error);
/* Answers every request. Takes a zeroed one too. */
void reloader_finish(struct reloader *reloader);
/* See control_host.reload. */
bool reloader_start(struct reloader *reloader, struct request *request, struct error *error);
