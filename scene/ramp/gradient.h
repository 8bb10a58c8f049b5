/* A ramp spread up a whole screen, where 8 bits alone would show bands. */
#pragma once

#include "scene/ramp/ramp.h"

/* The dither repeats after this many columns. */
#define GRADIENT_WIDTH 8

/* Writes `rows` rows of tint x table, from the bottom up, with an ordered dither of one level. */
void gradient_fill(const struct ramp_table *table, struct color tint, int rows,
		   uint8_t texels[][GRADIENT_WIDTH][4]);
