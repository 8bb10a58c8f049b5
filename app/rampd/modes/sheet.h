/* rampd --sheet: the model under every ramp, side by side and labelled. */
#pragma once

#include "app/rampd/modes/offscreen.h"

/*
 * Fills `pixels`, of options->size, with RGBA rows from the bottom up. A ramp that cannot be loaded
 * is logged and left out. Where a label cannot be drawn, the ramps' order is logged.
 */
bool sheet_draw(const struct options *options, struct store *store, uint8_t *pixels,
		struct error *error);
