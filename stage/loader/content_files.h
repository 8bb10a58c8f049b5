/* Which files a key leads to, and which version of them is there now. What looks at them blocks. */
#pragma once

#include "stage/files/watcher.h"
#include "stage/loader/content.h"

/* Each differs whenever a name leads elsewhere, or a file is another or has been written. */
struct content_version {
	/* Those that the key names, and those that a model refers to. */
	uint64_t named, companions;
	/* Those beside a model that a version which does not load may be waiting for. */
	uint64_t neighbors;
};

struct content_files {
	struct content_paths paths;
	struct content_version version;
	/* Each path leads to something that can be opened. */
	bool are_present;
};

/* The first of the key's names that is a file's, or NULL. */
const char *content_file_name(const struct content_key *key);
/* Fills all of `files` but the companions' version. `library` and `watcher` may be NULL. */
bool content_files_find(struct content_files *files, const struct content_key *key,
			const char *library, struct watcher *watcher, struct error *error);
/* `sources` holds a model's struct source. Returns when the latest of them was changed. */
int64_t content_files_add_companions(struct content_files *files, const struct buffer *sources,
				     struct watcher *watcher);
