/* Baked pixels, laid out as the GPU takes them: a model's textures, or an image of its own. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

#define IMAGE_MAX_SIDE 8192
#define CUBE_FACES 6

/*
 * An item of SECTION_IMAGES. Its texels lie in SECTION_TEXELS, tightly packed: each face in GL's
 * order, and in a face each mip level down to one texel, halved and rounded down. Rows run from the
 * bottom up, but a cubemap's from the top down. Alpha is straight, not premultiplied.
 */
struct image_info {
	uint32_t offset;
	uint16_t width, height;
	/* 1 to 4: grey, grey and alpha, RGB or RGBA. An opaque image has no alpha. */
	uint16_t channels;
	/* 1, or 6 square ones. */
	uint16_t faces;
};

struct image {
	const uint8_t *texels;
	int width, height, channels, faces;
};

/* Of all levels and faces. */
size_t image_bytes(const struct image *image);
/* The levels of one face from `level` down, as an image of their own. */
struct image image_level(const struct image *image, int face, int level);

/* Fills the empty `images` with a struct image, pointing into the checked asset, for each it holds.
 */
bool images_find(const struct buffer *asset, struct buffer *images, struct error *error);

/* An asset that holds one image. */
struct image_asset {
	struct buffer asset;
	struct image image;
	/* As a model's. */
	const char *warnings;
};

/* Checks the asset, which it takes over even on failure. */
struct image_asset *image_asset_create(struct buffer *asset, struct error *error);
void image_asset_destroy(struct image_asset *baked);
