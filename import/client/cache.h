/* A folder of baked assets, any of which may vanish at any time. Safe on any thread. */
#pragma once

#include "base/macros.h"
#include "import/client/source.h"

/* A write leaves this much of the disk free, so that settings can still be saved. */
#define CACHE_DISK_RESERVE (4 * (uint64_t)MIB)

struct cache;

/* Past `limit` bytes, the entries that were used longest ago are evicted. NULL without memory. */
struct cache *cache_create(const char *folder, uint64_t limit);
void cache_destroy(struct cache *cache);

/* Fills the empty `bytes`. False if the entry is absent or damaged. */
bool cache_read(const struct cache *cache, struct digest key, bool notes_use, struct buffer *bytes);
/* The first failure is logged, as a warning about `subject`. */
bool cache_write(struct cache *cache, struct digest key, const struct buffer *bytes,
		 const char *subject);
/* See importer_free_space. */
void cache_free_space(struct cache *cache, const char *folder, uint64_t bytes);
