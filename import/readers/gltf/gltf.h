/* Reads glTF 2.0, GLB and VRM. docs/gltf.md says what is shown and what the limits are. */
#pragma once

#include "import/flatten/raw_scene.h"
#include "import/readers/source_reader.h"

struct gltf_input {
	/* Of the main file. Text and binary are told apart by these, not by its name. */
	const void *bytes;
	size_t size;
	/* Companions are read from here and recorded in `sources`, as by source_read. */
	struct source_origin origin;
	struct buffer *sources;
	/* Zero means no limit but the budget for all textures. */
	uint32_t max_texture_size;
};

/*
 * Fills the empty `scene` with at least one triangle. Finish it even on failure. Errors do not
 * name the main file.
 */
bool gltf_read(const struct gltf_input *input, struct raw_scene *scene, struct error *error);
