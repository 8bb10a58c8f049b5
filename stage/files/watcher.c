#include "stage/files/watcher.h"

#include <ctype.h>
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/log.h"
#include "base/text.h"

#define QUIET_USEC (200 * USEC_PER_MSEC)
#define LONGEST_WAIT_USEC (3 * USEC_PER_SEC)
#define MOST_LINKS 16
#define ANY_NAME 0

/* Folders on the way may be busy ones, such as /tmp, where writes must not wake the loop. */
#define NAME_EVENTS                                                                                \
	(IN_ATTRIB | IN_CREATE | IN_DELETE | IN_MOVE | IN_ONLYDIR | IN_EXCL_UNLINK | IN_MASK_ADD)
#define FILE_EVENTS (NAME_EVENTS | IN_CLOSE_WRITE | IN_MODIFY)

/* A name in a folder. Folders are watched, not files, as a save by rename makes a new file. */
struct watch {
	int folder;
	uint32_t name_hash;
	bool is_stale;
};

struct watcher {
	void (*changed)(void *data);
	void *data;
	int inotify;
	sd_event_source *events, *timer;
	/* When the timer was set, or 0. */
	uint64_t waiting_since;
	atomic_bool has_warned;
	pthread_mutex_t mutex;
	/* struct watch, sorted. Guarded by the mutex. */
	struct buffer watches;
};

/* FNV-1a. Letter case is ignored, as it is on a FAT disk. */
static uint32_t hash_name(const char *name)
{
	uint32_t hash = 2166136261u;
	for (; *name; name++)
		hash = (hash ^ (uint32_t)tolower((uint8_t)*name)) * 16777619u;
	return hash | 1;
}

/* The watch, or NULL. `place` gets where it is or belongs. */
static struct watch *find(const struct watcher *watcher, int folder, uint32_t name_hash,
			  size_t *place)
{
	struct watch *watches = BUFFER_ITEMS(&watcher->watches, struct watch);
	size_t end = BUFFER_COUNT(&watcher->watches, struct watch);
	for (*place = 0; *place < end;) {
		size_t middle = (*place + end) / 2;
		struct watch *watch = &watches[middle];
		if (watch->folder == folder && watch->name_hash == name_hash)
			return watch;
		if (watch->folder == folder ? watch->name_hash < name_hash : watch->folder < folder)
			*place = middle + 1;
		else
			end = middle;
	}
	return NULL;
}

/* False if the folder is not there, which the watch on its own name then waits for. */
static bool add_name(struct watcher *watcher, const char *path, uint32_t name_hash, uint32_t events)
{
	int folder = inotify_add_watch(watcher->inotify, path, events);
	if (folder < 0) {
		int failure = errno;
		if (failure == ENOSPC && !atomic_exchange(&watcher->has_warned, true))
			log_warning("changes in %s will not be picked up; raise the sysctl "
				    "fs.inotify.max_user_watches",
				    path);
		return failure != ENOENT && failure != ENOTDIR;
	}
	pthread_mutex_lock(&watcher->mutex);
	size_t place, count = BUFFER_COUNT(&watcher->watches, struct watch);
	struct watch *watch = find(watcher, folder, name_hash, &place);
	if (!watch && buffer_extend(&watcher->watches, sizeof *watch)) {
		watch = BUFFER_ITEMS(&watcher->watches, struct watch) + place;
		memmove(watch + 1, watch, (count - place) * sizeof *watch);
	}
	if (watch)
		*watch = (struct watch){ folder, name_hash, false };
	pthread_mutex_unlock(&watcher->mutex);
	return true;
}

/* Walks the path as the kernel does: a link is replaced by its target, and the walk goes on. */
static void walk(struct watcher *watcher, const char *start, const char *path)
{
	char folder[PATH_MAX], rest[PATH_MAX], step[PATH_MAX], target[PATH_MAX];
	if (!watcher || watcher->inotify < 0)
		return;
	text_copy(folder, sizeof folder, start);
	text_copy(rest, sizeof rest, path);
	unsigned links = 0;
	for (char *next = rest; next;) {
		const char *name = strsep(&next, "/");
		if (!name[0])
			continue;
		if (!add_name(watcher, folder, hash_name(name), next ? NAME_EVENTS : FILE_EVENTS) ||
		    !path_format(step, NULL, "%s/%s", folder, name))
			return;
		ssize_t length = readlink(step, target, sizeof target);
		if (length <= 0) {
			memcpy(folder, step, sizeof folder);
			continue;
		}
		if (++links > MOST_LINKS || !path_format(step, NULL, "%.*s%s%s", (int)length,
							 target, next ? "/" : "", next ? next : ""))
			return;
		next = memcpy(rest, step, sizeof rest);
		if (target[0] == '/')
			text_copy(folder, sizeof folder, "/");
	}
}

void watcher_add(struct watcher *watcher, const char *path)
{
	walk(watcher, path[0] == '/' ? "/" : ".", path);
}

