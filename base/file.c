#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

#define PARTIAL_PREFIX ".partial-"
#define PARTIAL_TEMPLATE PARTIAL_PREFIX "XXXXXX"

static bool check_regular(const char *path, const struct stat *status, uint64_t limit,
			  struct error *error)
{
	if (!S_ISREG(status->st_mode))
		return error_set(error, ERROR_BAD_FILE, "%s is %s; name an ordinary file", path,
				 S_ISDIR(status->st_mode) ? "a folder" : "a device or a pipe");
	if ((uint64_t)status->st_size > limit)
		return error_set(error, ERROR_TOO_LARGE,
				 "%s has %jd bytes, and the limit is %ju; use a smaller file", path,
				 (intmax_t)status->st_size, (uintmax_t)limit);
	return true;
}

int file_open_regular(const char *path, uint64_t limit, uint64_t *size, struct error *error)
{
	struct stat status;
	/* Opening a device can have effects of its own, so look before as well as after. */
	if (stat(path, &status) == 0 && !check_regular(path, &status, limit, error))
		return -1;
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	if (fd < 0 || fstat(fd, &status) != 0) {
		error_set_errno(error, errno, "cannot read %s", path);
	} else if (check_regular(path, &status, limit, error)) {
		if (size)
			*size = (uint64_t)status.st_size;
		return fd;
	}
	if (fd >= 0)
		close(fd);
	return -1;
}

void file_probe(const char *path)
{
	char byte;
	int fd = file_open_regular(path, UINT64_MAX, NULL, NULL);
	if (fd < 0)
		return;
	while (read(fd, &byte, 1) < 0 && errno == EINTR)
		continue;
	close(fd);
}

bool file_read(const char *path, size_t limit, struct buffer *contents, struct error *error)
{
	/* It is how people say "no configuration". */
	if (strcmp(path, "/dev/null") == 0)
		return buffer_extend(contents, 0) || error_set_errno(error, ENOMEM, "%s", path);
	uint64_t size;
	int fd = file_open_regular(path, limit, &size, error);
	if (fd < 0)
		return false;
	int failure = buffer_extend(contents, (size_t)size) ? 0 : ENOMEM;
	for (size_t done = 0; !failure && done < contents->size;) {
		ssize_t count = read(fd, contents->data + done, contents->size - done);
		if (count > 0)
			done += (size_t)count;
		else if (count == 0)
			buffer_truncate(contents, done);
		else if (errno != EINTR)
			failure = errno;
	}
	close(fd);
	if (!failure)
		return true;
	buffer_finish(contents);
	return error_set_errno(error, failure, "cannot read %s", path);
}

bool file_read_line(const char *path, char *line, int size)
{
	FILE *file = fopen(path, "re");
	if (!file)
		return false;
	bool found = fgets(line, size, file);
	fclose(file);
	if (found)
		line[strcspn(line, "\n")] = '\0';
	return found;
}

bool file_write_all(int fd, const void *bytes, size_t size)
{
	for (size_t done = 0; done < size;) {
		ssize_t count = write(fd, (const char *)bytes + done, size - done);
		if (count > 0)
			done += (size_t)count;
		else if (errno != EINTR)
			return false;
	}
	return true;
}

bool file_write_in_place(const char *path, const void *bytes, size_t size, struct error *error)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
	bool written = fd >= 0 && file_write_all(fd, bytes, size);
	if (fd >= 0 && close(fd) != 0)
		written = false;
	return written || error_set_errno(error, errno, "cannot write %s", path);
}

void file_sync_folder(const char *folder)
{
	int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0)
		return;
	fsync(fd);
	close(fd);
}

bool file_write_atomic(const char *path, const void *bytes, size_t size, struct error *error)
{
	char folder[PATH_MAX], temporary[PATH_MAX];
	path_folder(folder, path);
	if (!path_format(temporary, error, "%s/" PARTIAL_TEMPLATE, folder))
		return false;
	int fd = mkostemp(temporary, O_CLOEXEC);
	if (fd < 0)
		return error_set_errno(error, errno, "cannot write %s", path);
	fchmod(fd, 0644);
	bool written =
		file_write_all(fd, bytes, size) && fsync(fd) == 0 && rename(temporary, path) == 0;
	int failure = errno;
	close(fd);
	if (!written) {
		unlink(temporary);
		return error_set_errno(error, failure, "cannot write %s", path);
	}
	file_sync_folder(folder);
	return true;
}

bool file_is_partial(const char *name)
{
	return strncmp(name, PARTIAL_PREFIX, strlen(PARTIAL_PREFIX)) == 0 &&
	       strlen(name) == strlen(PARTIAL_TEMPLATE);
}

void file_remove_partials(const char *folder)
{
	DIR *files = opendir(folder);
	if (!files)
		return;
	for (const struct dirent *file; (file = readdir(files));)
		if (file_is_partial(file->d_name))
			unlinkat(dirfd(files), file->d_name, 0);
	closedir(files);
}

bool file_make_folders(const char *path, struct error *error)
{
	char partial[PATH_MAX];
	if (!path_format(partial, error, "%s/", path))
		return false;
	for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		if (mkdir(partial, 0755) != 0 && errno != EEXIST)
			return error_set_errno(error, errno, "cannot make the folder %s", partial);
		*slash = '/';
	}
	return true;
}

bool path_format(char path[PATH_MAX], struct error *error, const char *format, ...)
{
	va_list arguments;
	va_start(arguments, format);
	int length = vsnprintf(path, PATH_MAX, format, arguments);
	va_end(arguments);
	if (length < 0 || length >= PATH_MAX)
		return error_set(error, ERROR_TOO_LARGE,
				 "the path %.80s... is longer than %d bytes; use a shorter one",
				 path, PATH_MAX - 1);
	return true;
}

const char *path_name(const char *path)
{
	const char *slash = strrchr(path, '/');
	return slash ? slash + 1 : path;
}

void path_folder(char folder[PATH_MAX], const char *path)
{
	text_copy(folder, PATH_MAX, path);
	char *slash = strrchr(folder, '/');
	if (slash)
		slash[slash == folder] = '\0';
	else
		text_copy(folder, PATH_MAX, ".");
}
