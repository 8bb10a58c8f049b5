/* Takes channels out of an image, and packs one in. */
#include "import/bake/raw_image.h"

#include "scene/color.h"

static uint8_t channel_of(const uint8_t *pixel, int channels, enum image_channel channel)
{
	if (channel == CHANNEL_ALPHA)
		return channels % 2 ? 255 : pixel[channels - 1];
	if (channels < 3)
		return pixel[0];
	/* The gradient map's weights, Rec. 601's, in 256ths. */
	return channel == CHANNEL_LUMA ? color_luma(pixel) : pixel[channel - CHANNEL_RED];
}

void raw_image_keep_channel(struct raw_image *image, enum image_channel channel)
{
	uint8_t *pixels = BUFFER_ITEMS(&image->pixels, uint8_t);
	size_t count = (size_t)image->width * (size_t)image->height;
	for (size_t i = 0; i < count; i++)
		pixels[i] =
			channel_of(pixels + i * (size_t)image->channels, image->channels, channel);
	buffer_truncate(&image->pixels, count);
	image->channels = 1;
}

void raw_image_sample(const struct raw_image *image, float s, float t, uint8_t *out)
{
	/* One pixel is added to each, so that a cast rounds down. */
	float x = s * (float)image->width + 0.5f, y = t * (float)image->height + 0.5f;
	int column = (int)x, row = (int)y;
	float across = x - (float)column, up = y - (float)row;
	int left = column > 0 ? column - 1 : image->width - 1;
	int right = column < image->width ? column : 0;
	int below = MAX(row - 1, 0), over = MIN(row, image->height - 1);
	const uint8_t *a = raw_image_pixel(image, left, below),
		      *b = raw_image_pixel(image, right, below),
		      *c = raw_image_pixel(image, left, over),
		      *d = raw_image_pixel(image, right, over);
	for (int i = 0; i < image->channels; i++) {
		float low = (float)a[i] + (float)(b[i] - a[i]) * across;
		float high = (float)c[i] + (float)(d[i] - c[i]) * across;
		out[i] = (uint8_t)(low + (high - low) * up + 0.5f);
	}
}

static void read_as(const struct raw_image *image, const struct raw_image *size, int x, int y,
		    uint8_t *out)
{
	if (image->width != size->width || image->height != size->height) {
		raw_image_sample(image, ((float)x + 0.5f) / (float)size->width,
				 ((float)y + 0.5f) / (float)size->height, out);
		return;
	}
	const uint8_t *pixel = raw_image_pixel(image, x, y);
	for (int i = 0; i < image->channels; i++)
		out[i] = pixel[i];
}

/* Cloud maps often come as white with alpha. */
static void put_on_black(struct raw_image *image)
{
	uint8_t *pixel = BUFFER_ITEMS(&image->pixels, uint8_t), *end = pixel + image->pixels.size;
	for (int alpha = image->channels - 1; pixel < end; pixel += image->channels)
		for (int i = 0; i < alpha; i++)
			pixel[i] = (uint8_t)((pixel[i] * pixel[alpha] + 127) / 255);
}

bool raw_image_pack_mask(struct raw_image *image, struct raw_image *mask)
{
	raw_image_drop_alpha(image);
	if (raw_image_has_alpha(mask))
		put_on_black(mask);
	if (mask->channels > 1)
		raw_image_keep_channel(mask, CHANNEL_LUMA);
	struct raw_image packed = { 0 };
	uint8_t *out = raw_image_init(&packed, MAX(image->width, mask->width),
				      MAX(image->height, mask->height), image->channels + 1);
	if (!out)
		return false;
	for (int y = 0; y < packed.height; y++)
		for (int x = 0; x < packed.width; x++, out += packed.channels) {
			read_as(image, &packed, x, y, out);
			if (mask->channels)
				read_as(mask, &packed, x, y, out + image->channels);
		}
	raw_image_finish(image);
	*image = packed;
	image->alpha_is_data = true;
	return true;
}
