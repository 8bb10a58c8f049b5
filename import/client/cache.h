/* A folder of baked assets, any of which may vanish at any time. Safe on any thread. */
#pragma once

#include "import/client/source.h"

struct cache {
	/* NULL caches nothing. */
	const char *folder;
	/* Past this many bytes, the entries that were used longest ago are removed. */
	uint64_t limit;
};

/* Fills the empty `bytes`. False if the entry is absent or damaged. */
bool cache_read(const struct cache *cache, struct digest key, struct buffer *bytes);
bool cache_write(const struct cache *cache, struct digest key, const struct buffer *bytes,
		 struct error *error);
