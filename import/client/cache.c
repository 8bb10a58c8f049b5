/* An entry is named after its key, and holds the bytes and then their digest. */
#include "import/client/cache.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "scene/asset/asset.h"

#define SUFFIX ".baked"
#define NAME_SIZE (32 + sizeof SUFFIX)
/* Use is noted no more often than this, to spare SD cards. */
#define USE_RESOLUTION_SECONDS 600
#define ABANDONED_SECONDS 3600
/* For the rest of its last block, and for the growth of the folder. */
#define ENTRY_OVERHEAD (64 * (uint64_t)KIB)

struct entry {
	char name[NAME_SIZE];
	uint64_t size;
	time_t used;
};

struct cache {
	char *folder;
	uint64_t limit;
	/* Over the rest, and over each write, so that two cannot count on the same free space. */
	pthread_mutex_t lock;
	/* What the last scan found, less what has been evicted: struct entry, the oldest last. */
	struct buffer queue;
	/* Of all entries. What other processes write or remove is counted at the next scan. */
	uint64_t size;
	bool is_scanned, has_warned;
};

struct cache *cache_create(const char *folder, uint64_t limit)
{
	struct cache *cache = malloc(sizeof *cache);
	if (cache)
		*cache = (struct cache){ strdup(folder), limit, .lock = PTHREAD_MUTEX_INITIALIZER };
	if (cache && cache->folder)
		return cache;
	free(cache);
	return NULL;
}

void cache_destroy(struct cache *cache)
{
	if (!cache)
		return;
	buffer_finish(&cache->queue);
	free(cache->folder);
	free(cache);
}

static bool entry_path(const struct cache *cache, struct digest key, char path[PATH_MAX],
		       struct error *error)
{
	return path_format(path, error, "%s/%016" PRIx64 "%016" PRIx64 SUFFIX, cache->folder,
			   key.high, key.low);
}

/* Either way round, as a board with no clock may wake in the past. */
static bool is_older_than(const struct stat *status, int seconds)
{
	return llabs((long long)time(NULL) - status->st_mtime) > seconds;
}

bool cache_read(const struct cache *cache, struct digest key, bool notes_use, struct buffer *bytes)
{
	char path[PATH_MAX];
	if (!entry_path(cache, key, path, NULL) ||
	    !file_read(path, (size_t)ASSET_MAX_SIZE + sizeof key, bytes, NULL))
		return false;
	struct digest stored = { 0 };
	if (bytes->size >= sizeof stored) {
		memcpy(&stored, bytes->data + bytes->size - sizeof stored, sizeof stored);
		buffer_truncate(bytes, bytes->size - sizeof stored);
	}
	if (!digest_equal(stored, digest_bytes(bytes->data, bytes->size))) {
		buffer_finish(bytes);
		return false;
	}
	struct stat status;
	if (notes_use && stat(path, &status) == 0 && is_older_than(&status, USE_RESOLUTION_SECONDS))
		utimensat(AT_FDCWD, path, NULL, 0);
	return true;
}

static int compare_newest_first(const void *left, const void *right)
{
	const struct entry *a = left, *b = right;
	return (a->used < b->used) - (a->used > b->used);
}

/* Also removes abandoned partial files. Files that are not the cache's own are left alone. */
static void scan(struct cache *cache)
{
	buffer_finish(&cache->queue);
	cache->size = 0;
	cache->is_scanned = true;
	DIR *folder = opendir(cache->folder);
	if (!folder)
		return;
	for (const struct dirent *file; (file = readdir(folder));) {
		const char *name = file->d_name;
		struct stat status;
		if (fstatat(dirfd(folder), name, &status, AT_SYMLINK_NOFOLLOW) != 0)
			continue;
		struct entry entry = { .size = (uint64_t)status.st_size, .used = status.st_mtime };
		if (file_is_partial(name) && is_older_than(&status, ABANDONED_SECONDS))
			unlinkat(dirfd(folder), name, 0);
		else if (text_ends_with(name, SUFFIX) && strlen(name) == NAME_SIZE - 1 &&
			 text_copy(entry.name, NAME_SIZE, name) &&
			 buffer_append(&cache->queue, &entry, sizeof entry))
			cache->size += entry.size;
	}
	closedir(folder);
	if (cache->queue.size > 0)
		qsort(cache->queue.data, BUFFER_COUNT(&cache->queue, struct entry),
		      sizeof(struct entry), compare_newest_first);
}

