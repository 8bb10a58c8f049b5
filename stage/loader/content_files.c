#include "stage/loader/content_files.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/text.h"
#include "import/client/cube_files.h"
#include "import/client/source.h"
#include "stage/files/library_index.h"

static const enum setting_names library_names[CONTENT_KIND_COUNT] = {
	[CONTENT_MODEL] = NAMES_MODEL,
	[CONTENT_RAMP] = NAMES_RAMP,
	[CONTENT_IMAGE] = NAMES_IMAGE,
	[CONTENT_LOOK] = NAMES_LOOK,
};

static bool names_file(const struct content_spec *spec, int index)
{
	const char *name = spec->names[index];
	if (spec->kind == CONTENT_CAPTION)
		return index == 1 && strchr(name, '/');
	return name[0] && !content_name_is_builtin(library_names[spec->kind], name);
}

const char *content_file_name(const struct content_key *key)
{
	for (int i = 0; i < 2; i++)
		if (names_file(&key->spec, i))
			return key->spec.names[i];
	return NULL;
}

/* Adds the file's identity and version to `*sum`. Returns when it last changed, or 0. */
static int64_t note_file(const char *path, struct watcher *watcher, uint64_t *sum)
{
	struct stat status;
	watcher_add(watcher, path);
	if (stat(path, &status) != 0)
		return 0;
	int64_t changed = clock_timespec_nsec(status.st_ctim);
	uint64_t facts[] = { status.st_dev, status.st_ino, (uint64_t)status.st_size,
			     (uint64_t)changed, digest_bytes(path, strlen(path)).low };
	*sum += digest_bytes(facts, sizeof facts).low;
	return changed;
}

/* A glTF file cannot load without its buffers, so nothing lists them until it has. */
static void note_neighbors(const char *folder, uint64_t *sum)
{
	char path[PATH_MAX];
	DIR *listing = opendir(folder);
	if (!listing)
		return;
	for (const struct dirent *item; (item = readdir(listing));)
		if (text_ends_with(item->d_name, ".bin") &&
		    path_format(path, NULL, "%s/%s", folder, item->d_name))
			note_file(path, NULL, sum);
	closedir(listing);
}

/* A model's companions and a sky's faces may turn up under names that nothing has listed. */
static void note_folder(struct content_files *files, const struct content_spec *spec,
			struct watcher *watcher)
{
	const char *path = files->paths.of[0];
	char folder[PATH_MAX], faces[CUBE_FACES][PATH_MAX];
	if (!path[0] || (spec->kind != CONTENT_MODEL && !spec->options.is_cube))
		return;
	path_folder(folder, path);
	watcher_add_contents(watcher, folder);
	if (text_ends_with(path, ".gltf"))
		note_neighbors(folder, &files->version.neighbors);
	if (!spec->options.is_cube)
		return;
	watcher_add_contents(watcher, path);
	if (cube_files_find(path, faces, NULL) == CUBE_FILES_FOUND)
		for (int face = 0; face < CUBE_FACES; face++)
			note_file(faces[face], watcher, &files->version.named);
}

static bool find_path(const struct library_kind *kind, const char *name, const char *library,
		      struct watcher *watcher, char path[PATH_MAX], struct error *error)
{
	if (!kind || strchr(name, '/'))
		return path_format(path, error, "%s", name);
	const struct library_kind *other = library_kind_of(kind->borrows);
	if (library && other)
		watcher_add_library(watcher, library, other->folder);
	if (library)
		watcher_add_library(watcher, library, kind->folder);
	/* A model's folder may be copied in before its files. */
	if (library && path_format(path, NULL, "%s/%s/%s", library, kind->folder, name))
		watcher_add_contents(watcher, path);
	return library_find(library, kind, name, path, error);
}

bool content_files_find(struct content_files *files, const struct content_key *key,
			const char *library, struct watcher *watcher, struct error *error)
{
	const struct content_spec *spec = &key->spec;
	*files = (struct content_files){ .are_present = true };
	for (int i = 0; i < 2; i++) {
		char *path = files->paths.of[i];
		if (!names_file(spec, i))
			continue;
		if (!find_path(library_kind_of(library_names[spec->kind]), spec->names[i], library,
			       watcher, path, error))
			return false;
		if (!path[0])
			continue;
		note_file(path, watcher, &files->version.named);
		files->are_present &= access(path, R_OK) == 0;
		file_probe(path);
	}
	note_folder(files, spec, watcher);
	return true;
}

int64_t content_files_add_companions(struct content_files *files, const struct buffer *sources,
				     struct watcher *watcher)
{
	const char *main_path = files->paths.of[0];
	char folder[PATH_MAX], path[PATH_MAX];
	int64_t latest = 0;
	path_folder(folder, main_path);
	files->version.companions = 0;
	for (size_t i = 0; i < BUFFER_COUNT(sources, struct source); i++) {
		const struct source *source = &BUFFER_ITEMS(sources, struct source)[i];
		/* As it is written, for the links on the way, and in case it is missing. */
		if (path_format(path, NULL, "%s/%s", folder, source->name))
			watcher_add(watcher, path);
		int64_t changed = source_find(main_path, source, path)
					  ? note_file(path, watcher, &files->version.companions)
					  : 0;
		/* A board with no clock may wake in the past. */
		if (changed <= clock_files_nsec())
			latest = MAX(latest, changed);
	}
	return latest;
}
