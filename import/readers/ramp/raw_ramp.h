/* A ramp as a file gives it, with alpha, and the readers of the formats. */
#pragma once

#include "base/error.h"
#include "import/readers/image/decode.h"
#include "scene/ramp/ramp.h"

#define RAW_RAMP_MAX_ITEMS 4096

struct raw_stop {
	uint32_t position;
	/* RGBA, each up to RAMP_FULL. */
	uint16_t color[4];
};

/* Zeroed, it is empty and ready. */
struct raw_ramp {
	struct buffer stops; /* struct raw_stop, in order of position */
	/* Lines for the user. */
	struct buffer *warnings;
};

void raw_ramp_add(struct raw_ramp *raw, struct raw_stop stop);
/* Where band `index` of `count` equal ones begins. */
uint32_t raw_ramp_band_start(size_t index, size_t count);
/* Settles what alpha means, and fills the empty `ramp`. Running out of memory marks its stops. */
void raw_ramp_resolve(const struct raw_ramp *raw, struct ramp *ramp);

/* Each adds at least one stop, or fails with an error that names the line. They change `text`. */
bool raw_ramp_read_gradient(struct raw_ramp *raw, char *text, struct error *error);
bool raw_ramp_read_palette(struct raw_ramp *raw, char *text, struct error *error);
bool raw_ramp_read_hex(struct raw_ramp *raw, char *text, struct error *error);
/* `original` is the image's size before any scaling, in which `row` counts. */
bool raw_ramp_read_strip(struct raw_ramp *raw, const struct raw_image *image,
			 struct extent original, uint32_t row, struct error *error);

/* Walks the lines of a gradient or a palette, cutting the text up as it goes. */
struct lines {
	char *rest;
	/* Of the line last returned. */
	unsigned number;
};

/* The next line that is neither blank nor a comment, trimmed, or NULL. */
char *lines_next(struct lines *lines, bool (*is_comment)(const char *line));
/* Ignores letter case, and how much white space there is before and between the words. */
bool text_begins_with_words(const char *text, const char *words);
