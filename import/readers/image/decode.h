/* One decoding of an image, and what the decoders of the formats share. */
#pragma once

#include "import/bake/raw_image.h"
#include "scene/asset/scaler.h"

struct decoding {
	const uint8_t *bytes;
	size_t size;
	/* The result fits both. */
	int max_size, max_pixels;
	bool upright;
	struct raw_image *image;
	struct error *error;

	/* As the file has it. After image_decode, turned as the image is. */
	struct extent original;
	/* EXIF's, from 1 to 8. Zero if there is none. */
	int orientation;
	struct scaler scaler;
	/* Room for a row on its way to the scaler, at four channels. */
	struct buffer row;
};

/* Whether the bytes begin as an image of any kind does, be it one that can be decoded or not. */
bool image_is_recognized(const void *bytes, size_t size);
/* raw_image_decode, for a caller that fills in the first group of members itself. */
bool image_decode(struct decoding *decoding);

/* A decoder calls this with the size in the header. It refuses a bomb, or sizes the image. */
bool decoding_plan(struct decoding *decoding, uint32_t width, uint32_t height);
/* Then this, with the size that it will deliver. It fills the image from the top down. */
bool decoding_start(struct decoding *decoding, struct extent delivered, int channels);
/* These two return false. */
bool decoding_damaged(struct decoding *decoding, const char *format, const char *cause);
bool decoding_out_of_memory(struct decoding *decoding);

bool decode_png(struct decoding *decoding);
bool decode_jpeg(struct decoding *decoding);
bool decode_webp(struct decoding *decoding);
