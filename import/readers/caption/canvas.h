/* Paints glyphs at one size and angle. Lengths are in pixels, and y points up. */
#pragma once

#include "import/bake/raw_image.h"
#include "import/readers/caption/fonts.h"

struct point {
	double x, y;
};

struct canvas {
	/* RGBA, premultiplied until canvas_resolve. */
	struct raw_image image;
	/* The em. */
	double size;
	/* The unit vector along a line of text. */
	struct point along;
	const uint8_t *color;
	bool has_own_colors;
};

/* Turns `point` by the angle of the unit vector `along`. */
struct point point_turn(struct point point, struct point along);
/* False if the font is damaged. */
bool canvas_paint(struct canvas *canvas, const struct font *font, uint32_t glyph,
		  struct point origin);
/* Leaves one channel of coverage, or straight RGBA if a glyph had colours of its own. */
void canvas_resolve(struct canvas *canvas);
