#include "import/bake/raw_image.h"

uint8_t *raw_image_init(struct raw_image *image, int width, int height, int channels)
{
	*image = (struct raw_image){ .width = width, .height = height, .channels = channels };
	return buffer_extend(&image->pixels, (size_t)width * (size_t)height * (size_t)channels);
}

void raw_image_finish(struct raw_image *image)
{
	buffer_finish(&image->pixels);
	*image = (struct raw_image){ 0 };
}

void raw_image_flip(struct raw_image *image)
{
	for (int y = 0; y < image->height / 2; y++) {
		uint8_t *low = raw_image_pixel(image, 0, y);
		uint8_t *high = raw_image_pixel(image, 0, image->height - 1 - y);
		for (int i = 0; i < image->width * image->channels; i++) {
			uint8_t kept = low[i];
			low[i] = high[i];
			high[i] = kept;
		}
	}
}

bool raw_image_has_alpha(const struct raw_image *image)
{
	return image->channels == 2 || image->channels == 4;
}

static void keep_channels(struct raw_image *image, int colors, bool alpha)
{
	int channels = colors + alpha;
	if (channels == image->channels)
		return;
	char *out = image->pixels.data;
	for (size_t at = 0; at < image->pixels.size; at += (size_t)image->channels) {
		const char *pixel = image->pixels.data + at;
		for (int channel = 0; channel < colors; channel++)
			*out++ = pixel[channel];
		if (alpha)
			*out++ = pixel[image->channels - 1];
	}
	buffer_truncate(&image->pixels, (size_t)(out - image->pixels.data));
	image->channels = channels;
}

void raw_image_drop_alpha(struct raw_image *image)
{
	keep_channels(image, image->channels - raw_image_has_alpha(image), false);
}

void raw_image_drop_unused_channels(struct raw_image *image)
{
	const uint8_t *pixels = BUFFER_ITEMS(&image->pixels, uint8_t);
	size_t step = (size_t)image->channels, size = image->pixels.size;
	bool colored = false, clear = false;
	for (size_t at = 0; step >= 3 && !colored && at < size; at += step)
		colored = pixels[at] != pixels[at + 1] || pixels[at] != pixels[at + 2];
	for (size_t at = step - 1; raw_image_has_alpha(image) && !clear && at < size; at += step)
		clear = pixels[at] != 255;
	keep_channels(image, colored ? 3 : 1, clear);
}
