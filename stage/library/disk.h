/*
 * Changes to the library's folders. New files gather in a hidden folder and enter by one rename, so
 * that a crash at any moment leaves the old version or the new. All of this blocks.
 */
#pragma once

#include "base/pool.h"
#include "import/client/importer.h"
#include "stage/files/library_index.h"

/* Of one add. */
#define STAGING_MOST_FILES 1024
#define STAGING_MOST_BYTES (UINT64_C(1024) * KIB * KIB)

/* The files of one add, on their way in. Zeroed, it is not in use. */
struct staging {
	uint64_t client, bytes;
	unsigned files;
	char folder[PATH_MAX];
};

/* Makes the library's folders, and removes what an earlier run left unfinished. */
void library_prepare(const char *root);

bool staging_init(struct staging *staging, const char *root, uint64_t client, struct error *error);
/* Removes whatever is still there. */
void staging_finish(struct staging *staging);
/*
 * Copies the regular file `fd`, moving its offset as it goes, for as long as the job is wanted and
 * `stops` is not set. It makes room by evicting from the importer's cache. `name` must lead
 * downward.
 */
bool staging_copy(struct staging *staging, const char *name, int fd,
		  const struct importer *importer, struct job *job, const atomic_bool *stops,
		  struct error *error);

/* Makes the staged `file`, and for a model all beside it, the entry `name`. */
bool library_install(const char *root, const struct library_kind *kind, const char *name,
		     const struct staging *staging, const char *file, bool *replaced,
		     struct error *error);
/* Removes the entries called `name`, apart from the file or folder `spared`, which may be NULL. */
bool library_delete(const char *root, const struct library_kind *kind, const char *name,
		    const char *spared, struct error *error);
bool library_holds(const char *root, const struct library_kind *kind, const char *name);
