#include "stage/library/library_disk.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/text.h"
#include "import/client/source.h"

#define STAGING_FOLDER ".incoming"
/* Left free, so that settings can still be saved. */
#define SPARE_BYTES (UINT64_C(4) * KIB * KIB)
#define OPEN_FOLDERS 16

static int remove_one(const char *path, const struct stat *status UNUSED, int type UNUSED,
		      struct FTW *walk UNUSED)
{
	(void)remove(path);
	return 0;
}

static void remove_tree(const char *path)
{
	nftw(path, remove_one, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

static int sync_one(const char *path, const struct stat *status UNUSED, int type,
		    struct FTW *walk UNUSED)
{
	if (type == FTW_D)
		file_sync_folder(path);
	return 0;
}

void library_prepare(const char *root)
{
	char path[PATH_MAX];
	if (path_format(path, NULL, "%s/" STAGING_FOLDER, root))
		remove_tree(path);
	for (const struct shelf *shelf = library_shelves; shelf->noun; shelf++)
		if (path_format(path, NULL, "%s/%s", root, shelf->folder))
			file_make_folders(path, NULL);
}

static bool make_hidden_folder(const char *root, char folder[PATH_MAX], struct error *error)
{
	return path_format(folder, error, "%s/" STAGING_FOLDER, root) &&
	       file_make_folders(folder, error) &&
	       path_format(folder, error, "%s/" STAGING_FOLDER "/XXXXXX", root) &&
	       (mkdtemp(folder) || error_set_errno(error, errno, "cannot write in %s", root));
}

bool staging_init(struct staging *staging, const char *root, uint64_t client, struct error *error)
{
	*staging = (struct staging){ 0 };
	if (!make_hidden_folder(root, staging->folder, error))
		return false;
	/* It may become a model's folder, which people browse. */
	chmod(staging->folder, 0755);
	staging->client = client;
	return true;
}

void staging_finish(struct staging *staging)
{
	if (staging->client)
		remove_tree(staging->folder);
	*staging = (struct staging){ 0 };
}

static bool check_room(const struct staging *staging, const char *name, uint64_t size,
		       struct error *error)
{
	if (size > (uint64_t)SOURCE_MAX_SIZE || staging->bytes + size > STAGING_MOST_BYTES ||
	    staging->files >= STAGING_MOST_FILES)
		return error_set(error, ERROR_TOO_LARGE,
				 "%s is too much: an add takes %u MiB in a file, %u MiB in all and "
				 "%d files; use smaller ones",
				 name, SOURCE_MAX_SIZE / MIB,
				 (unsigned)(STAGING_MOST_BYTES / (uint64_t)MIB),
				 STAGING_MOST_FILES);
	struct statvfs disk;
	return statvfs(staging->folder, &disk) != 0 || disk.f_blocks == 0 ||
	       (uint64_t)disk.f_bavail * disk.f_frsize >= size + SPARE_BYTES ||
	       error_set(
		       error, ERROR_IO,
		       "the library's disk has no room for %s; free some, as with 'rampctl remove'",
		       name);
}

/* Returns 0 or an errno value. What a file has grown by since it was measured is left out. */
static int copy_bytes(int from, int to, uint64_t size, const atomic_bool *cancelled)
{
	char block[64 * KIB];
	if (lseek(from, 0, SEEK_SET) < 0)
		return errno;
	while (size > 0 && !*cancelled) {
		ssize_t count = read(from, block, (size_t)MIN(size, sizeof block));
		if (count == 0)
			return ENODATA;
		if (count < 0 || !file_write_all(to, block, (size_t)count))
			return errno;
		size -= (uint64_t)count;
	}
	if (*cancelled)
		return ECANCELED;
	return fsync(to) == 0 ? 0 : errno;
}

bool staging_copy(struct staging *staging, const char *name, int fd, const atomic_bool *cancelled,
		  struct error *error)
{
	struct stat status;
	if (fstat(fd, &status) != 0 || !S_ISREG(status.st_mode))
		return error_set(error, ERROR_BAD_FILE, "%s is not an ordinary file; send one",
				 name);
	char path[PATH_MAX], folder[PATH_MAX];
	if (!check_room(staging, name, (uint64_t)status.st_size, error) ||
	    !path_format(path, error, "%s/%s", staging->folder, name))
		return false;
	path_folder(folder, path);
	if (!file_make_folders(folder, error))
		return false;
	int copy = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
	int failure = copy < 0 ? errno : copy_bytes(fd, copy, (uint64_t)status.st_size, cancelled);
	if (copy >= 0)
		close(copy);
	staging->files++;
	staging->bytes += (uint64_t)status.st_size;
	return !failure || error_set_errno(error, failure, "cannot copy %s into the library", name);
}

/* A folder first leaves its shelf, so that it is never there in part. */
static bool delete_item(const char *root, const char *path, struct error *error)
{
	if (unlink(path) == 0 || errno == ENOENT)
		return true;
	char bin[PATH_MAX];
	if (errno != EISDIR)
		return error_set_errno(error, errno, "cannot remove %s", path);
	/* A full disk has no room for a folder, and is when removing matters most. */
	if (!make_hidden_folder(root, bin, NULL))
		text_copy(bin, sizeof bin, path);
	bool moved = rename(path, bin) == 0;
	int failure = errno;
	remove_tree(bin);
	return moved || error_set_errno(error, failure, "cannot remove %s", path);
}

static bool is_same_file(const char *first, const char *second)
{
	struct stat a, b;
	return lstat(first, &a) == 0 && lstat(second, &b) == 0 && a.st_dev == b.st_dev &&
	       a.st_ino == b.st_ino;
}

bool library_delete(const char *root, const struct shelf *shelf, const char *name,
		    const char *spared, struct error *error)
{
	struct buffer list = { 0 };
	library_scan(root, shelf, &list);
	const struct library_entry *entries = BUFFER_ITEMS(&list, struct library_entry);
	char path[PATH_MAX];
	bool deleted = true;
	/* Oldest first, so that a crash brings no hidden version to light. */
	for (size_t i = BUFFER_COUNT(&list, struct library_entry); deleted && i-- > 0;)
		if (strcasecmp(entries[i].name, name) == 0 &&
		    path_format(path, NULL, "%s/%s/%s", root, shelf->folder, entries[i].item) &&
		    !(spared && is_same_file(path, spared)))
			deleted = delete_item(root, path, error);
	buffer_finish(&list);
	if (path_format(path, NULL, "%s/%s", root, shelf->folder))
		file_sync_folder(path);
	return deleted;
}

bool library_holds(const char *root, const struct shelf *shelf, const char *name)
{
	struct buffer list = { 0 };
	library_scan(root, shelf, &list);
	bool held = false;
	for (size_t i = 0; !held && i < BUFFER_COUNT(&list, struct library_entry); i++)
		held = strcasecmp(BUFFER_ITEMS(&list, struct library_entry)[i].name, name) == 0;
	buffer_finish(&list);
	return held;
}

/* What was at `to` ends up at `from`, to go with the staging. False leaves errno set. */
static bool move_folder(const char *from, const char *to)
{
	nftw(from, sync_one, OPEN_FOLDERS, FTW_PHYS);
	if (rename(from, to) == 0)
		return true;
	if (errno != ENOTEMPTY && errno != EEXIST)
		return false;
	if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_EXCHANGE) == 0)
		return true;
	/* This file system cannot exchange. The old folder waits in sight, where no sweep goes. */
	char aside[PATH_MAX];
	if (errno != EINVAL || !path_format(aside, NULL, "%s (replaced)", to) ||
	    rename(to, aside) != 0)
		return false;
	bool moved = rename(from, to) == 0;
	int failure = errno;
	(void)rename(aside, moved ? from : to);
	errno = failure;
	return moved;
}

bool library_install(const char *root, const struct shelf *shelf, const char *name,
		     const struct staging *staging, const char *file, bool *replaced,
		     struct error *error)
{
	bool is_folder = shelf->kind == NAMES_MODEL;
	char folder[PATH_MAX], from[PATH_MAX], to[PATH_MAX];
	if (!path_format(folder, error, "%s/%s", root, shelf->folder) ||
	    !path_format(from, error, "%s/%s", staging->folder, file) ||
	    !path_format(to, error, "%s/%s%s", folder, name,
			 is_folder ? "" : library_extension(shelf, file)) ||
	    !file_make_folders(folder, error))
		return false;
	*replaced = library_holds(root, shelf, name);
	if (!(is_folder ? move_folder(staging->folder, to) : rename(from, to) == 0))
		return error_set_errno(error, errno, "cannot write %s", to);
	file_sync_folder(folder);
	/* One that cannot be removed is older, and so is hidden. */
	library_delete(root, shelf, name, to, NULL);
	return true;
}
