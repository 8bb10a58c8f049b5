#include "stage/loader/content.h"

#include <stdlib.h>
#include <string.h>

#include "assets/builtin.h"
#include "control/commands/library.h"
#include "import/client/builtin_model.h"
#include "scene/ramp/ramp_text.h"
#include "stage/loader/content_caption.h"
#include "stage/loader/content_picture.h"

static bool load_model(struct content *content, const struct recipe *recipe,
		       struct importer *importer, const char *library, struct error *error)
{
	const struct embedded_file *builtin = embedded_find(&builtin_models, recipe->name);
	if (builtin)
		content->model = builtin_model_create(builtin, error);
	else if (library_find(library, NAMES_MODEL, recipe->name, content->path, error))
		content->model =
			importer_load_model(importer, content->path, &recipe->model, error);
	/* Without the memory for a footprint there is just no shadow. */
	if (content->model && (content->footprint = malloc(sizeof *content->footprint)))
		footprint_init(content->footprint, content->model);
	return content->model;
}

/* NULL if the ramp is in a file. */
static const char *ramp_text(const struct recipe *recipe)
{
	const struct embedded_file *builtin = embedded_find(&builtin_ramps, recipe->name);
	return builtin ? builtin->data : ramp_text_is_inline(recipe->name) ? recipe->name : NULL;
}

static bool load_ramp(struct content *content, const struct recipe *recipe,
		      struct importer *importer, const char *library, struct error *error)
{
	const char *text = ramp_text(recipe);
	if (text)
		return ramp_text_parse(text, &content->ramp, error) ||
		       error_prefix(error, "the ramp '%.60s'", recipe->name);
	return library_find(library, NAMES_RAMP, recipe->name, content->path, error) &&
	       importer_load_ramp(importer, content->path, &recipe->ramp, &content->ramp,
				  &content->ramp_warnings, error);
}

static bool (*const loaders[CONTENT_KIND_COUNT])(struct content *, const struct recipe *,
						 struct importer *, const char *,
						 struct error *) = {
	[CONTENT_MODEL] = load_model,
	[CONTENT_RAMP] = load_ramp,
	[CONTENT_IMAGE] = content_load_image,
	[CONTENT_CAPTION] = content_load_caption,
};

bool content_is_instant(const struct content *content)
{
	const struct recipe *recipe = &content->recipe;
	return !recipe->name[0] || (recipe->kind == CONTENT_RAMP && ramp_text(recipe));
}

bool content_load(struct content *content, const struct recipe *recipe, struct importer *importer,
		  const char *library, struct error *error)
{
	content->path[0] = '\0';
	content->loaded = !recipe->name[0] ||
			  loaders[recipe->kind](content, recipe, importer, library, error);
	return content->loaded;
}

const char *content_warnings(const struct content *content)
{
	if (content->model)
		return content->model->warnings;
	if (content->picture)
		return content->picture->warnings;
	return content->ramp_warnings.data ? content->ramp_warnings.data : "";
}

static struct content *share(const struct content_set *set, enum content_slot slot,
			     const struct recipe *recipe)
{
	struct content *content = set ? set->slots[slot] : NULL;
	if (!content || !content->loaded || memcmp(&content->recipe, recipe, sizeof *recipe) != 0)
		return NULL;
	content->references++;
	return content;
}

bool content_set_init(struct content_set *set, const struct settings *settings,
		      const struct venue *venue, const struct content_set *fresh,
		      const struct content_set *shown, const bool named[SETTING_COUNT],
		      struct error *error)
{
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++) {
		struct recipe recipe;
		recipe_init(&recipe, slot, settings, venue, named);
		struct content *content = share(fresh, slot, &recipe);
		if (!content && !(named && (named[recipe.setting] || named[recipe.second_setting])))
			content = share(shown, slot, &recipe);
		if (!content && (content = malloc(sizeof *content)))
			*content = (struct content){ .references = 1, .recipe = recipe };
		set->slots[slot] = content;
		if (!content) {
			content_set_finish(set);
			return error_no_memory(error);
		}
	}
	return true;
}

void content_set_finish(struct content_set *set)
{
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++) {
		struct content *content = set->slots[slot];
		set->slots[slot] = NULL;
		if (!content || --content->references > 0)
			continue;
		model_destroy(content->model);
		free(content->footprint);
		ramp_finish(&content->ramp);
		buffer_finish(&content->ramp_warnings);
		image_asset_destroy(content->picture);
		free(content);
	}
}

struct scene_content content_set_view(const struct content_set *set)
{
	struct scene_content view = { .model = set->slots[SLOT_MODEL]->model,
				      .footprint = set->slots[SLOT_MODEL]->footprint };
	for (size_t role = 0; role < RAMP_ROLE_COUNT; role++) {
		const struct ramp *ramp = &set->slots[SLOT_RAMP + role]->ramp;
		view.ramps[role] = ramp->stops.size ? ramp : NULL;
	}
	for (size_t role = 0; role < IMAGE_ROLE_COUNT; role++) {
		const struct image_asset *picture = set->slots[SLOT_IMAGE + role]->picture;
		view.images[role] = picture ? &picture->image : NULL;
	}
	return view;
}
