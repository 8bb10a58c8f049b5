/*
 * A layer is the values from one source: a JSON object from each setting's name to its checked
 * text, in the order in which they were set. Its look, if it has one, applies before its other
 * values.
 */
#pragma once

#include <jansson.h>

#include "base/error.h"
#include "scene/settings.h"

/* NULL if the layer, which may be NULL, has no value for the setting. */
const char *layer_get(const json_t *layer, enum setting_id id);
/* Checks `text`, and stores its usual form. On failure the layer is unchanged. */
bool layer_put(json_t *layer, enum setting_id id, const char *text, struct error *error);
/* Likewise, as the latest of a series: a look removes the look settings that came before it. */
bool layer_assign(json_t *layer, enum setting_id id, const char *text, struct error *error);
void layer_remove(json_t *layer, enum setting_id id);
