/*
 * What the library holds, and the one place where a name becomes a path. Its layout is a stored
 * format, which docs/library.md describes. All of this blocks. `root` may be NULL, for no library.
 */
#pragma once

#include "base/file.h"
#include "control/commands/library_kind.h"

struct library_entry {
	char name[LIBRARY_NAME_SIZE];
	/* The file or folder in its kind's folder, and the file to open if that is a folder. */
	char item[NAME_MAX + 1], inner[NAME_MAX + 1];
	/* Of the file to open. */
	int64_t changed_nsec, size;
};

/*
 * Fills the empty `entries` with struct library_entry, in natural order: those called `name`, or
 * all if that is NULL. Entries of one name, in any letter case, lie together with the one in force,
 * the newest, first. False if there were more than LIBRARY_MOST_ENTRIES, which it stops at.
 */
bool library_scan(const char *root, const struct library_kind *kind, const char *name,
		  struct buffer *entries);
/* The natural order, in which a2 comes before a10. Ignores letter case. */
int library_compare_names(const char *first, const char *second);
bool library_folder(const char *root, const struct library_kind *kind, char path[PATH_MAX]);
bool library_entry_path(const char *root, const struct library_kind *kind,
			const struct library_entry *entry, char path[PATH_MAX]);
/* The file for a name: an entry of the library, or else a path. Empty if a built-in serves. */
bool library_find(const char *root, const struct library_kind *kind, const char *name,
		  char path[PATH_MAX], struct error *error);
