/* Ramps as textures, one for each tint, kept up to date with the scene's. */
#pragma once

#include "render/gl/device.h"
#include "scene/ramp/tint.h"
#include "scene/scene.h"

/* Zeroed, it is none. */
struct tinted_ramp {
	struct texture texture;
	struct tint tint;
	/* Of the ramp_fade whose table the texture holds; zero if it holds nothing. */
	uint64_t version;
};

/* Zeroed, it is empty and ready. */
struct ramp_textures {
	struct buffer ramps; /* struct tinted_ramp */
};

/* Makes sure that `count` textures exist. What is drawn does not change. */
bool ramp_textures_reserve(struct ramp_textures *textures, struct device *device, size_t count,
			   struct error *error);
/* Takes on a buffer of struct tint, as many as were reserved, and frees the textures beyond them.
 */
void ramp_textures_set_tints(struct ramp_textures *textures, struct texture_units *units,
			     const struct buffer *tints);
/* Uploads what is out of date. Call it before the pass begins, so that a tiler need not flush. */
void ramp_textures_update(struct ramp_textures *textures, struct texture_units *units,
			  const struct scene *scene);
const struct texture *ramp_textures_get(const struct ramp_textures *textures, size_t index);
void ramp_textures_finish(struct ramp_textures *textures, struct texture_units *units);

/*
 * The same for a ramp that shades nothing, and so has no tint and no mip levels. The first makes it
 * if the content has a ramp in that role, and the second frees it if the scene has none.
 */
bool plain_ramp_reserve(struct tinted_ramp *ramp, struct device *device,
			const struct scene_content *content, enum ramp_role role,
			struct error *error);
void plain_ramp_update(struct tinted_ramp *ramp, struct texture_units *units,
		       const struct scene *scene);
