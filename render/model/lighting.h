/* The uniforms by which surface.vert and surface.frag are lit. */
#pragma once

#include "render/frame.h"

/* For the program in use. `side` is 1 for front faces, and -1 for back faces. */
void lighting_set(struct frame *frame, const struct model_part *part, float side);

/* What the highlight and the rim add: nothing, either, or both. Zeroed, it is ready. */
struct accents {
	struct texture texture;
	struct color highlight, rim;
	bool is_filled;
};

/* The first makes the texture if the settings need it, and the second fills or frees it. */
bool accents_reserve(struct accents *accents, struct device *device,
		     const struct settings *settings, struct error *error);
void accents_update(struct accents *accents, struct texture_units *units,
		    const struct settings *settings);
