#include "import/client/file_kind.h"

#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

static const struct {
	const char *extension;
	enum file_kind kind;
} extensions[] = {
	{ ".ramp", FILE_RAMP },	 { ".ggr", FILE_RAMP },	  { ".gpl", FILE_RAMP },
	{ ".hex", FILE_RAMP },	 { ".png", FILE_IMAGE },  { ".jpg", FILE_IMAGE },
	{ ".jpeg", FILE_IMAGE }, { ".jfif", FILE_IMAGE }, { ".webp", FILE_IMAGE },
};

static const char *const model_extensions[MODEL_FORMAT_COUNT] = {
	[MODEL_OBJ] = ".obj", [MODEL_STL] = ".stl",	[MODEL_PLY] = ".ply",
	[MODEL_FBX] = ".fbx", [MODEL_COLLADA] = ".dae", [MODEL_3DS] = ".3ds",
	[MODEL_3MF] = ".3mf", [MODEL_GLTF] = ".gltf",	[MODEL_GLB] = ".glb",
	[MODEL_VRM] = ".vrm",
};

enum file_kind file_kind_of(const char *name)
{
	for (size_t i = 0; i < LENGTH(extensions); i++)
		if (text_ends_with(name, extensions[i].extension))
			return extensions[i].kind;
	for (enum model_format format = 0; format < MODEL_FORMAT_COUNT; format++)
		if (text_ends_with(name, model_extensions[format]))
			return FILE_MODEL;
	return FILE_UNKNOWN;
}

bool model_format_of(const char *path, enum model_format *format, struct error *error)
{
	int fd = file_open_regular(path, UINT64_MAX, NULL, error);
	if (fd < 0)
		return false;
	close(fd);
	for (size_t i = 0; i < MODEL_FORMAT_COUNT; i++) {
		*format = (enum model_format)i;
		if (text_ends_with(path, model_extensions[i]))
			return true;
	}
	struct buffer list = { 0 };
	for (size_t i = 0; i < MODEL_FORMAT_COUNT; i++)
		buffer_printf(&list, "%s%s", i > 0 ? ", " : "", model_extensions[i]);
	error_set(error, ERROR_UNSUPPORTED,
		  "%s is not a kind of model that rampd reads; export it as one of %s", path,
		  list.failed ? "those in the manual" : list.data);
	buffer_finish(&list);
	return false;
}

const char *model_format_extension(enum model_format format)
{
	return model_extensions[format];
}

bool model_format_is_gltf(enum model_format format)
{
	return format == MODEL_GLTF || format == MODEL_GLB || format == MODEL_VRM;
}
