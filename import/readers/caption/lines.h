/* Breaks measured letters into lines, and shapes those. */
#pragma once

#include "import/readers/caption/letters.h"

/* The letters from `start` up to `end`, without the spaces that follow them. */
struct line {
	int start, end;
};

struct lines {
	struct line items[LETTERS_MAX];
	int count;
};

/* `width` is in ems. False if a word is wider, or with `splits_words` a cluster. */
bool lines_break(struct lines *lines, const struct letters *letters, double width,
		 bool splits_words);
/* After lines_break: evens the lines' lengths, so that no word is left alone on the last. */
void lines_balance(struct lines *lines, const struct letters *letters, double width);

/* Shaping goes from letters to glyphs. Lengths are in ems, and y points up. */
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
