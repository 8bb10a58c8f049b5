/* The kinds of thing that the library holds, and the rules for their names. Reads no disk. */
#pragma once

#include "base/embedded.h"
#include "scene/settings.h"

#define LIBRARY_FOLDER "library"
/* Leaves room for an extension in a file's name. */
#define LIBRARY_NAME_SIZE 201
/* Goes before the name of an entry that a built-in would hide. */
#define LIBRARY_OWN_PREFIX "my-"
/* Of one kind. */
#define LIBRARY_MOST_ENTRIES 4096

struct library_kind {
	enum setting_names names;
	const char *noun, *folder;
	/* Ends with NULL. Of several models in a folder, the earliest here is the one meant. */
	const char *const *extensions;
	const struct embedded_set *builtins;
	enum error_code unknown;
	/* The kind whose images serve for a name that this one lacks, if any. */
	enum setting_names borrows;
};

#define LIBRARY_KIND_COUNT 4
/* Ends with a NULL noun. */
extern const struct library_kind library_kinds[LIBRARY_KIND_COUNT + 1];

/* NULL for a kind that the library does not hold. */
const struct library_kind *library_kind_of(enum setting_names names);
/* The extension of `file`, with its dot, if it is one of the kind's. Otherwise NULL. */
const char *library_extension(const struct library_kind *kind, const char *file);
/* Its place among them, or -1. */
int library_extension_rank(const struct library_kind *kind, const char *file);
/* The first kind that takes such a file, or `wanted` if that is not NULL and does. */
const struct library_kind *library_kind_for(const char *file, const struct library_kind *wanted,
					    struct error *error);
/* Refuses what could not be a plain, visible file's name, or could not be typed as a value. */
bool library_check_name(const struct library_kind *kind, const char *name, struct error *error);
/* True of a built-in that is newer than the library: an entry of that name may be stored, and wins.
 */
bool library_builtin_yields(const struct library_kind *kind, const char *name);
/* True of every other built-in. */
bool library_builtin_wins(const struct library_kind *kind, const char *name);
/* True if the name means something else, wherever one of the kind's could stand. */
bool library_name_is_taken(const struct library_kind *kind, const char *name);
