/* An entry is named after its key, and holds the bytes and then their digest. */
#include "import/client/cache.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "scene/asset/asset.h"

#define SUFFIX ".baked"
#define NAME_SIZE (32 + sizeof SUFFIX)
/* Use is noted no more often than this, to spare SD cards. */
#define USE_RESOLUTION_SECONDS 600
#define ABANDONED_SECONDS 3600

struct entry {
	char name[NAME_SIZE];
	uint64_t size;
	time_t used;
};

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

static bool remove_digest(struct buffer *bytes)
{
	struct digest stored;
	if (bytes->size < sizeof stored)
		return false;
	memcpy(&stored, bytes->data + bytes->size - sizeof stored, sizeof stored);
	buffer_truncate(bytes, bytes->size - sizeof stored);
	return digest_equal(stored, digest_bytes(bytes->data, bytes->size));
}

bool cache_read(const struct cache *cache, struct digest key, struct buffer *bytes)
{
	char path[PATH_MAX];
	if (!cache->folder || !entry_path(cache, key, path, NULL) ||
	    !file_read(path, (size_t)ASSET_MAX_SIZE + sizeof key, bytes, NULL))
		return false;
	if (!remove_digest(bytes)) {
		buffer_finish(bytes);
		return false;
	}
	struct stat status;
	if (stat(path, &status) == 0 && is_older_than(&status, USE_RESOLUTION_SECONDS))
		utimensat(AT_FDCWD, path, NULL, 0);
	return true;
}

static int compare_newest_first(const void *left, const void *right)
{
	const struct entry *a = left, *b = right;
	return (a->used < b->used) - (a->used > b->used);
}

/* Also removes abandoned partial files. Files that are not the cache's own are left alone. */
static void list_entries(DIR *folder, const char *except, struct buffer *entries)
{
	for (const struct dirent *file; (file = readdir(folder));) {
		const char *name = file->d_name;
		struct stat status;
		if (fstatat(dirfd(folder), name, &status, AT_SYMLINK_NOFOLLOW) != 0)
			continue;
		struct entry entry = { .size = (uint64_t)status.st_size, .used = status.st_mtime };
		if (file_is_partial(name) && is_older_than(&status, ABANDONED_SECONDS))
			unlinkat(dirfd(folder), name, 0);
		else if (text_ends_with(name, SUFFIX) && strlen(name) == NAME_SIZE - 1 &&
			 strcmp(name, except) != 0 && text_copy(entry.name, NAME_SIZE, name))
			buffer_append(entries, &entry, sizeof entry);
	}
}

static void make_room(const struct cache *cache, const char *name, uint64_t size)
{
	DIR *folder = opendir(cache->folder);
	if (!folder)
		return;
	struct buffer list = { 0 };
	list_entries(folder, name, &list);
	struct entry *entries = BUFFER_ITEMS(&list, struct entry);
	size_t count = BUFFER_COUNT(&list, struct entry);
	if (count > 0)
		qsort(entries, count, sizeof *entries, compare_newest_first);
	for (size_t i = 0; i < count; i++) {
		size += entries[i].size;
		if (size > cache->limit)
			unlinkat(dirfd(folder), entries[i].name, 0);
	}
	buffer_finish(&list);
	closedir(folder);
}

bool cache_write(const struct cache *cache, struct digest key, const struct buffer *bytes,
		 struct error *error)
{
	char path[PATH_MAX];
	struct digest digest = digest_bytes(bytes->data, bytes->size);
	size_t size = bytes->size + sizeof digest;
	if (!cache->folder)
		return true;
	if (size > cache->limit)
		return error_set(error, ERROR_TOO_LARGE, "it is larger than the whole cache");
	if (!entry_path(cache, key, path, error) || !file_make_folders(cache->folder, error))
		return false;
	make_room(cache, path_name(path), size);
	char *entry = malloc(size);
	if (!entry)
		return error_no_memory(error);
	memcpy(mempcpy(entry, bytes->data, bytes->size), &digest, sizeof digest);
	bool written = file_write_atomic(path, entry, size, error);
	free(entry);
	return written;
}
