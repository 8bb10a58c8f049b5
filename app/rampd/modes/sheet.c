#include "app/rampd/modes/sheet.h"

#include <stdlib.h>
#include <string.h>

#include "assets/builtin.h"
#include "base/log.h"
#include "base/text.h"
#include "scene/asset/scaler.h"
#include "stage/files/library_index.h"

/* A tile is drawn larger and scaled down, which smooths it on any GPU and thins its outline. */
#define MOST_SAMPLES 3
#define LARGEST_FRAME 2048
#define SMALLEST_CELL 16
#define BACKGROUND 0x20
#define FOREGROUND 0xf0

struct sheet {
	uint8_t *pixels;
	struct size size;
	struct buffer names; /* struct library_entry, of which only the name is used */
	int columns, gap, label_height;
	/* A cell holds a tile, the label below it, and gaps. */
	struct size cell, tile, frame;
	struct offscreen *offscreen;
	uint8_t *frame_pixels, *tile_pixels;
	struct error label_problem;
	char label_warnings[ERROR_MESSAGE_SIZE];
};

static void add_name(struct buffer *names, const char *name)
{
	struct library_entry *entry = buffer_extend(names, sizeof *entry);
	if (entry)
		text_copy(entry->name, sizeof entry->name, name);
}

static void find_names(struct buffer *names, const char *library)
{
	for (size_t i = 0; i < builtin_ramps.count; i++)
		add_name(names, builtin_ramps.files[i].name);
	struct buffer found = { 0 };
	library_scan(library, library_kind_of(NAMES_RAMP), NULL, &found);
	const struct library_entry *entries = BUFFER_ITEMS(&found, struct library_entry);
	for (size_t i = 0; i < BUFFER_COUNT(&found, struct library_entry); i++)
		if (i == 0 || strcasecmp(entries[i].name, entries[i - 1].name) != 0)
			add_name(names, entries[i].name);
	names->failed |= found.failed;
	buffer_finish(&found);
}

/* The grid whose cells have the longest shorter side. */
static bool lay_out(struct sheet *sheet, struct error *error)
{
	int count = (int)BUFFER_COUNT(&sheet->names, struct library_entry), side = 0;
	for (int columns = 1; columns <= count; columns++) {
		struct size cell = { sheet->size.width / columns,
				     sheet->size.height / ((count + columns - 1) / columns) };
		if (MIN(cell.width, cell.height) > side) {
			side = MIN(cell.width, cell.height);
			sheet->cell = cell;
			sheet->columns = columns;
		}
	}
	if (side < SMALLEST_CELL)
		return error_set(error, ERROR_TOO_LARGE,
				 "%d ramps do not fit in %dx%d; raise --size", count,
				 sheet->size.width, sheet->size.height);
	sheet->gap = MAX(side / 64, 1);
	sheet->label_height = side / 7;
	sheet->tile = (struct size){ sheet->cell.width - 2 * sheet->gap,
				     sheet->cell.height - sheet->gap - sheet->label_height };
	int samples = LARGEST_FRAME / MAX(sheet->tile.width, sheet->tile.height);
	samples = MAX(MIN(samples, MOST_SAMPLES), 1);
	sheet->frame = (struct size){ sheet->tile.width * samples, sheet->tile.height * samples };
	return true;
}

static bool show_ramp(struct sheet *sheet, const char *name, struct error *error)
{
	struct edit edit = { .kind = EDIT_OVERRIDE };
	if (edit_add(&edit, "ramp", name, error) && edit_add(&edit, "ramp.fade", "0", error))
		return change_queue_apply(&sheet->offscreen->engine.changes, &edit, error);
	edit_finish(&edit);
	return false;
}

static uint8_t *pixel_at(uint8_t *origin, int width, int x, int y)
{
	return origin + ((size_t)y * (size_t)width + (size_t)x) * 4;
}

static bool draw_tile(struct sheet *sheet, uint8_t *cell, struct error *error)
{
	struct size tile = sheet->tile, frame = sheet->frame;
	renderer_read_pixels(&sheet->offscreen->target, sheet->frame_pixels);
	struct scaler scaler;
	bool scaled = scaler_init(&scaler, (struct extent){ frame.width, frame.height },
				  (struct extent){ tile.width, tile.height }, 4, false,
				  sheet->tile_pixels);
	for (int y = 0; scaled && y < frame.height; y++)
		scaler_add_row(&scaler, pixel_at(sheet->frame_pixels, frame.width, 0, y));
	scaler_finish(&scaler);
	for (int y = 0; y < tile.height; y++)
		memcpy(pixel_at(cell, sheet->size.width, sheet->gap, sheet->label_height + y),
		       pixel_at(sheet->tile_pixels, tile.width, 0, y), (size_t)tile.width * 4);
	return (scaled || error_no_memory(error)) && gpu_check("drawing", error);
}

