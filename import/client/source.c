#include "import/client/source.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/file.h"
#include "base/text.h"
#include "import/client/job.h"

static struct digest from_hash(XXH128_hash_t hash)
{
	return (struct digest){ hash.low64, hash.high64 };
}

struct digest digest_bytes(const void *bytes, size_t size)
{
	return from_hash(XXH3_128bits(bytes, size));
}

bool digest_file(const char *path, const atomic_bool *cancelled, struct digest *digest,
		 struct error *error)
{
	int fd = file_open_regular(path, (uint64_t)SOURCE_MAX_SIZE, NULL, error);
	if (fd < 0)
		return false;
	char block[32 * KIB];
	XXH3_state_t *state = XXH3_createState();
	bool ok = (state && XXH3_128bits_reset(state) == XXH_OK) || error_no_memory(error);
	for (ssize_t count; ok && (count = read(fd, block, sizeof block)) != 0;) {
		if (count > 0)
			XXH3_128bits_update(state, block, (size_t)count);
		else if (errno != EINTR)
			ok = error_set_errno(error, errno, "cannot read %s", path);
		ok = ok && !job_is_cancelled(cancelled, path, error);
	}
	if (ok)
		*digest = from_hash(XXH3_128bits_digest(state));
	XXH3_freeState(state);
	close(fd);
	return ok;
}

bool digest_equal(struct digest a, struct digest b)
{
	return a.low == b.low && a.high == b.high;
}

/* Respells the last part of `path`, which starts at `name`, as its folder has it. */
static bool match_case(const char *path, char *name)
{
	char folder[PATH_MAX];
	if (access(path, F_OK) == 0)
		return true;
	path_folder(folder, path);
	DIR *listing = opendir(folder);
	if (!listing)
		return false;
	const struct dirent *entry;
	while ((entry = readdir(listing)) && strcasecmp(entry->d_name, name) != 0)
		continue;
	if (entry)
		text_copy(name, strlen(name) + 1, entry->d_name);
	closedir(listing);
	return entry != NULL;
}

/* `folder` is canonical. */
static bool find_in_any_case(const char *folder, const char *name, char path[PATH_MAX])
{
	char joined[PATH_MAX];
	if (!path_format(joined, NULL, "%s/%s", folder, name))
		return false;
	for (char *part = joined + strlen(folder) + 1, *slash;; part = slash + 1) {
		if ((slash = strchr(part, '/')))
			*slash = '\0';
		if (!match_case(joined, part))
			return false;
		if (!slash)
			break;
		*slash = '/';
	}
	/* Links are followed first, so that none can lead outside. */
	size_t length = strlen(folder);
	return realpath(joined, path) && strncmp(path, folder, length) == 0 &&
	       (length == 1 || path[length] == '/');
}

static bool expand_name(const char *main_path, const char *name, char expanded[PATH_MAX])
{
	if (strncmp(name, SOURCE_STEM, strlen(SOURCE_STEM)) == 0) {
		const char *stem = path_name(main_path), *dot = strrchr(stem, '.');
		return dot && path_format(expanded, NULL, "%.*s%s", (int)(dot - stem), stem,
					  name + strlen(SOURCE_STEM));
	}
	text_copy(expanded, PATH_MAX, name);
	for (char *slash = expanded; (slash = strchr(slash, '\\'));)
		*slash = '/';
	return true;
}

static bool find_beside(const char *main_path, const char *name, char path[PATH_MAX])
{
	char given_folder[PATH_MAX], folder[PATH_MAX], wanted[PATH_MAX];
	path_folder(given_folder, main_path);
	if (!realpath(given_folder, folder) || !expand_name(main_path, name, wanted) || !*wanted)
		return false;
	/* Of another machine's path, the longest tail that is here. Archives often use textures/.
	 */
	for (const char *tail = wanted; tail; tail = strchr(tail + 1, '/'))
		if (find_in_any_case(folder, tail + (*tail == '/'), path))
			return true;
	char usual[PATH_MAX];
	return path_format(usual, NULL, "textures/%s", path_name(wanted)) &&
	       find_in_any_case(folder, usual, path);
}

static bool find_anywhere(const char *main_path, const char *name, char path[PATH_MAX])
{
	char folder[PATH_MAX], wanted[PATH_MAX], joined[PATH_MAX];
	path_folder(folder, main_path);
	return expand_name(main_path, name, wanted) &&
	       path_format(joined, NULL, "%s/%s", *wanted == '/' ? "" : folder, wanted) &&
	       realpath(joined, path);
}

bool source_find(const char *main_path, const struct source *source, char path[PATH_MAX])
{
	/* The main file may be a link, with its companions beside its target. */
	char target[PATH_MAX];
	return (source->anywhere && find_anywhere(main_path, source->name, path)) ||
	       find_beside(main_path, source->name, path) ||
	       (realpath(main_path, target) && find_beside(target, source->name, path));
}

bool sources_are_current(const struct buffer *asset, const char *main_path,
			 struct digest main_digest, const atomic_bool *cancelled)
{
	struct asset_section section;
	if (!asset_find(asset, SECTION_SOURCES, sizeof(struct source), &section) ||
	    section.count == 0 || section.count > SOURCE_MAX_COUNT)
		return false;
	const struct source *sources = section.items;
	bool current = digest_equal(sources[0].digest, main_digest);
	for (size_t i = 1; current && i < section.count; i++) {
		char path[PATH_MAX];
		struct digest digest = { 0 };
		if (!memchr(sources[i].name, '\0', sizeof sources[i].name))
			return false;
		if (source_find(main_path, &sources[i], path))
			digest_file(path, cancelled, &digest, NULL);
		current = !job_is_cancelled(cancelled, main_path, NULL) &&
			  digest_equal(digest, sources[i].digest);
	}
	return current;
}
