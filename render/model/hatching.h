/* Hatching and halftone: a pattern that stands still on the screen, inked in the ramp's shade. */
#pragma once

#include "render/frame.h"

/* Zeroed, there is none. */
struct hatching {
	struct texture thresholds;
	/* What the texture holds. */
	enum hatch pattern;
};

/* Makes the texture if the settings need it. What is drawn does not change. */
bool hatching_reserve(struct hatching *hatching, struct device *device,
		      const struct settings *settings, struct error *error);
/* Fills it, or frees it if the settings have no pattern. */
void hatching_update(struct hatching *hatching, struct texture_units *units,
		     const struct settings *settings);
/* For the program in use. */
void hatching_set(const struct hatching *hatching, struct frame *frame);
