#include "import/client/source.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/file.h"
#include "base/text.h"
#include "scene/asset/asset.h"

static struct digest from_hash(XXH128_hash_t hash)
{
	return (struct digest){ hash.low64, hash.high64 };
}

struct digest digest_bytes(const void *bytes, size_t size)
{
	return from_hash(XXH3_128bits(bytes, size));
}

static bool hash_stream(int fd, XXH3_state_t *state)
{
	char block[32 * KIB];
	XXH3_128bits_reset(state);
	for (ssize_t count; (count = read(fd, block, sizeof block)) != 0;) {
		if (count > 0)
			XXH3_128bits_update(state, block, (size_t)count);
		else if (errno != EINTR)
			return false;
	}
	return true;
}

bool digest_file(const char *path, struct digest *digest, struct error *error)
{
	int fd = file_open_regular(path, (uint64_t)SOURCE_MAX_SIZE, NULL, error);
	if (fd < 0)
		return false;
	XXH3_state_t *state = XXH3_createState();
	bool hashed = state && hash_stream(fd, state);
	if (hashed)
		*digest = from_hash(XXH3_128bits_digest(state));
	else
		error_set_errno(error, errno, "cannot read %s", path);
	XXH3_freeState(state);
	close(fd);
	return hashed;
}

bool digest_equal(struct digest a, struct digest b)
{
	return a.low == b.low && a.high == b.high;
}

/* `folder` is canonical. Links are followed first, so that none can lead outside. */
static bool find_below(const char *folder, const char *name, char path[PATH_MAX])
{
	char joined[PATH_MAX];
	size_t length = strlen(folder);
	return path_format(joined, NULL, "%s/%s", folder, name) && realpath(joined, path) &&
	       strncmp(path, folder, length) == 0 && (length == 1 || path[length] == '/');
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

static bool find_in_any_case(const char *folder, const char *name, char path[PATH_MAX])
{
	char joined[PATH_MAX];
	if (!path_format(joined, NULL, "%s/%s", folder, name))
		return false;
	char *respelled = joined + strlen(folder) + 1;
	for (char *part = respelled, *slash;; part = slash + 1) {
		if ((slash = strchr(part, '/')))
			*slash = '\0';
		if (!match_case(joined, part))
			return false;
		if (!slash)
			return find_below(folder, respelled, path);
		*slash = '/';
	}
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

/* Of another machine's path, the longest tail that is here. Archives often use textures/. */
static bool find_tail(const char *folder, const char *name, char path[PATH_MAX])
{
	for (const char *tail = name; tail; tail = strchr(tail + 1, '/'))
		if (find_in_any_case(folder, tail + (*tail == '/'), path))
			return true;
	char usual[PATH_MAX];
	return path_format(usual, NULL, "textures/%s", path_name(name)) &&
	       find_in_any_case(folder, usual, path);
}

static bool find_beside(const char *main_path, const char *name, char path[PATH_MAX])
{
	char given_folder[PATH_MAX], folder[PATH_MAX], wanted[PATH_MAX];
	path_folder(given_folder, main_path);
	return realpath(given_folder, folder) && expand_name(main_path, name, wanted) && *wanted &&
	       find_tail(folder, wanted, path);
}

bool source_locate(const char *main_path, const char *name, char path[PATH_MAX])
{
	/* The main file may be a link, with its companions beside its target. */
	char target[PATH_MAX];
	return find_beside(main_path, name, path) ||
	       (realpath(main_path, target) && find_beside(target, name, path));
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
	return (source->anywhere && find_anywhere(main_path, source->name, path)) ||
	       source_locate(main_path, source->name, path);
}

bool source_read_main(const struct source_origin *origin, const char *extension,
		      struct buffer *sources, struct buffer *contents, struct error *error)
{
	if (!file_read(origin->main_path, (size_t)SOURCE_MAX_SIZE, contents, error))
		return false;
	struct source source = { .digest = digest_bytes(contents->data, contents->size) };
	snprintf(source.name, sizeof source.name, SOURCE_STEM "%s", extension);
	if (buffer_append(sources, &source, sizeof source))
		return true;
	buffer_finish(contents);
	return error_no_memory(error);
}

static struct source *record(struct buffer *sources, const struct source *source,
			     struct error *error)
{
	size_t count = BUFFER_COUNT(sources, struct source);
	for (size_t i = 0; i < count; i++)
		if (strcmp(BUFFER_ITEMS(sources, struct source)[i].name, source->name) == 0)
			return &BUFFER_ITEMS(sources, struct source)[i];
	if (count == SOURCE_MAX_COUNT)
		error_set(error, ERROR_TOO_LARGE,
			  "it refers to more than %d files; export it as one .glb",
			  SOURCE_MAX_COUNT);
	else if (buffer_append(sources, source, sizeof *source) || error_no_memory(error))
		return &BUFFER_ITEMS(sources, struct source)[count];
	return NULL;
}

/* The same words whether or not it exists out of reach, so that they tell nothing about there. */
static bool explain_absence(const struct source *source, struct error *error)
{
	bool leaves =
		*source->name == '/' || strstr(source->name, "../") || strstr(source->name, "..\\");
	if (leaves && !source->anywhere)
		return error_set(error, ERROR_NOT_FOUND,
				 "%s is outside the model's folder; put it beside the model, or "
				 "set model.reach to anywhere",
				 source->name);
	return error_set(error, ERROR_NOT_FOUND, "cannot find %s; put it beside the model",
			 source->name);
}

bool source_read(const struct source_origin *origin, const char *name, struct buffer *sources,
		 struct buffer *contents, struct error *error)
{
	char path[PATH_MAX];
	struct source wanted = { .anywhere = origin->reads_anywhere };
	if (!text_copy(wanted.name, sizeof wanted.name, name))
		return error_set(error, ERROR_BAD_FILE, "the name %.40s... is too long; shorten it",
				 name);
	struct source *source = record(sources, &wanted, error);
	if (!source)
		return false;
	if (!origin->main_path || !source_find(origin->main_path, source, path))
		return explain_absence(source, error);
	if (!file_read(path, (size_t)SOURCE_MAX_SIZE, contents, error))
		return false;
	source->digest = digest_bytes(contents->data, contents->size);
	return true;
}

static bool source_is_current(const struct source *source, const char *main_path)
{
	char path[PATH_MAX];
	struct digest digest = { 0 };
	if (!memchr(source->name, '\0', sizeof source->name))
		return false;
	if (source_find(main_path, source, path))
		digest_file(path, &digest, NULL);
	return digest_equal(digest, source->digest);
}

bool sources_are_current(const struct buffer *asset, const char *main_path,
			 struct digest main_digest)
{
	struct asset_section section;
	if (!asset_find(asset, SECTION_SOURCES, sizeof(struct source), &section) ||
	    section.count == 0 || section.count > SOURCE_MAX_COUNT)
		return false;
	const struct source *sources = section.items;
	bool current = digest_equal(sources[0].digest, main_digest);
	for (size_t i = 1; current && i < section.count; i++)
		current = source_is_current(&sources[i], main_path);
	return current;
}
