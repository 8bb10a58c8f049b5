#include "import/readers/readers.h"

#include <math.h>
#include <stdlib.h>

#include "import/readers/caption/canvas.h"
#include "import/readers/caption/lines.h"

/* In ems. The margin holds most overhangs, so that the box seldom depends on the letters. */
#define MARGIN 0.1
#define LEAST_LEADING 1.2
#define SHRINK_STEP 0.95
/* The type shrinks this far to keep a long word whole. */
#define SPLITS_WORDS_BELOW 0.5

/* A caption being set. Lengths are in pixels, before it is turned, from its bottom left corner. */
struct layout {
	const struct caption_options *options;
	struct fonts fonts;
	struct letters letters;
	struct lines lines;
	struct buffer glyphs, warnings;
	/* From baseline to baseline, from the box to the last baseline, and at either side. */
	double leading, foot, margin;
	struct point box;
	struct canvas canvas;
};

/* Exact at right angles, where texels must meet pixels. */
static struct point direction_of(int32_t millidegrees)
{
	double angle = -millidegrees * M_PI / 180000;
	struct point along = { cos(angle), sin(angle) };
	return millidegrees % 90000 ? along : (struct point){ round(along.x), round(along.y) };
}

/* By the chosen font alone, so that a fallback never moves a line. */
static void set_metrics(struct layout *layout, double size)
{
	hb_font_extents_t extents;
	hb_font_get_h_extents(layout->fonts.chosen->shaper, &extents);
	double ascent = extents.ascender / FONT_UNITS, descent = -extents.descender / FONT_UNITS;
	double leading = fmax(ascent + descent, LEAST_LEADING);
	layout->canvas.size = size;
	layout->leading = ceil(leading * size);
	layout->margin = floor(MARGIN * size);
	layout->foot = layout->margin + round((descent + (leading - ascent - descent) / 2) * size);
}

static double height_of(const struct layout *layout, int line_count)
{
	return line_count * layout->leading + 2 * layout->margin;
}

/* In ems: the longest that so many lines can be, and still fit once they are turned. */
static double room_for(const struct layout *layout, int line_count)
{
	double cosine = fabs(layout->canvas.along.x), sine = fabs(layout->canvas.along.y);
	double height = height_of(layout, line_count);
	double across = layout->options->max_width - height * sine;
	double up = layout->options->max_height - height * cosine;
	if (across < 0 || up < 0)
		return 0;
	double width =
		fmin(cosine > 0 ? across / cosine : HUGE_VAL, sine > 0 ? up / sine : HUGE_VAL);
	return (width - 2 * layout->margin - 1) / layout->canvas.size;
}

static bool wrap(struct layout *layout, bool splits_words)
{
	for (int count = 1;; count = layout->lines.count) {
		double room = room_for(layout, count);
		if (room <= 0 || !lines_break(&layout->lines, &layout->letters, room, splits_words))
			return false;
		if (layout->lines.count <= count) {
			lines_balance(&layout->lines, &layout->letters, room);
			return true;
		}
	}
}

/* Sets the glyphs with their lines aligned on x = 0, and then moves them into the box. */
static void place_glyphs(struct layout *layout)
{
	double size = layout->canvas.size, side = layout->options->alignment / 2.0, widest = 0;
	buffer_truncate(&layout->glyphs, 0);
	for (int line = 0; line < layout->lines.count; line++) {
		size_t first = BUFFER_COUNT(&layout->glyphs, struct glyph);
		double width = size * shaping_set_line(&layout->letters, layout->lines.items[line],
						       &layout->glyphs);
		double baseline = layout->foot + (layout->lines.count - 1 - line) * layout->leading;
		struct glyph *glyphs = BUFFER_ITEMS(&layout->glyphs, struct glyph);
		for (size_t i = first; i < BUFFER_COUNT(&layout->glyphs, struct glyph); i++) {
			glyphs[i].x = glyphs[i].x * size - round(width * side);
			glyphs[i].y = glyphs[i].y * size + baseline;
		}
		widest = fmax(widest, width);
	}
	for (size_t i = 0; i < BUFFER_COUNT(&layout->glyphs, struct glyph); i++)
		BUFFER_ITEMS(&layout->glyphs, struct glyph)
	[i].x += round(widest * side) + layout->margin;
	layout->box = (struct point){ ceil(widest) + 2 * layout->margin,
				      height_of(layout, layout->lines.count) };
}

