#include "control/commands/library.h"

#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "assets/builtin.h"
#include "assets/builtin_images.h"
#include "base/clock.h"
#include "base/nearest.h"
#include "base/text.h"

#define EXTENSIONS(...) ((const char *const[]){ __VA_ARGS__, NULL })
#define PICTURES ".png", ".jpg", ".jpeg", ".jfif", ".webp"

const struct shelf library_shelves[LIBRARY_SHELF_COUNT + 1] = {
	{ NAMES_MODEL, "model", "models",
	  EXTENSIONS(".vrm", ".glb", ".gltf", ".fbx", ".dae", ".obj", ".3mf", ".3ds", ".ply",
		     ".stl"),
	  &builtin_models, ERROR_UNKNOWN_MODEL, NAMES_NOTHING },
	{ NAMES_RAMP, "ramp", "ramps", EXTENSIONS(".ramp", ".ggr", ".gpl", ".hex", PICTURES),
	  &builtin_ramps, ERROR_UNKNOWN_RAMP, NAMES_IMAGE },
	{ NAMES_IMAGE, "image", "images", EXTENSIONS(PICTURES), &builtin_images,
	  ERROR_UNKNOWN_IMAGE, NAMES_RAMP },
	{ NAMES_LOOK, "look", "looks", EXTENSIONS(".look"), &builtin_looks, ERROR_UNKNOWN_LOOK,
	  NAMES_NOTHING },
	{ 0 },
};

const struct shelf *library_shelf(enum setting_names kind)
{
	for (const struct shelf *shelf = library_shelves; shelf->noun; shelf++)
		if (shelf->kind == kind)
			return shelf;
	return NULL;
}

/* The place of the file's extension among the shelf's, or -1. */
static int extension_rank(const struct shelf *shelf, const char *file)
{
	for (int i = 0; shelf->extensions[i]; i++)
		if (text_ends_with(file, shelf->extensions[i]))
			return i;
	return -1;
}

const char *library_extension(const struct shelf *shelf, const char *file)
{
	return extension_rank(shelf, file) < 0 ? NULL : strrchr(file, '.');
}

static void list_extensions(const struct shelf *shelf, struct buffer *text)
{
	for (const char *const *extension = shelf->extensions; *extension; extension++)
		buffer_printf(text, " %s", *extension);
}

const struct shelf *library_shelf_for(const char *file, const struct shelf *wanted,
				      struct error *error)
{
	struct buffer known = { 0 };
	const struct shelf *shelf = library_shelves;
	for (; shelf->noun; shelf++) {
		if (wanted && shelf != wanted)
			continue;
		if (library_extension(shelf, file))
			break;
		if (wanted || shelf->kind != NAMES_IMAGE)
			list_extensions(shelf, &known);
	}
	if (!shelf->noun)
		error_set(error, ERROR_UNSUPPORTED,
			  "%s is no %s that rampd reads; save it as one of%s", file,
			  wanted ? wanted->noun : "kind of file", known.data ? known.data : "");
	buffer_finish(&known);
	return shelf->noun ? shelf : NULL;
}

static const char *name_fault(const struct shelf *shelf, const char *name)
{
	size_t length = strlen(name);
	char printable[LIBRARY_NAME_SIZE];
	text_make_printable(printable, sizeof printable, name);
	if (length == 0 || length >= LIBRARY_NAME_SIZE - strlen(LIBRARY_OWN_PREFIX))
		return "must have 1 to 197 bytes";
	if (strpbrk(name, "/\\"))
		return "cannot have a slash";
	if (strcmp(printable, name) != 0)
		return "must be UTF-8 with no control characters";
	if (name[0] == '.' || name[0] == ' ' || name[length - 1] == ' ')
		return "cannot begin with a dot or a space, or end with a space";
	if (shelf->borrows && strpbrk(name, "#,"))
		return "cannot have # or a comma, which mark a ramp typed inline";
	return NULL;
}

bool library_check_name(const struct shelf *shelf, const char *name, struct error *error)
{
	const char *fault = name_fault(shelf, name);
	return !fault || error_set(error, ERROR_BAD_VALUE,
				   "'%.200s' will not do: a name %s; choose another", name, fault);
}

bool library_name_is_taken(const struct shelf *shelf, const char *name)
{
	bool serves_as_ramp = shelf->kind == NAMES_RAMP || shelf->borrows == NAMES_RAMP;
	return embedded_find(shelf->builtins, name) ||
	       (serves_as_ramp && (embedded_find(&builtin_ramps, name) ||
				   strcasecmp(name, "next") == 0 || strcasecmp(name, "prev") == 0));
}

/* Picks the model in a folder: by its extension, and then by its name. */
static bool find_inner(const char *folder, const struct shelf *shelf, char inner[NAME_MAX + 1])
{
	DIR *listing = opendir(folder);
	if (!listing)
		return false;
	int best = INT_MAX;
	for (const struct dirent *file; (file = readdir(listing));) {
		int rank = extension_rank(shelf, file->d_name);
		if (rank < 0 || rank > best || file->d_name[0] == '.' || file->d_type == DT_DIR ||
		    (rank == best && strcmp(file->d_name, inner) > 0))
			continue;
		best = rank;
		text_copy(inner, NAME_MAX + 1, file->d_name);
	}
	closedir(listing);
	return best != INT_MAX;
}

