#include "scene/ramp/gradient.h"

/* An 8x8 Bayer matrix, from 2 to 254. */
static uint32_t threshold(uint32_t x, uint32_t y)
{
	uint32_t rank = 0;
	for (unsigned bit = 0; bit < 3; bit++)
		rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
	return 4 * rank + 2;
}

void gradient_fill(const struct ramp_table *table, struct color tint, int rows,
		   uint8_t texels[][GRADIENT_WIDTH][4])
{
	const uint32_t factors[3] = { tint.r, tint.g, tint.b };
	for (uint32_t y = 0; y < (uint32_t)rows; y++) {
		const uint16_t *color =
			table->texels[(2 * y + 1) * RAMP_WIDTH / (2 * (uint32_t)rows)];
		for (uint32_t x = 0; x < GRADIENT_WIDTH; x++) {
			for (int channel = 0; channel < 3; channel++)
				texels[y][x][channel] =
					(uint8_t)((color[channel] * factors[channel] / 255 +
						   threshold(x, y)) >>
						  8);
			texels[y][x][3] = 255;
		}
	}
}
