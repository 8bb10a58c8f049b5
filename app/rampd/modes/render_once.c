#include "app/rampd/modes/modes.h"

#include <stdlib.h>

#include "app/rampd/modes/sheet.h"
#include "stage/frames/png.h"

static bool draw_frame(const struct options *options, struct store *store, uint8_t *pixels,
		       struct error *error)
{
	struct offscreen *offscreen = offscreen_create(store, options, options->size, error);
	if (!offscreen)
		return false;
	offscreen->engine.stage.is_only_frame = true;
	offscreen_draw(offscreen, options->time_usec);
	renderer_read_pixels(&offscreen->target, pixels);
	bool drawn = gpu_check("drawing", error);
	offscreen_destroy(offscreen);
	return drawn;
}

bool render_once(const struct options *options, struct store *store, struct error *error)
{
	struct size size = options->size;
	uint8_t *pixels = calloc((size_t)size.width * (size_t)size.height, 4);
	if (!pixels)
		return error_no_memory(error);
	struct buffer png = { 0 };
	bool saved =
		(options->is_sheet ? sheet_draw : draw_frame)(options, store, pixels, error) &&
		(png_encode(pixels, size.width, size.height, &png) || error_no_memory(error)) &&
		file_write_in_place(options->output, png.data, png.size, error);
	buffer_finish(&png);
	free(pixels);
	return saved;
}
