/* Whole files. These block, so the daemon calls them at start or on the pool. */
#pragma once

#include <limits.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

/*
 * Opens a regular file of at most `limit` bytes for reading, or returns -1. A folder, a pipe or a
 * device is refused without waiting on it. `size` may be NULL.
 */
int file_open_regular(const char *path, uint64_t limit, uint64_t *size, struct error *error);
/* Reads a byte. The kernel may answer stat from memory, so storage that hangs does so only here. */
void file_probe(const char *path);
/* Fills the empty `contents` with such a file. On failure it stays empty. */
bool file_read(const char *path, size_t limit, struct buffer *contents, struct error *error);
/* The first line, without its end, of a file that may state no size, as in /proc and /sys. */
bool file_read_line(const char *path, char *line, int size);
/* False, with errno set, unless every byte was written. */
bool file_write_all(int fd, const void *bytes, size_t size);
/* Not by rename, so that links, pipes, /dev/stdout and /dev/null work. */
bool file_write_in_place(const char *path, const void *bytes, size_t size, struct error *error);
/* After a crash or a power cut, `path` holds the old contents or the new, never a mixture. */
bool file_write_atomic(const char *path, const void *bytes, size_t size, struct error *error);
/* Whether the name is one that file_write_atomic leaves when it is killed or the power fails. */
bool file_is_partial(const char *name);
/* A write that another process has under way there fails, and leaves the old file. */
void file_remove_partials(const char *folder);
/* A rename is durable only once its folder is. Some file systems cannot say; that is no fault. */
void file_sync_folder(const char *folder);
/* Like mkdir -p. */
bool file_make_folders(const char *path, struct error *error);

bool path_format(char path[PATH_MAX], struct error *error, const char *format, ...)
	PRINTF_LIKE(3, 4);
/* The part after the last slash. */
const char *path_name(const char *path);
/* The part before the last slash, or ".". */
void path_folder(char folder[PATH_MAX], const char *path);
