#pragma once

#include "import/flatten/raw_scene.h"
#include "import/readers/assimp/model_files.h"

/*
 * Fills the empty `scene`, which the caller finishes even on failure, and uses up the contents of
 * `files`. Errors do not name the file.
 */
bool assimp_read(struct model_files *files, const struct model_options *options,
		 struct raw_scene *scene, struct error *error);
