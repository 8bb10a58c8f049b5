/*
 * Says when to look at files again. What has changed is for its user to find, so no way of saving
 * a file needs a case of its own.
 */
#pragma once

#include <systemd/sd-event.h>

#include "base/error.h"

struct watcher;

/*
 * `changed` is called from the loop, once things are quiet. With no inotify to be had it logs that,
 * and never calls.
 */
struct watcher *watcher_create(sd_event *loop, void (*changed)(void *data), void *data,
			       struct error *error);
void watcher_destroy(struct watcher *watcher);

/*
 * Watches a file, which need not exist, and each folder and link on the way to it. Call it before
 * looking at the file, so that no change slips between. Blocks; any thread may call it, and with a
 * NULL watcher.
 */
void watcher_add(struct watcher *watcher, const char *path);
/*
 * Likewise for one of the library's folders, and all that it holds. The way to the state folder is
 * not watched, as rampd could not follow a move of that anyway.
 */
void watcher_add_library(struct watcher *watcher, const char *root, const char *folder);
/* Only what a folder holds, where the way to it is watched already. */
void watcher_add_contents(struct watcher *watcher, const char *path);
/* Drops what has not been added again since `changed` was last called. No thread may be adding. */
void watcher_sweep(struct watcher *watcher);
