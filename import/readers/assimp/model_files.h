/* The only files that Assimp can open: a model and its companions, prepared and recorded. */
#pragma once

#include <assimp/cfileio.h>

#include "import/client/model_format.h"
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
