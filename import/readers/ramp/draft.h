/* A ramp as a file gives it, with alpha, and the readers of the formats. */
#pragma once

#include "base/error.h"
#include "import/readers/image/decode.h"
#include "scene/ramp/ramp.h"

#define DRAFT_MAX_ITEMS 4096

struct draft_stop {
	uint32_t position;
	/* RGBA, each up to RAMP_FULL. */
	uint16_t color[4];
};

/* Zeroed, it is empty and ready. */
struct draft {
	struct buffer stops; /* struct draft_stop, in order of position */
	/* Lines for the user. */
	struct buffer *warnings;
};

void draft_add(struct draft *draft, struct draft_stop stop);
/* Where band `index` of `count` equal ones begins. */
uint32_t draft_band_start(size_t index, size_t count);
/* Settles what alpha means, and fills the empty `ramp`. Running out of memory marks its stops. */
void draft_to_ramp(const struct draft *draft, struct ramp *ramp);

/* Each adds at least one stop, or fails with an error that names the line. They change `text`. */
bool draft_read_gradient(struct draft *draft, char *text, struct error *error);
bool draft_read_palette(struct draft *draft, char *text, struct error *error);
bool draft_read_hex(struct draft *draft, char *text, struct error *error);
/* `original` is the picture's size before any scaling, in which `row` counts. */
bool draft_read_strip(struct draft *draft, const struct raw_image *image, struct extent original,
		      uint32_t row, struct error *error);