/* How far ink stands out of the box, as a swash or a pile of accents may. */
static struct point find_overhang(const struct layout *layout)
{
	const struct glyph *glyphs = BUFFER_ITEMS(&layout->glyphs, struct glyph);
	double scale = layout->canvas.size / FONT_UNITS;
	struct point most = { 0, 0 };
	for (size_t i = 0; i < BUFFER_COUNT(&layout->glyphs, struct glyph); i++) {
		hb_glyph_extents_t ink;
		if (!hb_font_get_glyph_extents(glyphs[i].font->shaper, glyphs[i].index, &ink))
			continue;
		double left = glyphs[i].x + ink.x_bearing * scale;
		double top = glyphs[i].y + ink.y_bearing * scale;
		most.x = fmax(most.x, fmax(-left, left + ink.width * scale - layout->box.x));
		most.y = fmax(most.y, fmax(top - layout->box.y, -top - ink.height * scale));
	}
	return (struct point){ ceil(most.x), ceil(most.y) };
}

static bool try_size(struct layout *layout, double size)
{
	set_metrics(layout, size);
	if (!wrap(layout, size < layout->options->size * SPLITS_WORDS_BELOW))
		return false;
	place_glyphs(layout);
	struct point overhang = find_overhang(layout);
	double cosine = fabs(layout->canvas.along.x), sine = fabs(layout->canvas.along.y);
	double length = layout->box.x + 2 * overhang.x, depth = layout->box.y + 2 * overhang.y;
	double width = fmax(ceil(length * cosine + depth * sine), 1);
	double height = fmax(ceil(length * sine + depth * cosine), 1);
	if (width > MIN(layout->options->max_width, IMAGE_MAX_SIDE) ||
	    height > MIN(layout->options->max_height, IMAGE_MAX_SIDE))
		return false;
	layout->canvas.image =
		(struct raw_image){ .width = (int)width, .height = (int)height, .channels = 4 };
	return true;
}

static bool fit(struct layout *layout, struct error *error)
{
	for (uint32_t size = layout->options->size; size > 0; size = (uint32_t)(size * SHRINK_STEP))
		if (try_size(layout, size))
			return !layout->glyphs.failed || error_no_memory(error);
	return error_set(error, ERROR_TOO_LARGE, "the text fits the screen at no size; shorten it");
}

static bool paint(struct layout *layout, struct error *error)
{
	struct raw_image *image = &layout->canvas.image;
	if (!buffer_extend(&image->pixels, (size_t)image->width * (size_t)image->height * 4))
		return error_no_memory(error);
	const struct glyph *glyphs = BUFFER_ITEMS(&layout->glyphs, struct glyph);
	for (size_t i = 0; i < BUFFER_COUNT(&layout->glyphs, struct glyph); i++) {
		struct point at = { glyphs[i].x - layout->box.x / 2,
				    glyphs[i].y - layout->box.y / 2 };
		at = point_turn(at, layout->canvas.along);
		at = (struct point){ at.x + image->width / 2.0, at.y + image->height / 2.0 };
		const char *family = glyphs[i].font->face->family_name;
		if (!canvas_paint(&layout->canvas, glyphs[i].font, glyphs[i].index, at))
			return error_set(error, ERROR_BAD_FILE,
					 "the font '%s' is damaged; choose another",
					 family ? family : "");
	}
	canvas_resolve(&layout->canvas);
	return true;
}

static bool pack(const struct layout *layout, struct buffer *asset, struct error *error)
{
	struct buffer infos = { 0 }, texels = { 0 };
	bool baked = raw_image_bake(&layout->canvas.image, 1, &infos, &texels);
	asset_begin(asset, ASSET_IMAGE);
	asset_add(asset, SECTION_WARNINGS, layout->warnings.data, layout->warnings.size);
	asset_add(asset, SECTION_IMAGES, infos.data, infos.size);
	asset_add(asset, SECTION_TEXELS, texels.data, texels.size);
	buffer_finish(&infos);
	buffer_finish(&texels);
	return (baked && !asset->failed && !layout->warnings.failed) || error_no_memory(error);
}

bool caption_bake(const char *text, const char *font, const struct caption_options *options,
		  struct buffer *asset, struct error *error)
{
	struct layout *layout = calloc(1, sizeof *layout);
	if (!layout)
		return error_no_memory(error);
	layout->options = options;
	layout->canvas.along = direction_of(options->millidegrees);
	layout->canvas.color = options->color;
	bool baked =
		fonts_init(&layout->fonts, font, &layout->warnings, error) &&
		letters_init(&layout->letters, text, &layout->fonts, &layout->warnings, error) &&
		(shaping_measure(&layout->letters) || error_no_memory(error)) &&
		fit(layout, error) && paint(layout, error) && pack(layout, asset, error);
	raw_image_finish(&layout->canvas.image);
	buffer_finish(&layout->glyphs);
	buffer_finish(&layout->warnings);
	fonts_finish(&layout->fonts);
	free(layout);
	return baked || error_prefix(error, "cannot draw the caption");
}
