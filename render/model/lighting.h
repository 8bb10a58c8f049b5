/* The uniforms by which surface.vert and surface.frag are lit. */
#pragma once

#include "render/frame.h"

/* For the program in use. `side` is 1 for front faces, and -1 for back faces. */
void lighting_set(struct frame *frame, const struct model_part *part, float side);

/* What the highlight and the rim add: nothing, either, or both. Zeroed, it is ready. */
struct accents {
	struct texture texture;
	struct color highlight, rim;
};

/* Makes, uploads or frees the texture, as the settings need. */
void accents_update(struct accents *accents, struct texture_units *units,
		    const struct settings *settings);
