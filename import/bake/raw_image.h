/* Decoded pixels on their way into an asset. */
#pragma once

#include "import/client/job.h"

/* The most pixels that a file may hold. */
#define RAW_IMAGE_MAX_PIXELS (16384 * 16384)
#define RAW_IMAGE_MAX_SIDE 65535

/* Zeroed, it is empty. */
struct raw_image {
	/* Rows from the bottom up, with straight alpha. */
	struct buffer pixels;
	int width, height, channels;
	/* Set it where alpha is a mask of its own, not coverage: each channel then bakes apart. */
	bool alpha_is_data;
};

/*
 * Decodes PNG, JPEG or WebP, told by its contents, and scales it down until no side is longer than
 * `max_size`. EXIF orientation is followed if `upright`; a model's textures ignore it. The error
 * does not name the file. The image has no channel that it does not need.
 */
bool raw_image_decode(const void *bytes, size_t size, int max_size, bool upright,
		      struct raw_image *image, struct error *error);
/* Makes the empty `image` black and clear. Returns its pixels, or NULL. */
uint8_t *raw_image_init(struct raw_image *image, int width, int height, int channels);
void raw_image_finish(struct raw_image *image);

static inline uint8_t *raw_image_pixel(const struct raw_image *image, int x, int y)
{
	return BUFFER_ITEMS(&image->pixels, uint8_t) +
	       ((size_t)y * (size_t)image->width + (size_t)x) * (size_t)image->channels;
}

/* Bilinear, for s and t from 0 to 1. The left and right edges meet, as a map's do. */
void raw_image_sample(const struct raw_image *image, float s, float t, uint8_t *out);
void raw_image_flip(struct raw_image *image);
bool raw_image_has_alpha(const struct raw_image *image);
/* For an opaque material, which shows the colours of clear texels too. */
void raw_image_drop_alpha(struct raw_image *image);
/* Drops alpha if all is opaque, and colour if all is grey. */
void raw_image_drop_unused_channels(struct raw_image *image);
/* Not for CHANNEL_ALL. */
void raw_image_keep_channel(struct raw_image *image, enum image_channel channel);
/*
 * Replaces alpha by the luma of `mask` over black, which is spoilt, or by zero if that is empty.
 * The smaller of the two is stretched to the larger. False if memory ran out.
 */
bool raw_image_pack_mask(struct raw_image *image, struct raw_image *mask);

/*
 * Appends an item to `infos` and every mip level to `texels`, for SECTION_IMAGES and
 * SECTION_TEXELS. `faces` are 1 or 6 of one size. Rows keep their order, so a cubemap's faces are
 * given from the top down.
 */
bool raw_image_bake(const struct raw_image *faces, int face_count, struct buffer *infos,
		    struct buffer *texels);