static void draw_label(struct sheet *sheet, const char *name, uint8_t *cell)
{
	struct caption_options options = { .size = (uint32_t)MAX(sheet->label_height * 3 / 5, 1),
					   .max_width = (uint32_t)sheet->tile.width,
					   .max_height = (uint32_t)sheet->label_height,
					   .alignment = 1,
					   .color = { FOREGROUND, FOREGROUND, FOREGROUND } };
	const struct engine *engine = &sheet->offscreen->engine;
	struct import_job job = { JOB_CAPTION,
				  &options,
				  { name, engine->stage.scene.settings.caption_font } };
	struct image_asset *label = importer_load(engine->importer, &job, &sheet->label_problem);
	if (!label)
		return;
	const struct image *image = &label->image;
	const uint8_t *texel = image->texels;
	uint8_t *origin = pixel_at(cell, sheet->size.width, (sheet->cell.width - image->width) / 2,
				   (sheet->label_height - image->height) / 2);
	for (int y = 0; y < image->height; y++)
		for (int x = 0; x < image->width; x++, texel += image->channels)
			for (int c = 0; c < 3; c++) {
				int ink = image->channels == 4 ? texel[c] : FOREGROUND;
				int alpha = texel[image->channels - 1];
				pixel_at(origin, sheet->size.width, x, y)[c] =
					(uint8_t)(BACKGROUND + (ink - BACKGROUND) * alpha / 255);
			}
	/* A warning about the font comes with every label, and is told once. */
	if (strcmp(label->warnings, sheet->label_warnings) != 0)
		log_warnings(label->warnings);
	text_copy(sheet->label_warnings, sizeof sheet->label_warnings, label->warnings);
	image_asset_destroy(label);
}

static bool draw_cells(struct sheet *sheet, uint64_t time_usec, struct error *error)
{
	struct library_entry *names = BUFFER_ITEMS(&sheet->names, struct library_entry);
	int count = 0;
	for (size_t i = 0; i < BUFFER_COUNT(&sheet->names, struct library_entry); i++) {
		struct error problem;
		if (!show_ramp(sheet, names[i].name, &problem)) {
			log_warning("the ramp '%s' is left out: %s", names[i].name,
				    problem.message);
			continue;
		}
		uint8_t *cell = pixel_at(sheet->pixels, sheet->size.width,
					 count % sheet->columns * sheet->cell.width,
					 sheet->size.height -
						 (count / sheet->columns + 1) * sheet->cell.height);
		offscreen_draw(sheet->offscreen, time_usec);
		if (!draw_tile(sheet, cell, error))
			return false;
		draw_label(sheet, names[i].name, cell);
		names[count++] = names[i];
	}
	if (sheet->label_problem.code == ERROR_NONE)
		return true;
	log_warning("labels are missing from the sheet: %s", sheet->label_problem.message);
	for (int i = 0; i < count; i++)
		log_info("row %d, column %d: %s", i / sheet->columns + 1, i % sheet->columns + 1,
			 names[i].name);
	return true;
}

static bool start(struct sheet *sheet, const struct options *options, struct store *store,
		  struct error *error)
{
	find_names(&sheet->names, options->library_dir);
	if (sheet->names.failed)
		return error_no_memory(error);
	if (!lay_out(sheet, error))
		return false;
	sheet->frame_pixels = calloc((size_t)sheet->frame.width * (size_t)sheet->frame.height, 4);
	sheet->tile_pixels = calloc((size_t)sheet->tile.width * (size_t)sheet->tile.height, 4);
	if (!sheet->frame_pixels || !sheet->tile_pixels)
		return error_no_memory(error);
	sheet->offscreen = offscreen_create(store, options, sheet->frame, error);
	return sheet->offscreen;
}

bool sheet_draw(const struct options *options, struct store *store, uint8_t *pixels,
		struct error *error)
{
	struct sheet sheet = { .pixels = pixels, .size = options->size };
	memset(pixels, BACKGROUND, (size_t)sheet.size.width * (size_t)sheet.size.height * 4);
	bool drawn = start(&sheet, options, store, error) &&
		     draw_cells(&sheet, options->time_usec, error);
	offscreen_destroy(sheet.offscreen);
	free(sheet.frame_pixels);
	free(sheet.tile_pixels);
	buffer_finish(&sheet.names);
	return drawn;
}
