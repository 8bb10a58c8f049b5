/* From decoded or generated pixels to a picture's asset. The daemon and rampd-import share it. */
#pragma once

#include "import/bake/sphere.h"
#include "import/client/importer.h"

/* Zeroed, it is empty. It holds what came from files. */
struct image_draft {
	/* One picture or a cube's six, each with its rows from the bottom up. */
	struct raw_image faces[CUBE_FACES];
	int face_count;
	struct raw_image mask;
};

/* Generates what the options name, and fills the empty `asset`. It uses the draft up. */
bool image_draft_bake(struct image_draft *draft, const struct image_options *options,
		      struct buffer *asset, struct error *error);
void image_draft_finish(struct image_draft *draft);
