#include "import/readers/readers.h"

#include "import/readers/assimp/model_files.h"
#include "import/readers/gltf/gltf.h"
#include "scene/asset/asset.h"

static bool read_gltf(struct model_files *files, const struct model_options *options,
		      struct raw_scene *scene, struct error *error)
{
	const struct buffer *contents = BUFFER_ITEMS(&files->contents, struct buffer);
	struct gltf_input input = { .bytes = contents->data,
				    .size = contents->size,
				    .origin = files->origin,
				    .sources = &files->sources,
				    .max_texture_size = options->max_texture_size };
	return gltf_read(&input, scene, error);
}

static bool bake(struct model_files *files, const struct model_options *options,
		 struct buffer *asset, struct error *error)
{
	struct raw_scene scene = { 0 };
	files->origin.reads_anywhere = options->reads_anywhere;
	bool baked = (model_format_is_gltf(files->format) ? read_gltf : assimp_read)(
			     files, options, &scene, error) &&
		     raw_scene_flatten(&scene, options, error) &&
		     raw_model_bake(&scene.model, asset, error);
	raw_scene_finish(&scene);
	if (!baked)
		return false;
	asset_add(asset, SECTION_SOURCES, files->sources.data, files->sources.size);
	if (!asset->failed && !files->sources.failed)
		return true;
	buffer_finish(asset);
	return error_no_memory(error);
}

bool model_read(const char *path, const struct model_options *options, struct buffer *asset,
		struct error *error)
{
	struct model_files files;
	bool read = model_files_init(&files, path, error) &&
		    (bake(&files, options, asset, error) || error_prefix(error, "%s", path));
	model_files_finish(&files);
	return read;
}
