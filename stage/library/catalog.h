/* Keeps a listing of each kind up to date with the library's folders. */
#pragma once

#include "base/pool.h"
#include "stage/files/watcher.h"
#include "stage/library/listing.h"

/* The caller sets the first four members, which it lends, and zeroes the rest. */
struct catalog {
	struct pool *pool;
	/* Shared with all that writes to the library, so that a listing is never out of turn. */
	struct lane *lane;
	const char *root;
	const struct importer *importer;

	/* In the order of library_kinds. */
	struct listing listings[LIBRARY_KIND_COUNT];
	/* The first reading has ended. */
	bool is_read;
	struct watcher *watcher;
	/* The job under way, or NULL. */
	struct catalog_job *job;
	bool is_stale;
};

/* Starts to tidy the library and to read it. */
bool catalog_init(struct catalog *catalog, sd_event *loop, struct error *error);
/* After the pool has stopped. Takes a zeroed one too. */
void catalog_finish(struct catalog *catalog);
/* Takes over a newer listing. */
void catalog_replace(struct catalog *catalog, const struct library_kind *kind,
		     struct listing *listing);
const struct listing *catalog_listing(const struct catalog *catalog, enum setting_names names);
/* False if some entries are not listed. */
bool catalog_is_whole(const struct catalog *catalog, struct error *problem);
