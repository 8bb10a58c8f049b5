#include "stage/library/watch_survey.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "control/commands/library.h"
#include "control/store/looks.h"
#include "import/client/companions.h"

#define EVENTS                                                                                     \
	(IN_CLOSE_WRITE | IN_MODIFY | IN_ATTRIB | IN_CREATE | IN_DELETE | IN_MOVE |                \
	 IN_DELETE_SELF | IN_MOVE_SELF | IN_ONLYDIR | IN_EXCL_UNLINK)

/* A folder that is not there is waited for in the nearest one that is. */
static void watch_folder(struct survey *survey, const char *path)
{
	char folder[PATH_MAX], child[PATH_MAX];
	text_copy(folder, sizeof folder, path);
	int watch;
	while ((watch = inotify_add_watch(survey->inotify, folder, EVENTS)) < 0) {
		if (errno == ENOSPC && !survey->has_warned) {
			log_warning("changes in %s will not be picked up; raise the sysctl "
				    "fs.inotify.max_user_watches",
				    folder);
			survey->has_warned = true;
		}
		bool is_absent = errno == ENOENT || errno == ENOTDIR || errno == EACCES;
		text_copy(child, sizeof child, folder);
		path_folder(folder, child);
		if (!is_absent || strcmp(folder, child) == 0)
			return;
	}
	buffer_append(&survey->watched, &watch, sizeof watch);
}

/* Watches folders, as a save by rename makes a new file: that of a link, and of its target. */
static void watch_file(struct survey *survey, const char *path)
{
	char folder[PATH_MAX], target[PATH_MAX];
	path_folder(folder, path);
	watch_folder(survey, folder);
	if (realpath(path, target) && strcmp(path, target) != 0) {
		path_folder(folder, target);
		watch_folder(survey, folder);
	}
}

/* With the folders on it, which a model may be being copied into. */
static void watch_shelf(struct survey *survey, const struct shelf *shelf)
{
	char folder[PATH_MAX], inner[PATH_MAX];
	if (!path_format(folder, NULL, "%s/%s", survey->root, shelf->folder))
		return;
	watch_folder(survey, folder);
	DIR *listing = shelf->kind == NAMES_MODEL ? opendir(folder) : NULL;
	if (!listing)
		return;
	for (const struct dirent *item; (item = readdir(listing));)
		if (item->d_name[0] != '.' && item->d_type != DT_REG &&
		    path_format(inner, NULL, "%s/%s", folder, item->d_name))
			watch_folder(survey, inner);
	closedir(listing);
}

/* Adds the file's identity and version to `*sum`. Returns when it last changed. */
static int64_t note_file(const char *path, uint64_t *sum)
{
	struct stat status;
	if (stat(path, &status) != 0)
		return 0;
	int64_t changed = clock_timespec_nsec(status.st_ctim);
	uint64_t facts[] = { status.st_dev, status.st_ino, (uint64_t)status.st_size,
			     (uint64_t)changed };
	*sum += digest_bytes(facts, sizeof facts).low;
	/* A board with no clock may wake in the past. */
	return changed <= clock_files_nsec() ? changed : 0;
}

static void survey_file(struct survey *survey, const char *path, struct finding *finding)
{
	watch_file(survey, path);
	int64_t changed = note_file(path, &finding->files);
	finding->changed_nsec = MAX(finding->changed_nsec, changed);
}

static void survey_companions(struct survey *survey, const struct model *model,
			      const char *main_path, struct finding *finding)
{
	char folder[PATH_MAX], path[PATH_MAX];
	path_folder(folder, main_path);
	size_t count;
	const struct source *sources = library_companions(model, &count);
	for (size_t i = 0; i < count; i++)
		if (source_find(main_path, &sources[i], path))
			survey_file(survey, path, finding);
		else if (path_format(path, NULL, "%s/%s", folder, sources[i].name))
			watch_file(survey, path);
}

/* A glTF file cannot load without its buffers, so nothing lists them until it has. */
static void survey_neighbors(const char *main_path, struct finding *finding)
{
	char folder[PATH_MAX], path[PATH_MAX];
	path_folder(folder, main_path);
	DIR *listing = text_ends_with(main_path, ".gltf") ? opendir(folder) : NULL;
	if (!listing)
		return;
	for (const struct dirent *item; (item = readdir(listing));)
		if (text_ends_with(item->d_name, ".bin") &&
		    path_format(path, NULL, "%s/%s", folder, item->d_name))
			note_file(path, &finding->neighbors);
	closedir(listing);
}

static const enum setting_names kind_names[CONTENT_KIND_COUNT] = {
	[CONTENT_MODEL] = NAMES_MODEL,
	[CONTENT_RAMP] = NAMES_RAMP,
	[CONTENT_IMAGE] = NAMES_IMAGE,
};

static bool find_file(const struct survey *survey, enum content_kind kind, const char *name,
		      char path[PATH_MAX])
{
	return name[0] && kind_names[kind] &&
	       library_find(survey->root, kind_names[kind], name, path, NULL);
}

static struct finding survey_content(struct survey *survey, const struct content *content)
{
	struct finding finding = { .is_elsewhere = content->path[0] };
	char path[PATH_MAX];
	const struct recipe *recipe = &content->recipe;
	if (find_file(survey, recipe->kind, recipe->second_name, path))
		survey_file(survey, path, &finding);
	bool is_file = content->path[0] || content->problem.code;
	if (is_file && find_file(survey, recipe->kind, recipe->name, path)) {
		finding.is_elsewhere = strcmp(path, content->path) != 0 || access(path, F_OK) != 0;
		survey_file(survey, path, &finding);
		survey_companions(survey, content->model, path, &finding);
		survey_neighbors(path, &finding);
	}
	return finding;
}

/* A look is small, so it is simply read again. */
static void survey_look(struct survey *survey)
{
	char path[PATH_MAX];
	survey->look_fault.code = ERROR_NONE;
	if (looks_builtin_name(survey->look))
		return;
	if (library_find(survey->root, NAMES_LOOK, survey->look, path, NULL))
		watch_file(survey, path);
	survey->look_values = looks_load(survey->root, survey->look, &survey->look_fault);
}

static int compare_watches(const void *left, const void *right)
{
	return *(const int *)left - *(const int *)right;
}

static void drop_unused_watches(const struct survey *survey, const struct buffer *old)
{
	size_t count = BUFFER_COUNT(&survey->watched, int);
	if (count == 0)
		return;
	qsort(survey->watched.data, count, sizeof(int), compare_watches);
	for (size_t i = 0; i < BUFFER_COUNT(old, int); i++) {
		const int *watch = &BUFFER_ITEMS(old, int)[i];
		if (!bsearch(watch, survey->watched.data, count, sizeof(int), compare_watches))
			inotify_rm_watch(survey->inotify, *watch);
	}
}

void survey_run(struct survey *survey)
{
	struct buffer old = survey->watched;
	survey->watched = (struct buffer){ 0 };
	for (const struct shelf *shelf = library_shelves; shelf->noun; shelf++)
		watch_shelf(survey, shelf);
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++)
		survey->findings[slot] = survey_content(survey, survey->content.slots[slot]);
	survey_look(survey);
	drop_unused_watches(survey, &old);
	buffer_finish(&old);
}
