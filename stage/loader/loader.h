/*
 * The one way from a name to loaded content. There is one resource for each key that anyone holds,
 * and it follows its files, so commands, playlists and the stage cannot disagree about a version.
 */
#pragma once

#include "base/pool.h"
#include "stage/loader/content_files.h"

enum resource_state {
	RESOURCE_IDLE,
	/* Finding its files, to see whether they have changed. */
	RESOURCE_FINDING,
	RESOURCE_IMPORTING,
};

struct resource {
	struct content_key key;
	enum resource_state state;
	/* The last version that loaded, or NULL. */
	struct content *content;
	/* Why the latest version did not, or ERROR_NONE. */
	struct error problem;
	/* Of the latest version. */
	struct content_files files;
};

/* Keeps resources alive. One that nobody holds is cancelled and freed. Zeroed, it is empty. */
struct holds {
	struct buffer resources;
};

enum load_flag {
	/* Look at its files now. If they are as before and loaded then, that is all. */
	LOAD_CHECK = 1,
	/* Read them whether or not they seem to have changed. */
	LOAD_AGAIN = 2,
	/* Write nothing to the cache. */
	LOAD_TRANSIENT = 4,
};

/* All borrowed. */
struct loader_options {
	sd_event *loop;
	struct pool *pool;
	const struct importer *importer;
	/* The library's folder, or NULL. */
	const char *library;
	bool watches_files;
};

struct loader_listener {
	void *data;
	/* From the loop. It is `renewed` if it has other content or another problem. */
	void (*state_changed)(void *data, const struct resource *resource, bool is_renewed);
};

struct loader;

struct loader *loader_create(const struct loader_options *options,
			     const struct loader_listener *listener, struct error *error);
/* After every hold is finished, and the pool has stopped. */
void loader_destroy(struct loader *loader);

/*
 * Adds the key's resource to `holds`, and starts to load it if it is new. LOAD_CHECK and LOAD_AGAIN
 * count only the first time that those holds ask. NULL if memory ran out.
 */
const struct resource *loader_get(struct loader *loader, const struct content_key *key,
				  unsigned flags, struct holds *holds);
/* Whether it has nothing to show or tell yet, or is about to have something newer. */
bool resource_is_pending(const struct resource *resource);

bool holds_have(const struct holds *holds, const struct resource *resource);
void holds_add_all(struct holds *holds, const struct holds *others);
void holds_finish(struct holds *holds);
