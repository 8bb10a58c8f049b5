/* Reads the input as each text format, and as the pixels of a strip. Any ramp must be valid. */
#include <stdlib.h>

#include "import/readers/ramp/raw_ramp.h"
#include "import/readers/readers.h"
#include "scene/asset/ramp_asset.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_ramp(const struct ramp *ramp, const struct buffer *warnings)
{
	struct buffer asset = { 0 };
	struct ramp_asset *baked =
		ramp_asset_bake(ramp, warnings, &asset) ? ramp_asset_create(&asset, NULL) : NULL;
	if (!baked)
		abort();
	ramp_asset_destroy(baked);
	struct ramp_table table;
	ramp_bake(ramp, ramp->mapping, &table);
}

static void read_as_text(const char *name, const uint8_t *data, size_t size)
{
	struct buffer file = { 0 }, warnings = { 0 };
	struct ramp ramp = { 0 };
	struct error error;
	if (buffer_append(&file, data, size) &&
	    ramp_decode(name, &file, &(struct ramp_options){ 0 }, &ramp, &warnings, &error))
		check_ramp(&ramp, &warnings);
	ramp_finish(&ramp);
	buffer_finish(&warnings);
	buffer_finish(&file);
}

/* Three bytes give the width, the channels and how far it was scaled down, and the row. */
static void read_as_strip(const uint8_t *data, size_t size)
{
	struct raw_image image = { .width = data[0] + 1, .channels = data[1] % 4 + 1 };
	size_t row_size = (size_t)image.width * (size_t)image.channels;
	image.height = (int)MIN((size - 3) / row_size, 256);
	struct extent original = { image.width + data[1] / 4, image.height + data[1] / 4 };
	struct buffer warnings = { 0 };
	struct raw_ramp raw = { .warnings = &warnings };
	struct ramp ramp = { 0 };
	if (image.height > 0 &&
	    buffer_append(&image.pixels, data + 3, row_size * (size_t)image.height) &&
	    raw_ramp_read_strip(&raw, &image, original, data[2], NULL)) {
		raw_ramp_resolve(&raw, &ramp);
		check_ramp(&ramp, &warnings);
	}
	ramp_finish(&ramp);
	buffer_finish(&raw.stops);
	buffer_finish(&warnings);
	raw_image_finish(&image);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const names[] = { "a.ramp", "a.ggr", "a.gpl", "a.hex" };
	/* The decoders of pictures are not ours to fuzz. */
	for (size_t i = 0; i < LENGTH(names) && !image_is_recognized(data, size); i++)
		read_as_text(names[i], data, size);
	if (size > 3)
		read_as_strip(data, size);
	return 0;
}
