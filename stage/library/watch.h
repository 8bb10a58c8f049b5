/*
 * Picks up changes to the library and to the files on show. inotify only says when to look; what
 * has changed is found by a survey, so no way of saving a file needs a case of its own.
 */
#pragma once

#include "stage/changes.h"
#include "stage/library/listing.h"

struct watch;

/* All borrowed. */
struct watch_parts {
	struct control *control;
	struct store *store;
	struct changes *changes;
	struct listing *listing;
};

/* With no inotify to be had it logs that, and picks up nothing. */
struct watch *watch_create(sd_event *loop, const struct watch_parts *parts, struct error *error);
void watch_destroy(struct watch *watch);
/* Follows the files of whatever is now on show. Cheap if those are the same. */
void watch_notice(struct watch *watch);
