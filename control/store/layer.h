/*
 * A layer is the values from one source: a JSON object from each setting's name to its checked
 * text, in the order in which they were set. Its look, if it has one, applies before its other
 * values.
 */
#pragma once

#include <jansson.h>

#include "base/error.h"
#include "scene/settings.h"

/* NULL if the layer has no value for the setting. */
const char *layer_get(const json_t *layer, const struct setting *setting);
/* Checks `text`, and stores its usual form. On failure the layer is unchanged. */
bool layer_put(json_t *layer, const struct setting *setting, const char *text, struct error *error);
/* Likewise, as the latest of a series: a look removes the look settings that came before it. */
bool layer_assign(json_t *layer, const struct setting *setting, const char *text,
		  struct error *error);
void layer_drop_look_values(json_t *layer);

/* New layers, or NULL. `lines`, unless NULL, gets the line of each setting in the file. */
json_t *layer_read_config(const char *path, int lines[SETTING_COUNT], struct error *error);
json_t *layer_read_look(const char *path, struct error *error);
json_t *layer_parse_look(const char *text, struct error *error);

/*
 * If `value` is the relative path of a file that a setting names, because it has a slash or names a
 * file in the absolute `folder`, returns the absolute path, from malloc. Otherwise NULL.
 */
char *layer_absolute_path(const struct setting *setting, const char *value, const char *folder);
