/*
 * The library of users' own files, and the one place where a name becomes a path. Its layout is a
 * stored format, which docs/library.md describes. What takes a `root` reads the disk, and blocks.
 */
#pragma once

#include "base/embedded.h"
#include "base/file.h"
#include "scene/settings.h"

#define LIBRARY_FOLDER "library"
/* Leaves room for an extension in a file's name. */
#define LIBRARY_NAME_SIZE 201
/* Goes before the name of an entry that a built-in would hide. */
#define LIBRARY_OWN_PREFIX "my-"
/* Of one shelf. */
#define LIBRARY_MOST_ENTRIES 4096

/* A folder of the library, which holds one kind of thing. */
struct shelf {
	enum setting_names kind;
	const char *noun, *folder;
	/* Ends with NULL. Of several models in a folder, the earliest here is the one meant. */
	const char *const *extensions;
	const struct embedded_set *builtins;
	enum error_code unknown;
	/* The shelf whose pictures serve for a name that this one lacks, if any. */
	enum setting_names borrows;
};

#define LIBRARY_SHELF_COUNT 4
/* Ends with a NULL noun. */
extern const struct shelf library_shelves[LIBRARY_SHELF_COUNT + 1];

struct library_entry {
	char name[LIBRARY_NAME_SIZE];
	/* The file or folder on the shelf, and the file to open if that is a folder. */
	char item[NAME_MAX + 1], inner[NAME_MAX + 1];
	/* Of the file to open. */
	int64_t changed_nsec, size;
};

/* NULL for a kind that the library does not hold. */
const struct shelf *library_shelf(enum setting_names kind);
/* The extension of `file`, with its dot, if it is one of the shelf's. Otherwise NULL. */
const char *library_extension(const struct shelf *shelf, const char *file);
/* The first shelf that takes such a file, or `wanted` if that is not NULL and does. */
const struct shelf *library_shelf_for(const char *file, const struct shelf *wanted,
				      struct error *error);
/* Refuses what could not be a plain, visible file's name, or could not be typed as a value. */
bool library_check_name(const struct shelf *shelf, const char *name, struct error *error);
/* True if the name means something else, wherever one of the shelf's could stand. */
bool library_name_is_taken(const struct shelf *shelf, const char *name);

/*
 * Fills the empty `entries` with struct library_entry, in natural order. Entries of one name, in
 * any letter case, lie together with the one in force, the newest, first. `root` may be NULL.
 */
void library_scan(const char *root, const struct shelf *shelf, struct buffer *entries);
bool library_entry_path(const char *root, const struct shelf *shelf,
			const struct library_entry *entry, char path[PATH_MAX]);
/* The file for a name that is no built-in's: an entry of the library, or else a path. */
bool library_find(const char *root, enum setting_names kind, const char *name, char path[PATH_MAX],
		  struct error *error);
