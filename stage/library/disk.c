#include "stage/library/disk.h"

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
/* For a block, and for the whole of a file to reach a slow card. */
#define BLOCK_SECONDS 30
#define SYNC_SECONDS 600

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
	for (const struct library_kind *kind = library_kinds; kind->noun; kind++)
		if (path_format(path, NULL, "%s/%s", root, kind->folder))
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
		       const struct importer *importer, struct error *error)
{
	if (size > (uint64_t)SOURCE_MAX_SIZE || staging->bytes + size > STAGING_MOST_BYTES ||
	    staging->files >= STAGING_MOST_FILES)
		return error_set(error, ERROR_TOO_LARGE,
				 "%s is too much: an add takes %u MiB in a file, %u MiB in all and "
				 "%d files; use smaller ones",
				 name, SOURCE_MAX_SIZE / MIB,
				 (unsigned)(STAGING_MOST_BYTES / (uint64_t)MIB),
				 STAGING_MOST_FILES);
	importer_free_space(importer, staging->folder, size + SPARE_BYTES);
	struct statvfs disk;
	return statvfs(staging->folder, &disk) != 0 || disk.f_blocks == 0 ||
	       (uint64_t)disk.f_bavail * disk.f_frsize >= size + SPARE_BYTES ||
	       error_set(
		       error, ERROR_IO,
		       "the library's disk has no room for %s; free some, as with 'rampctl remove'",
		       name);
}

/* Returns 0 or an errno value. What a file has grown by since it was measured is left out. */
static int copy_bytes(int from, int to, uint64_t size, struct job *job, const atomic_bool *stops)
{
	char block[64 * KIB];
	if (lseek(from, 0, SEEK_SET) < 0)
		return errno;
	while (size > 0) {
		if (job->is_abandoned || *stops)
			return ECANCELED;
		job_allow(job, BLOCK_SECONDS);
		ssize_t count = read(from, block, (size_t)MIN(size, sizeof block));
		if (count == 0)
			return ENODATA;
		if (count < 0 || !file_write_all(to, block, (size_t)count))
			return errno;
		size -= (uint64_t)count;
	}
	job_allow(job, SYNC_SECONDS);
	return fsync(to) == 0 ? 0 : errno;
}

bool staging_copy(struct staging *staging, const char *name, int fd,
		  const struct importer *importer, struct job *job, const atomic_bool *stops,
		  struct error *error)
{
	struct stat status;
	if (fstat(fd, &status) != 0 || !S_ISREG(status.st_mode))
		return error_set(error, ERROR_BAD_FILE, "%s is not an ordinary file; send one",
				 name);
	char path[PATH_MAX], folder[PATH_MAX];
	job_allow(job, SYNC_SECONDS);
	if (!check_room(staging, name, (uint64_t)status.st_size, importer, error) ||
	    !path_format(path, error, "%s/%s", staging->folder, name))
		return false;
	path_folder(folder, path);
	if (!file_make_folders(folder, error))
		return false;
	int copy = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
	int failure = copy < 0 ? errno : copy_bytes(fd, copy, (uint64_t)status.st_size, job, stops);
	if (copy >= 0)
		close(copy);
	staging->files++;
	staging->bytes += (uint64_t)status.st_size;
	return !failure || error_set_errno(error, failure, "cannot copy %s into the library", name);
}

/* A folder first leaves its place, so that it is never there in part. */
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

bool library_delete(const char *root, const struct library_kind *kind, const char *name,
		    const char *spared, struct error *error)
{
	struct buffer list = { 0 };
	library_scan(root, kind, name, &list);
	const struct library_entry *entries = BUFFER_ITEMS(&list, struct library_entry);
	char path[PATH_MAX];
	bool deleted = true;
	/* Oldest first, so that a crash brings no hidden version to light. */
	for (size_t i = BUFFER_COUNT(&list, struct library_entry); deleted && i-- > 0;)
		if (path_format(path, NULL, "%s/%s/%s", root, kind->folder, entries[i].item) &&
		    !(spared && is_same_file(path, spared)))
			deleted = delete_item(root, path, error);
	buffer_finish(&list);
	if (path_format(path, NULL, "%s/%s", root, kind->folder))
		file_sync_folder(path);
	return deleted;
}

bool library_holds(const char *root, const struct library_kind *kind, const char *name)
{
	struct buffer list = { 0 };
	library_scan(root, kind, name, &list);
	bool held = list.size > 0;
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

static bool check_count(const char *root, const struct library_kind *kind, struct error *error)
{
	struct buffer list = { 0 };
	library_scan(root, kind, NULL, &list);
	bool has_room = BUFFER_COUNT(&list, struct library_entry) < LIBRARY_MOST_ENTRIES;
	buffer_finish(&list);
	return has_room ||
	       error_set(error, ERROR_TOO_LARGE,
			 "the library has %d %s, which is its limit; remove some with 'rampctl "
			 "remove'",
			 LIBRARY_MOST_ENTRIES, kind->folder);
}

bool library_install(const char *root, const struct library_kind *kind, const char *name,
		     const struct staging *staging, const char *file, bool *replaced,
		     struct error *error)
{
	bool is_folder = kind->names == NAMES_MODEL;
	char folder[PATH_MAX], from[PATH_MAX], to[PATH_MAX];
	if (!path_format(folder, error, "%s/%s", root, kind->folder) ||
	    !path_format(from, error, "%s/%s", staging->folder, file) ||
	    !path_format(to, error, "%s/%s%s", folder, name,
			 is_folder ? "" : library_extension(kind, file)) ||
	    !file_make_folders(folder, error))
		return false;
	*replaced = library_holds(root, kind, name);
	if (!*replaced && !check_count(root, kind, error))
		return false;
	if (!(is_folder ? move_folder(staging->folder, to) : rename(from, to) == 0))
		return error_set_errno(error, errno, "cannot write %s", to);
	file_sync_folder(folder);
	/* One that cannot be removed is older, and so is hidden. */
	library_delete(root, kind, name, to, NULL);
	return true;
}