bool library_entry_path(const char *root, const struct shelf *shelf,
			const struct library_entry *entry, char path[PATH_MAX])
{
	return path_format(path, NULL, "%s/%s/%s%s%s", root, shelf->folder, entry->item,
			   entry->inner[0] ? "/" : "", entry->inner);
}

static bool name_entry(const struct shelf *shelf, struct library_entry *entry)
{
	char stem[NAME_MAX + 1];
	memcpy(stem, entry->item, sizeof stem);
	if (!entry->inner[0]) {
		const char *extension = library_extension(shelf, stem);
		if (!extension)
			return false;
		stem[extension - stem] = '\0';
	}
	if (name_fault(shelf, stem))
		return false;
	snprintf(entry->name, sizeof entry->name, "%s%.197s",
		 library_name_is_taken(shelf, stem) ? LIBRARY_OWN_PREFIX : "", stem);
	return true;
}

static bool read_entry(const char *root, const struct shelf *shelf, struct library_entry *entry)
{
	char path[PATH_MAX];
	struct stat status;
	if (!library_entry_path(root, shelf, entry, path) || stat(path, &status) != 0)
		return false;
	if (S_ISDIR(status.st_mode) && shelf->kind == NAMES_MODEL &&
	    !(find_inner(path, shelf, entry->inner) &&
	      library_entry_path(root, shelf, entry, path) && stat(path, &status) == 0))
		return false;
	entry->changed_nsec = clock_timespec_nsec(status.st_ctim);
	entry->size = status.st_size;
	return S_ISREG(status.st_mode) && name_entry(shelf, entry);
}

static void lower_case(char out[LIBRARY_NAME_SIZE], const char *name)
{
	for (size_t i = 0; i < LIBRARY_NAME_SIZE; i++)
		out[i] = (char)tolower((unsigned char)name[i]);
}

static int compare_entries(const void *left, const void *right)
{
	const struct library_entry *a = left, *b = right;
	char first[LIBRARY_NAME_SIZE], second[LIBRARY_NAME_SIZE];
	lower_case(first, a->name);
	lower_case(second, b->name);
	int order = strverscmp(first, second);
	if (order == 0 && a->changed_nsec != b->changed_nsec)
		return a->changed_nsec > b->changed_nsec ? -1 : 1;
	return order ? order : strcmp(a->item, b->item);
}

void library_scan(const char *root, const struct shelf *shelf, struct buffer *entries)
{
	char folder[PATH_MAX];
	DIR *listing = root && path_format(folder, NULL, "%s/%s", root, shelf->folder)
			       ? opendir(folder)
			       : NULL;
	if (!listing)
		return;
	size_t count = 0;
	for (const struct dirent *file;
	     count < LIBRARY_MOST_ENTRIES && (file = readdir(listing));) {
		struct library_entry entry = { 0 };
		text_copy(entry.item, sizeof entry.item, file->d_name);
		if (entry.item[0] != '.' && read_entry(root, shelf, &entry))
			count += buffer_append(entries, &entry, sizeof entry);
	}
	closedir(listing);
	if (count > 0)
		qsort(entries->data, count, sizeof(struct library_entry), compare_entries);
}

/* The name of the entry's file will do as well as its own. */
static bool find_on_shelf(const char *root, const struct shelf *shelf, const struct shelf *wanted,
			  struct nearest *nearest, char path[PATH_MAX])
{
	struct buffer list = { 0 };
	library_scan(root, shelf, &list);
	const struct library_entry *entries = BUFFER_ITEMS(&list, struct library_entry);
	bool found = false;
	for (size_t i = 0; !found && i < BUFFER_COUNT(&list, struct library_entry); i++) {
		const struct library_entry *entry = &entries[i];
		if (shelf != wanted && !library_extension(wanted, entry->item))
			continue;
		nearest_offer(nearest, entry->name);
		found = (strcasecmp(entry->name, nearest->typed) == 0 ||
			 strcasecmp(entry->item, nearest->typed) == 0) &&
			library_entry_path(root, shelf, entry, path);
	}
	buffer_finish(&list);
	return found;
}

bool library_find(const char *root, enum setting_names kind, const char *name, char path[PATH_MAX],
		  struct error *error)
{
	const struct shelf *shelf = library_shelf(kind), *other = library_shelf(shelf->borrows);
	struct nearest nearest = { .typed = name };
	bool is_path = strchr(name, '/');
	if (!is_path && (find_on_shelf(root, shelf, shelf, &nearest, path) ||
			 (other && find_on_shelf(root, other, shelf, &nearest, path))))
		return true;
	if (is_path || library_extension(shelf, name) || access(name, F_OK) == 0)
		return path_format(path, error, "%s", name);
	for (size_t i = 0; i < shelf->builtins->count; i++)
		nearest_offer(&nearest, shelf->builtins->files[i].name);
	return error_set(error, shelf->unknown,
			 "there is no %s '%.200s'%s; 'rampctl list %s' lists them", shelf->noun,
			 name, nearest_hint(&nearest), shelf->folder);
}
