#include "stage/library/check.h"

#include <stdlib.h>
#include <string.h>

#include "stage/files/library_index.h"

/* An image this thin, or this many times longer than wide, is a strip. */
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

/* Names in a look are resolved when it is used, and its copy no longer lies beside its files. */
static void warn_of_needs(struct check *check, const json_t *look)
{
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		const struct setting *setting = &settings_table[id];
		const struct library_kind *kind = library_kind_of(setting->names);
		const char *value = layer_get(look, id);
		char path[PATH_MAX];
		if (!kind || !value || !value[0] || content_name_is_builtin(kind->names, value))
			continue;
		if (strchr(value, '/'))
			buffer_printf(&check->warnings,
				      "%s is the file %s, which the look needs and does not hold; "
				      "add that too, and use its name\n",
				      setting->name, value);
		else if (!library_find(check->root, kind, value, path, NULL) ||
			 strcmp(path, value) == 0)
			buffer_printf(&check->warnings,
				      "%s is %s, which the look needs and the library lacks; add "
				      "that too\n",
				      setting->name, value);
	}
}

static struct content *load_as(const struct check *check, enum setting_names names,
			       struct error *error)
{
	static const enum content_kind kinds[] = { [NAMES_MODEL] = CONTENT_MODEL,
						   [NAMES_RAMP] = CONTENT_RAMP,
						   [NAMES_IMAGE] = CONTENT_IMAGE,
						   [NAMES_LOOK] = CONTENT_LOOK };
	struct content_key key;
	content_key_init_named(&key, kinds[names], check->paths.of[0]);
	if (names == NAMES_MODEL)
		key.spec.options = check->model->spec.options;
	if (names != NAMES_RAMP)
		key.fit = check->model->fit;
	return content_create(&key, &check->paths, check->importer, error);
}

bool library_check(struct check *check, struct error *error)
{
	const struct library_kind *images = library_kind_of(NAMES_IMAGE);
	bool guesses = !check->kind && library_extension(images, check->paths.of[0]);
	check->kind = guesses ? images
			      : library_kind_for(path_name(check->paths.of[0]), check->kind, error);
	struct content *content = check->kind ? load_as(check, check->kind->names, error) : NULL;
	if (content && guesses && looks_like_ramp(&content->image->image)) {
		content_hold(&content, NULL);
		check->kind = library_kind_of(NAMES_RAMP);
		content = load_as(check, NAMES_RAMP, error);
	}
	if (!content)
		return false;
	buffer_append(&check->warnings, content->warnings.data, content->warnings.size);
	warn_of_needs(check, content->settings.values);
	content_hold(&content, NULL);
	return true;
}