void watcher_add_contents(struct watcher *watcher, const char *path)
{
	if (watcher && watcher->inotify >= 0)
		add_name(watcher, path, ANY_NAME, FILE_EVENTS);
}

void watcher_add_library(struct watcher *watcher, const char *root, const char *folder)
{
	char state[PATH_MAX], path[PATH_MAX];
	path_folder(state, root);
	if (path_format(path, NULL, "%s/%s", path_name(root), folder))
		walk(watcher, state, path);
	if (path_format(path, NULL, "%s/%s", root, folder))
		watcher_add_contents(watcher, path);
}

void watcher_sweep(struct watcher *watcher)
{
	pthread_mutex_lock(&watcher->mutex);
	struct watch *watches = BUFFER_ITEMS(&watcher->watches, struct watch);
	size_t count = BUFFER_COUNT(&watcher->watches, struct watch), kept = 0;
	for (size_t i = 0; i < count; i++) {
		int folder = watches[i].folder;
		if (!watches[i].is_stale)
			watches[kept++] = watches[i];
		else if ((kept == 0 || watches[kept - 1].folder != folder) &&
			 (i + 1 == count || watches[i + 1].folder != folder))
			inotify_rm_watch(watcher->inotify, folder);
	}
	buffer_truncate(&watcher->watches, kept * sizeof *watches);
	pthread_mutex_unlock(&watcher->mutex);
}

static int on_quiet(sd_event_source *source UNUSED, uint64_t usec UNUSED, void *data)
{
	struct watcher *watcher = data;
	watcher->waiting_since = 0;
	pthread_mutex_lock(&watcher->mutex);
	for (size_t i = 0; i < BUFFER_COUNT(&watcher->watches, struct watch); i++)
		BUFFER_ITEMS(&watcher->watches, struct watch)[i].is_stale = true;
	pthread_mutex_unlock(&watcher->mutex);
	watcher->changed(watcher->data);
	return 0;
}

static bool is_of_interest(struct watcher *watcher, const struct inotify_event *event,
			   const char *name)
{
	/* A write alone starts no wait, as the file is not yet whole; it only makes one longer. */
	if (event->mask & IN_IGNORED || (event->mask & IN_MODIFY && !watcher->waiting_since))
		return false;
	size_t place;
	pthread_mutex_lock(&watcher->mutex);
	bool is_watched = event->len == 0 || find(watcher, event->wd, ANY_NAME, &place) ||
			  find(watcher, event->wd, hash_name(name), &place);
	pthread_mutex_unlock(&watcher->mutex);
	return is_watched;
}

static int on_events(sd_event_source *source UNUSED, int fd, uint32_t events UNUSED, void *data)
{
	struct watcher *watcher = data;
	char bytes[4 * KIB];
	ssize_t size = read(fd, bytes, sizeof bytes);
	struct inotify_event event;
	for (ssize_t at = 0; at < size; at += (ssize_t)(sizeof event + event.len)) {
		memcpy(&event, bytes + at, sizeof event);
		if (!is_of_interest(watcher, &event, bytes + at + sizeof event))
			continue;
		uint64_t now = clock_now_usec();
		if (!watcher->waiting_since)
			watcher->waiting_since = now;
		sd_event_source_set_time(
			watcher->timer,
			MIN(now + QUIET_USEC, watcher->waiting_since + LONGEST_WAIT_USEC));
		sd_event_source_set_enabled(watcher->timer, SD_EVENT_ONESHOT);
	}
	return 0;
}

struct watcher *watcher_create(sd_event *loop, void (*changed)(void *data), void *data,
			       struct error *error)
{
	struct watcher *watcher = malloc(sizeof *watcher);
	if (!watcher) {
		error_no_memory(error);
		return NULL;
	}
	/* Not sd_event_add_inotify, which would look each folder up on the loop's thread. */
	*watcher = (struct watcher){ changed, data, inotify_init1(IN_CLOEXEC | IN_NONBLOCK),
				     .mutex = PTHREAD_MUTEX_INITIALIZER };
	if (watcher->inotify < 0)
		log_warning("changed files will not be picked up: %s; raise the sysctl "
			    "fs.inotify.max_user_instances",
			    strerror(errno));
	int result = sd_event_add_time(loop, &watcher->timer, CLOCK_MONOTONIC, UINT64_MAX,
				       20 * USEC_PER_MSEC, on_quiet, watcher);
	if (result >= 0 && watcher->inotify >= 0)
		result = sd_event_add_io(loop, &watcher->events, watcher->inotify, EPOLLIN,
					 on_events, watcher);
	if (result >= 0)
		return watcher;
	error_set_errno(error, -result, "cannot watch files");
	watcher_destroy(watcher);
	return NULL;
}

void watcher_destroy(struct watcher *watcher)
{
	if (!watcher)
		return;
	sd_event_source_disable_unref(watcher->events);
	sd_event_source_disable_unref(watcher->timer);
	if (watcher->inotify >= 0)
		close(watcher->inotify);
	buffer_finish(&watcher->watches);
	free(watcher);
}
