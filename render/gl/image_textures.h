/*
 * A scene's images as textures. A change asks for all that it needs, loads them, and then commits
 * or rolls back; those that the last scene had too are not uploaded again.
 */
#pragma once

#include "render/gl/device.h"
#include "scene/asset/model.h"

/* Zeroed, it repeats and is mipmapped. */
struct sampling {
	uint8_t wrap[2]; /* enum map_wrap */
	uint8_t filter;	 /* enum map_filter */
	/* Never scaled down to fit the budget, as it is drawn texel for pixel. */
	bool is_exact;
};

#define SAMPLING_CLAMPED(how) ((struct sampling){ { WRAP_CLAMP, WRAP_CLAMP }, (how), false })

struct image_texture {
	/* Valid from the commit on. */
	struct texture texture;
	struct image image;
	struct sampling sampling;
	/* Takes the place of `texture` at the commit. */
	struct texture incoming;
	bool is_wanted, is_shown;
	struct image_texture *next;
};

/* Zeroed, it is empty and ready. */
struct image_textures {
	struct image_texture *first;
	bool failed;
};

/*
 * Borrows the texels for as long as each commit wants them. NULL for a NULL image, and if memory
 * ran out, which the load then reports.
 */
const struct image_texture *image_textures_want(struct image_textures *textures,
						const struct image *image,
						struct sampling sampling);
/* Leaves out the largest mip levels until all fit in half the budget, so the next scene fits too.
 */
bool image_textures_load(struct image_textures *textures, struct device *device,
			 struct error *error);
void image_textures_commit(struct image_textures *textures, struct device *device);
void image_textures_roll_back(struct image_textures *textures, struct device *device);
void image_textures_finish(struct image_textures *textures, struct device *device);
