#pragma once

#include <math.h>
#include <stdint.h>

#include "base/macros.h"

static inline uint8_t byte_from_fraction(float value)
{
	return (uint8_t)lrintf(CLAMP(value, 0, 1) * 255);
}

/*
 * The sRGB curve, which textures already carry. It is close to a power, so display values that
 * are multiplied give what the linear product would. Alpha is never converted.
 */
static inline void display_from_linear(const float linear[3], uint8_t display[3])
{
	for (int i = 0; i < 3; i++)
		display[i] = byte_from_fraction(
			linear[i] <= 0.0031308f ? linear[i] * 12.92f
						: 1.055f * powf(linear[i], 1 / 2.4f) - 0.055f);
}

/* Light that is brighter than the screen keeps its hue. */
static inline void display_from_emission(const float linear[3], float strength, uint8_t display[3])
{
	float peak = fmaxf(linear[0], fmaxf(linear[1], linear[2]));
	float scale = peak * strength > 1 ? 1 / peak : strength;
	display_from_linear((float[]){ linear[0] * scale, linear[1] * scale, linear[2] * scale },
			    display);
}

/* The least 8-bit alpha that is not below the cutoff. */
static inline uint8_t alpha_cutoff_from(float cutoff)
{
	return (uint8_t)ceilf(CLAMP(cutoff, 0, 1) * 255);
}
