#include "stage/library/library_check.h"

#include <stdlib.h>

#include "control/store/layer.h"

/* A picture this thin, or this many times longer than wide, is a strip. */
#define STRIP_SIDE 2
#define STRIP_ASPECT 8
/* Allows for dither and for JPEG. */
#define SAME_LEVEL 6

static bool has_equal_lines(const struct image *image, bool rows)
{
	size_t texel = (size_t)image->channels, row = texel * (size_t)image->width;
	for (size_t y = 0; y < (size_t)image->height; y++)
		for (size_t at = 0; at < row; at++)
			if (abs(image->texels[y * row + at] -
				image->texels[rows ? at : y * row + at % texel]) > SAME_LEVEL)
				return false;
	return true;
}

static bool looks_like_ramp(const struct image *image)
{
	int shorter = MIN(image->width, image->height), longer = MAX(image->width, image->height);
	return image->faces == 1 && (shorter <= STRIP_SIDE || longer >= STRIP_ASPECT * shorter ||
				     has_equal_lines(image, true) != has_equal_lines(image, false));
}

static bool check_model(struct check *check, struct error *error)
{
	struct model *model =
		importer_load_model(check->importer, check->path, &check->options->model, error);
	if (!model)
		return false;
	buffer_append_text(&check->warnings, model->warnings);
	model_destroy(model);
	return true;
}

static bool check_ramp(struct check *check, struct error *error)
{
	struct ramp ramp = { 0 };
	bool loaded = importer_load_ramp(check->importer, check->path, &(struct ramp_options){ 0 },
					 &ramp, &check->warnings, error);
	ramp_finish(&ramp);
	return loaded;
}

/* With no shelf yet, it picks one. */
static bool check_image(struct check *check, struct error *error)
{
	struct image_asset *picture =
		importer_load_image(check->importer, check->path, &check->options->picture, error);
	if (!picture)
		return false;
	bool is_ramp = !check->shelf && looks_like_ramp(&picture->image);
	check->shelf = library_shelf(is_ramp ? NAMES_RAMP : NAMES_IMAGE);
	if (!is_ramp)
		buffer_append_text(&check->warnings, picture->warnings);
	image_asset_destroy(picture);
	return !is_ramp || check_ramp(check, error);
}

static bool check_look(struct check *check, struct error *error)
{
	json_t *look = layer_read_look(check->path, error);
	if (!look)
		return false;
	for (const struct setting *setting = settings_table;
	     setting < settings_table + SETTING_COUNT; setting++) {
		const char *value = layer_get(look, setting);
		if (value && value[0] == '/' && library_shelf(setting->names))
			buffer_printf(&check->warnings,
				      "%s is the file %s, which the look needs and does not hold; "
				      "add that too, and use its name\n",
				      setting->name, value);
	}
	json_decref(look);
	return true;
}

bool library_check(struct check *check, struct error *error)
{
	static bool (*const checkers[])(struct check *, struct error *) = {
		[NAMES_MODEL] = check_model,
		[NAMES_RAMP] = check_ramp,
		[NAMES_IMAGE] = check_image,
		[NAMES_LOOK] = check_look,
	};
	if (!check->shelf && library_extension(library_shelf(NAMES_IMAGE), check->path))
		return check_image(check, error);
	check->shelf = library_shelf_for(path_name(check->path), check->shelf, error);
	return check->shelf && checkers[check->shelf->kind](check, error);
}
