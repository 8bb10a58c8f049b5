/* The only files that Assimp can open: a model and its companions, prepared and recorded. */
#pragma once

#include <assimp/cfileio.h>

#include "import/client/file_kind.h"
#include "import/flatten/raw_scene.h"
#include "import/readers/source_reader.h"

struct model_files {
	struct aiFileIO io;
	struct source_origin origin;
	enum model_format format;
	struct buffer sources;	/* struct source; the first is the name to give Assimp */
	struct buffer contents; /* a struct buffer for each source */
};

/* Reads the main file. Errors name it. Finish `files` even on failure, and do not move it. */
bool model_files_init(struct model_files *files, const char *path, struct error *error);
void model_files_finish(struct model_files *files);
/* Adds a line for each companion that could not be read. */
void model_files_warn(const struct model_files *files, struct buffer *warnings);

/*
 * Fills the empty `scene`, which the caller finishes even on failure, and uses up the contents of
 * `files`. Errors do not name the file.
 */
bool assimp_read(struct model_files *files, const struct model_options *options,
		 struct raw_scene *scene, struct error *error);
