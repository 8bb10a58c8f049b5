/* A ramp as a baked asset. */
#pragma once

#include "base/error.h"
#include "scene/ramp/ramp.h"

struct ramp_asset {
	struct buffer asset;
	/* Both point into the asset. */
	const struct ramp_stop *stops;
	const char *warnings;
	size_t stop_count;
	enum ramp_mapping mapping;
};

/* Fills the empty `asset`. False if memory ran out, here or while the arguments were built. */
bool ramp_asset_bake(const struct ramp *ramp, const struct buffer *warnings, struct buffer *asset);
/* Checks the asset, which it takes over even on failure. */
struct ramp_asset *ramp_asset_create(struct buffer *asset, struct error *error);
void ramp_asset_destroy(struct ramp_asset *ramp);
