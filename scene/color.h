#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Display values: colours multiply as they are, with no gamma step. */
struct color {
	uint8_t r, g, b;
};

#define COLOR_WHITE ((struct color){ 255, 255, 255 })
#define COLOR_TEXT_SIZE sizeof "#rrggbb"

/* Rec. 601. */
static inline uint8_t color_luma(const uint8_t rgb[3])
{
	return (uint8_t)((77 * rgb[0] + 150 * rgb[1] + 29 * rgb[2] + 128) >> 8);
}

/* Takes #rrggbb, rrggbb or #rgb, in either letter case. */
bool color_parse(const char *text, struct color *color);
void color_format(struct color color, char text[COLOR_TEXT_SIZE]);
struct color color_multiply(struct color a, struct color b);
bool color_equal(struct color a, struct color b);
