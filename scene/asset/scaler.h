/*
 * Scales an image down a row at a time, so that the large one is never in memory. Each new pixel
 * is the mean of exactly the area that it covers, in integers.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct extent {
	int width, height;
};

struct scaler {
	struct extent from, to;
	int channels;
	bool weighs_alpha;
	uint8_t *out;
	/* The sides of an old pixel and of a new one, in units that make both whole. */
	struct extent old_pixel, new_pixel;
	int filled_height;
	/* For each new pixel, its channels and a weight: of one old row, and of the rows so far. */
	uint64_t *row_sums, *sums;
};

/*
 * `to` is nowhere larger than `from`, and `out` has room for it. With `weighs_alpha` the last
 * channel is coverage. False if memory ran out; finish it either way.
 */
bool scaler_init(struct scaler *scaler, struct extent from, struct extent to, int channels,
		 bool weighs_alpha, uint8_t *out);
void scaler_add_row(struct scaler *scaler, const uint8_t *row);
void scaler_finish(struct scaler *scaler);
