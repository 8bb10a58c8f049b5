#include "import/readers/caption/canvas.h"

#include <math.h>

#include FT_OUTLINE_H

/* FreeType's 26.6 and 16.16 fixed point. */
#define SUBPIXELS 64
#define MATRIX_ONE 65536
#define MOST_SAMPLES 16

struct point point_turn(struct point point, struct point along)
{
	return (struct point){ point.x * along.x - point.y * along.y,
			       point.x * along.y + point.y * along.x };
}

/* Coverage adds up, so that joined letters show no seam where they share a pixel. */
static void add_spans(int y, int count, const FT_Span *spans, void *data)
{
	const struct canvas *canvas = data;
	for (const FT_Span *span = spans; span < spans + count; span++)
		for (int x = span->x; x < span->x + span->len; x++) {
			uint8_t *pixel = raw_image_pixel(&canvas->image, x, y);
			int added = MIN(span->coverage, 255 - pixel[3]);
			for (int c = 0; c < 3; c++)
				pixel[c] += (uint8_t)((canvas->color[c] * added + 127) / 255);
			pixel[3] += (uint8_t)added;
		}
}

static bool paint_outline(struct canvas *canvas, FT_GlyphSlot slot, struct point origin)
{
	FT_Fixed cosine = lround(canvas->along.x * MATRIX_ONE);
	FT_Fixed sine = lround(canvas->along.y * MATRIX_ONE);
	FT_Outline_Transform(&slot->outline, &(FT_Matrix){ cosine, -sine, sine, cosine });
	FT_Outline_Translate(&slot->outline, lround(origin.x * SUBPIXELS),
			     lround(origin.y * SUBPIXELS));
	FT_Raster_Params how = {
		.flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP,
		.gray_spans = add_spans,
		.user = canvas,
		.clip_box = { 0, 0, canvas->image.width, canvas->image.height },
	};
	return FT_Outline_Render(slot->library, &slot->outline, &how) == 0;
}

/* A glyph's premultiplied BGRA bitmap, and where it goes. */
struct stamp {
	FT_GlyphSlot slot;
	struct point origin;
	/* Pixels to each of its texels. */
	double scale;
};

static void add_bilinear(const FT_Bitmap *bitmap, struct point at, double weight, double sum[4])
{
	int left = (int)floor(at.x - 0.5), top = (int)floor(at.y - 0.5);
	for (int y = MAX(top, 0); y < MIN(top + 2, (int)bitmap->rows); y++)
		for (int x = MAX(left, 0); x < MIN(left + 2, (int)bitmap->width); x++) {
			const uint8_t *texel =
				bitmap->buffer + (ptrdiff_t)y * bitmap->pitch + (ptrdiff_t)x * 4;
			double share = (1 - fabs(at.x - 0.5 - x)) * (1 - fabs(at.y - 0.5 - y));
			for (int c = 0; c < 4; c++)
				sum[c] += weight * share * texel[c < 3 ? 2 - c : c];
		}
}

static void stamp_pixel(struct canvas *canvas, const struct stamp *stamp, int x, int y)
{
	int samples = MIN((int)ceil(1 / stamp->scale), MOST_SAMPLES);
	struct point back = { canvas->along.x / stamp->scale, -canvas->along.y / stamp->scale };
	double sum[4] = { 0 };
	for (int row = 0; row < samples; row++)
		for (int column = 0; column < samples; column++) {
			struct point at = { x + (column + 0.5) / samples - stamp->origin.x,
					    y + (row + 0.5) / samples - stamp->origin.y };
			at = point_turn(at, back);
			at = (struct point){ at.x - stamp->slot->bitmap_left,
					     stamp->slot->bitmap_top - at.y };
			add_bilinear(&stamp->slot->bitmap, at, 1.0 / (samples * samples), sum);
		}
	uint8_t *pixel = raw_image_pixel(&canvas->image, x, y);
	for (int c = 0; c < 4; c++)
		pixel[c] = (uint8_t)lround(fmin(sum[c] + pixel[c] * (1 - sum[3] / 255), 255));
}

static void paint_stamp(struct canvas *canvas, const struct stamp *stamp)
{
	double width = stamp->slot->bitmap.width, height = stamp->slot->bitmap.rows;
	struct point middle = point_turn((struct point){ stamp->slot->bitmap_left + width / 2,
							 stamp->slot->bitmap_top - height / 2 },
					 canvas->along);
	int reach = (int)(hypot(width, height) / 2 * stamp->scale) + 2;
	int middle_x = (int)(stamp->origin.x + middle.x * stamp->scale);
	int middle_y = (int)(stamp->origin.y + middle.y * stamp->scale);
	for (int y = MAX(middle_y - reach, 0); y < MIN(middle_y + reach, canvas->image.height); y++)
		for (int x = MAX(middle_x - reach, 0);
		     x < MIN(middle_x + reach, canvas->image.width); x++)
			stamp_pixel(canvas, stamp, x, y);
	canvas->has_own_colors = true;
}

/* A font of bitmaps gives its largest. */
static bool set_size(FT_Face face, double size, double *scale)
{
	*scale = 1;
	if (FT_IS_SCALABLE(face))
		return FT_Set_Char_Size(face, 0, lround(size * SUBPIXELS), 0, 0) == 0;
	int best = 0;
	for (int i = 1; i < face->num_fixed_sizes; i++)
		if (face->available_sizes[i].y_ppem > face->available_sizes[best].y_ppem)
			best = i;
	if (FT_Select_Size(face, best) != 0 || face->size->metrics.y_ppem == 0)
		return false;
	*scale = size / face->size->metrics.y_ppem;
	return true;
}

bool canvas_paint(struct canvas *canvas, const struct font *font, uint32_t glyph,
		  struct point origin)
{
	FT_Face face = font->face;
	struct stamp stamp = { .slot = face->glyph, .origin = origin };
	if (!set_size(face, canvas->size, &stamp.scale))
		return false;
	/* A colour font has no bitmap for a space, and may have plain outlines too. */
	if (FT_HAS_COLOR(face) && FT_Load_Glyph(face, glyph, FT_LOAD_COLOR | FT_LOAD_RENDER) == 0 &&
	    face->glyph->bitmap.pixel_mode == FT_PIXEL_MODE_BGRA) {
		paint_stamp(canvas, &stamp);
		return true;
	}
	if (!FT_IS_SCALABLE(face))
		return true;
	/* Light hinting moves only heights, onto pixels that a slanted line does not follow. */
	bool is_square = canvas->along.x == 0 || canvas->along.y == 0;
	FT_Int32 hinting = is_square ? FT_LOAD_TARGET_LIGHT : FT_LOAD_NO_HINTING;
	return FT_Load_Glyph(face, glyph, FT_LOAD_NO_BITMAP | hinting) == 0 &&
	       paint_outline(canvas, face->glyph, origin);
}

void canvas_resolve(struct canvas *canvas)
{
	uint8_t *bytes = raw_image_pixel(&canvas->image, 0, 0);
	size_t count = canvas->image.pixels.size / 4;
	if (!canvas->has_own_colors) {
		for (size_t i = 0; i < count; i++)
			bytes[i] = bytes[4 * i + 3];
		buffer_truncate(&canvas->image.pixels, count);
		canvas->image.channels = 1;
		return;
	}
	for (uint8_t *pixel = bytes; pixel < bytes + 4 * count; pixel += 4)
		for (int c = 0, alpha = pixel[3]; c < 3; c++)
			pixel[c] = (uint8_t)(alpha ? MIN((pixel[c] * 255 + alpha / 2) / alpha, 255)
						   : canvas->color[c]);
}
