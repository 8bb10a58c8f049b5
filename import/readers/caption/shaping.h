/* From letters to glyphs. Lengths are in ems, and y points up. */
#pragma once

#include "import/readers/caption/lines.h"

struct glyph {
	struct font *font;
	uint32_t index;
	/* The first letter that it stands for. */
	int letter;
	/* From the left end of its line's baseline. */
	double x, y, advance;
};

/* Appends the line's struct glyph from left to right, and returns its width. */
double shaping_set_line(const struct letters *letters, struct line line, struct buffer *glyphs);
/* Fills in the letters' advances. False if memory ran out. */
bool shaping_measure(struct letters *letters);
