/* Breaks measured letters into lines. */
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
