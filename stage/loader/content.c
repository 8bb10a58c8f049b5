#include "stage/loader/content.h"

#include <stdlib.h>
#include <string.h>

#include "assets/builtin.h"
#include "import/client/builtin_model.h"
#include "scene/ramp/ramp_text.h"

struct making {
	struct content *content;
	const struct content_spec *spec;
	const struct content_fit *fit;
	/* NULL where there is no file. */
	const char *path, *second_path;
	const struct importer *importer;
};

static bool make_model(const struct making *making, struct error *error)
{
	struct content *content = making->content;
	const struct content_options *options = &making->spec->options;
	struct model_options model = { .crease_millidegrees = options->crease_millidegrees,
				       .up = options->up,
				       .reads_anywhere = options->reads_anywhere,
				       .max_triangles = making->fit->triangles,
				       .max_texture_size = making->fit->image_side };
	content->model =
		making->path
			? importer_load_model(making->importer, making->path, &model, error)
			: builtin_model_create(
				  embedded_find(&builtin_models, making->spec->names[0]), error);
	if (!content->model)
		return false;
	buffer_append_text(&content->warnings, content->model->warnings);
	return true;
}

static bool make_ramp(const struct making *making, struct error *error)
{
	struct content *content = making->content;
	if (making->path)
		return importer_load_ramp(making->importer, making->path,
					  &(struct ramp_options){ making->spec->options.row },
					  &content->ramp, &content->warnings, error);
	const char *name = making->spec->names[0];
	const struct embedded_file *builtin = embedded_find(&builtin_ramps, name);
	return ramp_text_parse(builtin ? builtin->data : name, &content->ramp, error) ||
	       error_prefix(error, "the ramp '%.60s'", name);
}

static bool take_image(struct content *content, struct image_asset *image)
{
	content->image = image;
	if (image)
		buffer_append_text(&content->warnings, image->warnings);
	return image;
}

static bool make_image(const struct making *making, struct error *error)
{
	const struct content_spec *spec = making->spec;
	struct image_options options = { .max_size = making->fit->image_side,
					 .channel = spec->options.channel,
					 .is_cube = spec->options.is_cube,
					 .line_millionths = spec->options.line_millionths,
					 .has_mask = spec->options.has_mask,
					 .builtin = builtin_image_find(spec->names[0]),
					 .builtin_mask = builtin_image_find(spec->names[1]) };
	return take_image(making->content,
			  importer_load_masked_image(making->importer, making->path,
						     making->second_path, &options, error));
}

static bool make_caption(const struct making *making, struct error *error)
{
	const struct content_spec *spec = making->spec;
	struct caption_options options = { .size = making->fit->text_size,
					   .max_width = making->fit->text_width,
					   .max_height = making->fit->text_height,
					   .millidegrees = spec->options.millidegrees,
					   .alignment = spec->options.alignment };
	memcpy(options.color, spec->options.color, sizeof options.color);
	struct import_job job = { JOB_CAPTION, &options, { spec->names[0], spec->names[1] } };
	return take_image(making->content, importer_load(making->importer, &job, error));
}

static bool make_look(const struct making *making, struct error *error)
{
	struct content *content = making->content;
	if (making->path)
		return settings_file_read_look(&content->settings, making->path, &content->warnings,
					       error);
	content->settings.values =
		look_parse(embedded_find(&builtin_looks, making->spec->names[0])->data, error);
	return content->settings.values;
}

static bool make_playlist(const struct making *making, struct error *error)
{
	return playlist_read(&making->content->playlist, making->path, &making->content->warnings,
			     error);
}

static bool make_config(const struct making *making, struct error *error)
{
	return settings_file_read_config(&making->content->settings, making->path,
					 &making->content->warnings, error);
}

bool content_is_instant(const struct content_key *key)
{
	enum content_kind kind = key->spec.kind;
	return (kind == CONTENT_MODEL || kind == CONTENT_RAMP) &&
	       content_name_is_builtin(kind == CONTENT_MODEL ? NAMES_MODEL : NAMES_RAMP,
				       key->spec.names[0]);
}

struct content *content_create(const struct content_key *key, const struct content_paths *paths,
			       const struct importer *importer, struct error *error)
{
	static bool (*const makers[CONTENT_KIND_COUNT])(const struct making *, struct error *) = {
		[CONTENT_MODEL] = make_model,	[CONTENT_RAMP] = make_ramp,
		[CONTENT_IMAGE] = make_image,	[CONTENT_CAPTION] = make_caption,
		[CONTENT_LOOK] = make_look,	[CONTENT_PLAYLIST] = make_playlist,
		[CONTENT_CONFIG] = make_config,
	};
	struct content *content = malloc(sizeof *content);
	if (!content) {
		error_no_memory(error);
		return NULL;
	}
	*content = (struct content){ .references = 1 };
	struct making making = { content,
				 &key->spec,
				 &key->fit,
				 paths->of[0][0] ? paths->of[0] : NULL,
				 paths->of[1][0] ? paths->of[1] : NULL,
				 importer };
	if (!makers[key->spec.kind](&making, error))
		content_hold(&content, NULL);
	return content;
}

void content_hold(struct content **holder, struct content *content)
{
	struct content *old = *holder;
	*holder = content;
	if (content)
		content->references++;
	if (!old || --old->references > 0)
		return;
	model_destroy(old->model);
	ramp_finish(&old->ramp);
	image_asset_destroy(old->image);
	settings_file_finish(&old->settings);
	playlist_finish(&old->playlist);
	buffer_finish(&old->warnings);
	free(old);
}
