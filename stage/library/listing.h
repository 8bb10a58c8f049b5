/* The `list` reply for what the library can hold, kept in memory so that it needs no disk. */
#pragma once

#include <jansson.h>
#include <pthread.h>

#include "control/commands/library.h"
#include "import/client/importer.h"

struct listing {
	const char *root;
	struct importer *importer;
	/* One is held through an update. The other guards `shelves`, and only for moments. */
	pthread_mutex_t updating, reading;
	/* In the order of library_shelves. */
	struct buffer shelves[LIBRARY_SHELF_COUNT];
};

void listing_init(struct listing *listing, const char *root, struct importer *importer);
void listing_finish(struct listing *listing);
/*
 * Reads the shelves again, and at most `most_ramps` ramps whose colours it does not yet have.
 * Returns true if more of those are left. Blocks; any thread may call it.
 */
bool listing_update(struct listing *listing, unsigned most_ramps);
/* A new array: the built-ins, and then the library's entries. */
json_t *listing_create(struct listing *listing, enum setting_names kind);
