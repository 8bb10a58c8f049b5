/* A text's characters, and all that is known of each before the text is broken into lines. */
#pragma once

#include <fribidi.h>

#include "import/readers/caption/fonts.h"

/* No setting is longer. */
#define LETTERS_MAX 4096

struct letters {
	/* Every paragraph ends with \n, the last one too. */
	uint32_t codes[LETTERS_MAX];
	int count;
	FriBidiLevel levels[LETTERS_MAX];
	hb_script_t scripts[LETTERS_MAX];
	struct font *fonts[LETTERS_MAX];
	/* A cluster is what reads as one character: a letter with its marks, or a whole emoji. */
	bool starts_cluster[LETTERS_MAX], may_start_line[LETTERS_MAX];
	/* In ems. Filled in by shaping_measure. */
	double advances[LETTERS_MAX];
};

/* Fills the zeroed `letters`. Characters that no font has are named in `warnings`. */
bool letters_init(struct letters *letters, const char *text, struct fonts *fonts,
		  struct buffer *warnings, struct error *error);
