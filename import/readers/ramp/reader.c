#include "import/readers/readers.h"

#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "base/text_file.h"
#include "import/client/file_kind.h"
#include "import/client/source.h"
#include "import/readers/ramp/raw_ramp.h"
#include "scene/asset/ramp_asset.h"
#include "scene/ramp/ramp_text.h"

#define TEXT_MAX_MIB 4
/* A larger image is scaled down first. */
#define STRIP_MAX_PIXELS (4096 * 4096)

static const struct text_format {
	const char *extension, *title;
	bool (*read)(struct raw_ramp *raw, char *text, struct error *error);
} text_formats[] = {
	{ ".ggr", "GIMP Gradient", raw_ramp_read_gradient },
	{ ".gpl", "GIMP Palette", raw_ramp_read_palette },
	{ ".hex", NULL, raw_ramp_read_hex },
};

/*
 * Only names and comments go beyond ASCII, and they are not used. So any legacy code page will do,
 * and bytes that are not UTF-8 are taken as Latin-1.
 */
static bool decode_text(const struct buffer *file, struct buffer *text, struct error *error)
{
	if (file->size > (size_t)TEXT_MAX_MIB * (size_t)MIB)
		return error_set(
			error, ERROR_TOO_LARGE,
			"it is larger than the %d MiB that a ramp's text may be; use fewer stops",
			TEXT_MAX_MIB);
	if (text_file_decode(file->data, file->size, text, error))
		return true;
	if (memchr(file->data, '\0', file->size))
		return error_set(
			error, ERROR_BAD_FILE,
			"it is neither text nor an image; use PNG, JPEG, WebP, .ggr, .gpl, "
			".hex or .ramp");
	struct buffer mended = { 0 };
	for (size_t at = 0, length; at < file->size; at += MAX(length, 1)) {
		uint32_t character;
		char encoded[4];
		length = utf8_decode(file->data + at, file->size - at, &character);
		buffer_append(&mended, encoded,
			      utf8_encode(length ? character : (uint8_t)file->data[at], encoded));
	}
	bool decoded = mended.failed ? error_no_memory(error)
				     : text_file_decode(mended.data, mended.size, text, error);
	buffer_finish(&mended);
	return decoded;
}

static bool read_text(const char *name, const struct buffer *file, struct raw_ramp *raw,
		      struct ramp *ramp, struct error *error)
{
	struct buffer text = { 0 };
	if (!decode_text(file, &text, error))
		return false;
	/* A title decides, or else the extension. With neither, the format is our own. */
	const struct text_format *format = NULL;
	for (const struct text_format *known = text_formats;
	     known < text_formats + LENGTH(text_formats); known++) {
		bool has_title = known->title && text_begins_with_words(text.data, known->title);
		if (has_title || (!format && text_ends_with(name, known->extension)))
			format = known;
	}
	bool read = format ? format->read(raw, text.data, error)
			   : ramp_text_parse(text.data, ramp, error);
	buffer_finish(&text);
	return read;
}

static bool read_image(const struct buffer *file, uint32_t row, struct raw_ramp *raw,
		       struct error *error)
{
	struct raw_image image = { 0 };
	struct decoding decoding = {
		.bytes = BUFFER_ITEMS(file, uint8_t),
		.size = file->size,
		.max_size = RAW_IMAGE_MAX_SIDE,
		.max_pixels = STRIP_MAX_PIXELS,
		.upright = true,
		.image = &image,
		.error = error,
	};
	bool read = image_decode(&decoding) &&
		    raw_ramp_read_strip(raw, &image, decoding.original, row, error);
	raw_image_finish(&image);
	return read;
}

bool ramp_decode(const char *name, const struct buffer *file, const struct ramp_options *options,
		 struct ramp *ramp, struct buffer *warnings, struct error *error)
{
	/* Text can begin as an image does, but then it holds no NUL. */
	bool is_image =
		file_kind_of(name) == FILE_IMAGE || (image_is_recognized(file->data, file->size) &&
						     memchr(file->data, '\0', file->size));
	struct raw_ramp raw = { .warnings = warnings };
	bool read = is_image ? read_image(file, options->row, &raw, error)
			     : read_text(name, file, &raw, ramp, error);
	if (read)
		raw_ramp_resolve(&raw, ramp);
	buffer_finish(&raw.stops);
	return read;
}

bool ramp_read(const char *path, const struct ramp_options *options, struct buffer *asset,
	       struct error *error)
{
	struct buffer file = { 0 }, warnings = { 0 };
	if (!file_read(path, (size_t)SOURCE_MAX_SIZE, &file, error))
		return false;
	struct ramp ramp = { 0 };
	bool read = ramp_decode(path, &file, options, &ramp, &warnings, error) &&
		    (ramp_asset_bake(&ramp, &warnings, asset) || error_no_memory(error));
	ramp_finish(&ramp);
	buffer_finish(&warnings);
	buffer_finish(&file);
	return read || error_prefix(error, "%s", path);
}
