#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <string.h>

#include "base/text.h"
#include "import/readers/assimp/conversion.h"

#define MAX_WARNINGS_SIZE ((size_t)4 * KIB)

void conversion_warn(struct conversion *conversion, const char *format, ...)
{
	char raw[512], line[512];
	TEXT_FORMAT(raw, format);
	text_make_printable(line, sizeof line, raw);
	struct buffer *warnings = &conversion->scene->model.warnings;
	if (warnings->size >= MAX_WARNINGS_SIZE || (warnings->data && strstr(warnings->data, line)))
		return;
	buffer_printf(warnings, "%s\n", line);
	if (warnings->size >= MAX_WARNINGS_SIZE)
		buffer_append_text(warnings, "any further warnings are left out\n");
}

static bool explain_failure(enum model_format format, struct error *error)
{
	const char *cause = aiGetErrorString();
	if (strstr(cause, "bad_alloc"))
		return error_no_memory(error);
	if (format == MODEL_FBX && strstr(cause, "old format version"))
		return error_set(
			error, ERROR_UNSUPPORTED,
			"it is older than FBX 2011; export it in a later version, or as glTF");
	return error_set(error, ERROR_BAD_FILE, "it is damaged (%.*s); export it again",
			 (int)MIN(strcspn(cause, "\n"), 200), cause);
}

static const struct aiScene *import(struct model_files *files)
{
	struct aiPropertyStore *properties = aiCreatePropertyStore();
	/* Otherwise a file with no mesh is given one that shows its bones. */
	aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
	/* These are not drawn, so a fault in one should not refuse the file. */
	aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_FBX_READ_CAMERAS, 0);
	aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_FBX_READ_LIGHTS, 0);
	const struct aiScene *scene = aiImportFileExWithProperties(
		BUFFER_ITEMS(&files->sources, struct source)->name,
		aiProcess_ValidateDataStructure | aiProcess_Triangulate, &files->io, properties);
	aiReleasePropertyStore(properties);
	return scene;
}

bool assimp_read(struct model_files *files, const struct model_options *options,
		 struct raw_scene *scene, struct error *error)
{
	struct conversion conversion = {
		.files = files,
		.options = options,
		.from = import(files),
		.scene = scene,
		.error = error,
	};
	if (!conversion.from)
		return explain_failure(files->format, error);
	struct buffer *main_file = BUFFER_ITEMS(&files->contents, struct buffer);
	if (files->format == MODEL_3MF)
		conversion_check_3mf(&conversion, main_file);
	/* An STL file's colours are yet to be read from it. */
	if (files->format != MODEL_STL)
		buffer_finish(main_file);
	model_files_warn(files, &scene->model.warnings);
	bool read = convert_nodes(&conversion) && convert_materials(&conversion) &&
		    convert_meshes(&conversion) && convert_instances(&conversion) &&
		    convert_clips(&conversion);
	buffer_finish(main_file);
	buffer_finish(&conversion.nodes);
	buffer_finish(&conversion.node_names.entries);
	buffer_finish(&conversion.mappings);
	buffer_finish(&conversion.textures);
	aiReleaseImport(conversion.from);
	return read;
}