/* Takes the oldest entry off the queue. If it was used after the scan, it stays on the disk. */
static void evict_oldest(struct cache *cache)
{
	size_t last = BUFFER_COUNT(&cache->queue, struct entry) - 1;
	struct entry entry = BUFFER_ITEMS(&cache->queue, struct entry)[last];
	buffer_truncate(&cache->queue, last * sizeof entry);
	char path[PATH_MAX];
	struct stat status;
	if (!path_format(path, NULL, "%s/%s", cache->folder, entry.name) ||
	    lstat(path, &status) != 0 || (status.st_mtime == entry.used && unlink(path) == 0))
		cache->size -= MIN(entry.size, cache->size);
}

/* A file system that does not say is taken to have room. */
static uint64_t free_bytes(const struct cache *cache)
{
	struct statvfs disk;
	return statvfs(cache->folder, &disk) == 0 && disk.f_blocks > 0
		       ? (uint64_t)disk.f_bavail * disk.f_frsize
		       : UINT64_MAX;
}

/*
 * Evicts until the cache holds at most `most` bytes and the disk has `wanted` free. The folder is
 * scanned only when the queue has run out, so a scan of N entries serves N evictions.
 */
static bool make_room(struct cache *cache, uint64_t most, uint64_t wanted)
{
	for (bool rescanned = false; cache->size > most || free_bytes(cache) < wanted;) {
		if (cache->queue.size > 0) {
			evict_oldest(cache);
		} else if (rescanned) {
			return false;
		} else {
			scan(cache);
			rescanned = true;
		}
	}
	return true;
}

static bool write_entry(struct cache *cache, struct digest key, const struct buffer *bytes,
			struct error *error)
{
	char path[PATH_MAX];
	struct digest digest = digest_bytes(bytes->data, bytes->size);
	size_t size = bytes->size + sizeof digest;
	if (size > cache->limit)
		return error_set(error, ERROR_TOO_LARGE, "it is larger than the whole cache");
	if (!entry_path(cache, key, path, error) || !file_make_folders(cache->folder, error))
		return false;
	if (!cache->is_scanned)
		scan(cache);
	struct stat stale;
	if (lstat(path, &stale) == 0 && unlink(path) == 0)
		cache->size -= MIN((uint64_t)stale.st_size, cache->size);
	/* Nothing is evicted for an entry that would not fit even then. */
	uint64_t wanted = size + ENTRY_OVERHEAD + CACHE_DISK_RESERVE;
	if (free_bytes(cache) < wanted - MIN(cache->size, wanted) ||
	    !make_room(cache, cache->limit - size, wanted))
		return error_set(error, ERROR_TOO_LARGE,
				 "there is no room in %s; free some space there", cache->folder);
	char *entry = malloc(size);
	if (!entry)
		return error_no_memory(error);
	memcpy(mempcpy(entry, bytes->data, bytes->size), &digest, sizeof digest);
	bool written = file_write_atomic(path, entry, size, error);
	free(entry);
	cache->size += written ? size : 0;
	return written;
}

bool cache_write(struct cache *cache, struct digest key, const struct buffer *bytes,
		 const char *subject)
{
	struct error error;
	pthread_mutex_lock(&cache->lock);
	bool written = write_entry(cache, key, bytes, &error);
	if (!written && !cache->has_warned)
		log_warning("%s is not cached, so it will be imported each time: %s", subject,
			    error.message);
	cache->has_warned |= !written;
	pthread_mutex_unlock(&cache->lock);
	return written;
}

void cache_free_space(struct cache *cache, const char *folder, uint64_t bytes)
{
	char path[PATH_MAX], parent[PATH_MAX];
	struct stat ours, theirs;
	text_copy(path, sizeof path, folder);
	while (stat(path, &theirs) != 0) {
		path_folder(parent, path);
		if (strcmp(parent, path) == 0)
			return;
		text_copy(path, sizeof path, parent);
	}
	if (stat(cache->folder, &ours) != 0 || ours.st_dev != theirs.st_dev)
		return;
	pthread_mutex_lock(&cache->lock);
	make_room(cache, UINT64_MAX, bytes);
	pthread_mutex_unlock(&cache->lock);
}
