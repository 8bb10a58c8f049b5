#include "import/readers/image/decode.h"

#include <string.h>

#define SIGNATURE(offset, text) offset, sizeof(text) - 1, text

static const struct format {
	size_t offset, length;
	const char *signature, *name;
	/* NULL for a format that is known only to be named in an error. */
	bool (*decode)(struct decoding *decoding);
} formats[] = {
	{ SIGNATURE(1, "PNG"), "PNG", decode_png },
	{ SIGNATURE(0, "\xff\xd8\xff"), "JPEG", decode_jpeg },
	{ SIGNATURE(8, "WEBP"), "WebP", decode_webp },
	{ SIGNATURE(0, "GIF8"), "GIF", NULL },
	{ SIGNATURE(0, "BM"), "BMP", NULL },
	{ SIGNATURE(0, "II*\0"), "TIFF", NULL },
	{ SIGNATURE(0, "MM\0*"), "TIFF", NULL },
	{ SIGNATURE(0, "8BPS"), "Photoshop", NULL },
	{ SIGNATURE(0, "DDS "), "DDS", NULL },
	{ SIGNATURE(0, "\xabKTX"), "KTX", NULL },
	{ SIGNATURE(4, "ftyp"), "HEIF or AVIF", NULL },
};

static const struct format *format_of(const uint8_t *bytes, size_t size)
{
	for (const struct format *format = formats; format < formats + LENGTH(formats); format++)
		if (size >= format->offset + format->length &&
		    memcmp(bytes + format->offset, format->signature, format->length) == 0)
			return format;
	return NULL;
}

bool image_is_recognized(const void *bytes, size_t size)
{
	return format_of(bytes, size) != NULL;
}

bool decoding_damaged(struct decoding *decoding, const char *format, const char *cause)
{
	return error_set(decoding->error, ERROR_BAD_FILE,
			 "the %s image is damaged (%s); save or download it again", format, cause);
}

bool decoding_out_of_memory(struct decoding *decoding)
{
	return error_set(decoding->error, ERROR_NO_MEMORY,
			 "the image does not fit in this machine's memory; scale it down");
}

static int scale_side(uint32_t side, uint32_t to, uint32_t from)
{
	return (int)MAX((side * to + from / 2) / from, 1);
}

bool decoding_plan(struct decoding *decoding, uint32_t width, uint32_t height)
{
	uint32_t longer = MAX(width, height);
	if (longer > RAW_IMAGE_MAX_SIDE || width * height > RAW_IMAGE_MAX_PIXELS)
		return error_set(decoding->error, ERROR_TOO_LARGE,
				 "the image is %ux%u, and the limit is %d megapixels and %d pixels "
				 "a side; scale it down",
				 width, height, RAW_IMAGE_MAX_PIXELS / 1000000, RAW_IMAGE_MAX_SIDE);
	struct raw_image *image = decoding->image;
	decoding->original = (struct extent){ (int)width, (int)height };
	for (uint32_t side = MIN(longer, (uint32_t)decoding->max_size);; side /= 2) {
		image->width = scale_side(width, side, longer);
		image->height = scale_side(height, side, longer);
		if (image->width * image->height <= decoding->max_pixels)
			return true;
	}
}

bool decoding_start(struct decoding *decoding, struct extent delivered, int channels)
{
	struct raw_image *image = decoding->image;
	image->channels = channels;
	uint8_t *pixels = buffer_extend(
		&image->pixels, (size_t)image->width * (size_t)image->height * (size_t)channels);
	return (pixels && buffer_extend(&decoding->row, (size_t)delivered.width * 4) &&
		scaler_init(&decoding->scaler, delivered,
			    (struct extent){ image->width, image->height }, channels,
			    raw_image_has_alpha(image), pixels)) ||
	       decoding_out_of_memory(decoding);
}

static void reverse(char *items, size_t count, size_t item_size)
{
	for (size_t i = 0; i < count / 2; i++) {
		char *first = items + i * item_size, *last = items + (count - 1 - i) * item_size;
		for (size_t at = 0; at < item_size; at++) {
			char kept = first[at];
			first[at] = last[at];
			last[at] = kept;
		}
	}
}

static bool transpose(struct decoding *decoding)
{
	struct raw_image *image = decoding->image;
	struct raw_image turned = { .width = image->height,
				    .height = image->width,
				    .channels = image->channels };
	size_t width = (size_t)image->width, channels = (size_t)image->channels;
	char *out = buffer_extend(&turned.pixels, image->pixels.size);
	if (!out)
		return decoding_out_of_memory(decoding);
	for (size_t x = 0; x < width; x++)
		for (size_t y = 0; y < (size_t)image->height; y++)
			out = mempcpy(out, image->pixels.data + (y * width + x) * channels,
				      channels);
	raw_image_finish(image);
	*image = turned;
	decoding->original = (struct extent){ decoding->original.height, decoding->original.width };
	return true;
}

/* From the file's rows to upright ones that run from the bottom up. */
static bool orient(struct decoding *decoding)
{
	static const struct turn {
		bool transposed, mirrored, upside_down;
	} turns[9] = {
		[2] = { false, true, false }, [3] = { false, true, true },
		[4] = { false, false, true }, [5] = { true, false, false },
		[6] = { true, true, false },  [7] = { true, true, true },
		[8] = { true, false, true },
	};
	struct turn turn = turns[decoding->upright ? decoding->orientation : 0];
	if (turn.transposed && !transpose(decoding))
		return false;
	struct raw_image *image = decoding->image;
	size_t width = (size_t)image->width, channels = (size_t)image->channels;
	for (size_t at = 0; turn.mirrored && at < image->pixels.size; at += width * channels)
		reverse(image->pixels.data + at, width, channels);
	if (!turn.upside_down)
		reverse(image->pixels.data, (size_t)image->height, width * channels);
	return true;
}

bool image_decode(struct decoding *decoding)
{
	const struct format *format = format_of(decoding->bytes, decoding->size);
	if (!format)
		return error_set(decoding->error, ERROR_BAD_FILE,
				 "it is %s; save it again as PNG, JPEG or WebP",
				 decoding->size ? "not an image, or is damaged" : "empty");
	if (!format->decode)
		return error_set(decoding->error, ERROR_UNSUPPORTED,
				 "%s images are not supported; save it as PNG, JPEG or WebP",
				 format->name);
	bool decoded = format->decode(decoding);
	scaler_finish(&decoding->scaler);
	buffer_finish(&decoding->row);
	if (decoded)
		raw_image_drop_unused_channels(decoding->image);
	if (decoded && orient(decoding))
		return true;
	raw_image_finish(decoding->image);
	return false;
}

bool raw_image_decode(const void *bytes, size_t size, int max_size, bool upright,
		      struct raw_image *image, struct error *error)
{
	*image = (struct raw_image){ 0 };
	return image_decode(&(struct decoding){
		.bytes = bytes,
		.size = size,
		.max_size = max_size > 0 ? MIN(max_size, IMAGE_MAX_SIDE) : IMAGE_MAX_SIDE,
		.max_pixels = RAW_IMAGE_MAX_PIXELS,
		.upright = upright,
		.image = image,
		.error = error,
	});
}
