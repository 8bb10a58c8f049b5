#include "import/client/model_format.h"

#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

static const char *const extensions[MODEL_FORMAT_COUNT] = {
	[MODEL_OBJ] = ".obj", [MODEL_STL] = ".stl",	[MODEL_PLY] = ".ply",
	[MODEL_FBX] = ".fbx", [MODEL_COLLADA] = ".dae", [MODEL_3DS] = ".3ds",
	[MODEL_3MF] = ".3mf", [MODEL_GLTF] = ".gltf",	[MODEL_GLB] = ".glb",
	[MODEL_VRM] = ".vrm",
};

bool model_format_of(const char *path, enum model_format *format, struct error *error)
{
	int fd = file_open_regular(path, UINT64_MAX, NULL, error);
	if (fd < 0)
		return false;
	close(fd);
	for (size_t i = 0; i < LENGTH(extensions); i++) {
		*format = (enum model_format)i;
		if (text_ends_with(path, extensions[i]))
			return true;
	}
	struct buffer list = { 0 };
	for (size_t i = 0; i < LENGTH(extensions); i++)
		buffer_printf(&list, "%s%s", i > 0 ? ", " : "", extensions[i]);
	error_set(error, ERROR_UNSUPPORTED,
		  "%s is not a kind of model that rampd reads; export it as one of %s", path,
		  list.failed ? "those in the manual" : list.data);
	buffer_finish(&list);
	return false;
}

const char *model_format_extension(enum model_format format)
{
	return extensions[format];
}

bool model_format_is_gltf(enum model_format format)
{
	return format == MODEL_GLTF || format == MODEL_GLB || format == MODEL_VRM;
}
