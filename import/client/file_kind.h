/* What a file is, going by its name alone. */
#pragma once

#include "base/error.h"

enum file_kind {
	FILE_UNKNOWN,
	FILE_MODEL,
	FILE_RAMP,
	/* Any image can also be loaded as a ramp. */
	FILE_IMAGE,
};

/* Ignores letter case. The file need not exist. */
enum file_kind file_kind_of(const char *name);

/* The kinds of model file that are read. Assimp knows many more, and is never offered them. */
enum model_format {
	MODEL_OBJ,
	MODEL_STL,
	MODEL_PLY,
	MODEL_FBX,
	MODEL_COLLADA,
	MODEL_3DS,
	MODEL_3MF,
	MODEL_GLTF,
	MODEL_GLB,
	MODEL_VRM,
	MODEL_FORMAT_COUNT
};

/* Goes by the extension, in any letter case, of a file that exists. */
bool model_format_of(const char *path, enum model_format *format, struct error *error);
/* In lower case, with the dot. */
const char *model_format_extension(enum model_format format);
/* These go to import/readers/gltf, and the others to Assimp. */
bool model_format_is_gltf(enum model_format format);
