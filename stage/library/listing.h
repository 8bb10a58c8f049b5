/* What the library holds, kept in memory so that `list` needs no disk. */
#pragma once

#include <jansson.h>

#include "stage/files/library_index.h"
#include "stage/loader/content.h"

/* Enough to show the finest built-in bands. */
#define SWATCH_COLORS 32

/* A ramp in small. Zeroed, it has not been read yet. */
struct swatch {
	bool is_read;
	enum error_code fault;
	bool is_stepped;
	enum ramp_mapping mapping;
	struct color colors[SWATCH_COLORS];
};

struct listed_entry {
	struct library_entry entry;
	struct swatch swatch;
};

/* The entries of one kind. Zeroed, it is empty. */
struct listing {
	/* struct listed_entry, in natural order, one for each name. */
	struct buffer entries;
	/* There are more than the library's limit. */
	bool is_cut_short;
};

/* Fills the empty listing, with no swatches. Blocks. */
void listing_read(struct listing *listing, const char *root, const struct library_kind *kind);
/* Blocks. */
void listing_read_swatch(struct listed_entry *listed, const char *root,
			 const struct importer *importer);
/* Gives the entries that have no swatch those of the same files in `from`, which is in order. */
void listing_copy_swatches(struct listing *listing, const struct listing *from);
void listing_finish(struct listing *listing);

/* A new array: the built-ins, and then the library's entries. */
json_t *listing_describe(const struct listing *listing, const struct library_kind *kind);
/*
 * The ramp 1 or -1 from that one, wrapping at the ends and passing over those that cannot be read.
 * From a ramp that is not listed, such as an inline one, the next is the first.
 */
const char *listing_step_ramp(const struct listing *ramps, const char *ramp, int direction);
