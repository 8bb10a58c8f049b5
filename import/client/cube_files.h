/* Finds the six files of a cubemap by their names. */
#pragma once

#include "base/file.h"
#include "scene/asset/image.h"

enum cube_files_outcome {
	/* The path is no folder, and is not named as a face is. */
	CUBE_FILES_NONE,
	CUBE_FILES_FOUND,
	/* The error says what is missing or ambiguous. */
	CUBE_FILES_FAULTY,
};

/* `path` is their folder or any one of them. `faces` come in GL's order. Blocks. */
enum cube_files_outcome cube_files_find(const char *path, char faces[CUBE_FACES][PATH_MAX],
					struct error *error);
