#include "app/rampctl/commands.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "app/rampctl/client.h"
#include "base/file.h"
#include "base/text.h"

#define PNG_SIGNATURE "\x89PNG\r\n\x1a\n"

/*
 * A file that is ours to replace is replaced whole, so that a full disk keeps the last picture and
 * a web server never sends half of one. A link, a pipe or another's file is written through.
 */
static bool write_file(const char *path, const char *png, size_t size, struct error *error)
{
	if (strcmp(path, "-") == 0)
		return file_write_all(STDOUT_FILENO, png, size) ||
		       error_set_errno(error, errno, "cannot write to standard output");
	struct stat old;
	char folder[PATH_MAX];
	path_folder(folder, path);
	if (lstat(path, &old) != 0 || !S_ISREG(old.st_mode) || old.st_uid != geteuid() ||
	    old.st_gid != getegid() || (old.st_mode & ALLPERMS) != 0644 ||
	    access(folder, W_OK) != 0)
		return file_write_in_place(path, png, size, error);
	return file_write_atomic(path, png, size, error);
}

bool screenshot_save(json_t *result, const char *path, struct error *error)
{
	char *png = strdup(member_text(result, "data"));
	size_t size = png ? strlen(png) : 0, length = strlen(PNG_SIGNATURE);
	bool is_png = png && text_decode_base64(png, &size) && size > length &&
		      memcmp(png, PNG_SIGNATURE, length) == 0;
	if (!is_png)
		error_set(
			error, ERROR_IO,
			"the reply holds no PNG; check that rampd and rampctl are of one version");
	bool saved = is_png && write_file(path, png, size, error);
	free(png);
	json_object_del(result, "data");
	return saved;
}
