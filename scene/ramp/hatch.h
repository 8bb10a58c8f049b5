/* The patterns of `hatch`, as thresholds: a texel is inked where the shade is deeper than it. */
#pragma once

#include "scene/settings.h"

/* Of one cell, which repeats. */
#define HATCH_SIDE 32

/* Inking the texels under any level covers that share of the cell. */
void hatch_thresholds(enum hatch pattern, uint8_t texels[HATCH_SIDE][HATCH_SIDE]);
