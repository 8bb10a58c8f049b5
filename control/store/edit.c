#include "control/store/edit.h"

#include <string.h>

#include "control/store/layer.h"
#include "control/store/store_private.h"
#include "scene/ramp/material_ramps.h"

void edit_finish(struct edit *edit)
{
	json_decref(edit->values);
	edit->values = NULL;
}

bool edit_add(struct edit *edit, const char *key, const char *value, struct error *error)
{
	const struct setting *setting = setting_find(key, error);
	if (!setting)
		return false;
	if (!edit->values)
		edit->values = json_object();
	edit->named[setting_id_of(setting)] = true;
	return layer_assign(edit->values, setting_id_of(setting), value, error);
}

void edit_use_layer(struct edit *edit, json_t *values)
{
	edit->values = json_incref(values);
	for (enum setting_id id = 0; id < SETTING_COUNT; id++)
		edit->named[id] = layer_get(values, id) != NULL;
}

static bool names_nothing(const struct edit *edit)
{
	return !memchr(edit->named, true, sizeof edit->named);
}

static bool assign_all(const struct edit *edit, json_t *layer, struct error *error)
{
	const char *key;
	json_t *value;
	json_object_foreach(edit->values, key, value)
		if (!layer_assign(layer, setting_id_of(setting_find(key, NULL)),
				  json_string_value(value), error))
			return false;
	return true;
}

static bool set(const struct edit *edit, struct store *draft, struct error *error)
{
	if (edit->named[SETTING_ID_look])
		json_object_clear(store_section(draft, SECTION_EDITED));
	for (enum setting_id id = 0; draft->config_failed && id < SETTING_COUNT; id++)
		if (edit->named[id])
			json_object_set_new(store_section(draft, SECTION_LATER),
					    settings_table[id].name, json_string("yes"));
	return assign_all(edit, draft->layers[LAYER_SAVED], error) &&
	       assign_all(edit, draft->layers[LAYER_SOCKET], error) &&
	       (json_object_size(draft->layers[LAYER_ENTRY]) == 0 ||
		assign_all(edit, draft->layers[LAYER_SET_DURING_ENTRY], error));
}

static void remove_named(const struct edit *edit, json_t *layer)
{
	if (names_nothing(edit))
		json_object_clear(layer);
	for (enum setting_id id = 0; id < SETTING_COUNT; id++)
		if (edit->named[id])
			layer_remove(layer, id);
}

static bool play(const struct edit *edit, struct store *draft, struct error *error)
{
	json_t *entry = draft->layers[LAYER_ENTRY];
	json_object_clear(entry);
	json_object_clear(draft->layers[LAYER_SET_DURING_ENTRY]);
	/* Set last, so that it wins over the look's own model wherever it stands in the entry. */
	const char *model = layer_get(edit->values, SETTING_ID_model);
	return (json_object_update(entry, edit->values) == 0 || error_no_memory(error)) &&
	       (!model || layer_put(entry, SETTING_ID_model, model, error));
}

static void forget(struct store *draft, enum layer layer, enum setting_id id, const char *name)
{
	char rest[SETTING_TEXT_SIZE] = "";
	const char *value = layer_get(draft->layers[layer], id);
	if (!value || !(id == SETTING_ID_ramp_materials ? material_ramps_without(value, name, rest)
							: strcasecmp(value, name) == 0))
		return;
	if (rest[0])
		layer_put(draft->layers[layer], id, rest, NULL);
	else
		layer_remove(draft->layers[layer], id);
	if (layer == LAYER_SAVED && id == SETTING_ID_look)
		json_object_clear(store_section(draft, SECTION_EDITED));
}

static void forget_all(const struct edit *edit, struct store *draft)
{
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		const char *name = layer_get(edit->values, id);
		for (enum layer layer = LAYER_SAVED; name && layer < LAYER_COUNT; layer++)
			if (layer != LAYER_COMMAND_LINE && layer != LAYER_ENTRY)
				forget(draft, layer, id, name);
	}
}

static bool edit_layers(const struct edit *edit, struct store *draft, struct error *error)
{
	json_t *visitor = draft->layers[LAYER_VISITOR];
	switch (edit->kind) {
	case EDIT_SET:
		json_object_clear(visitor);
		return set(edit, draft, error);
	case EDIT_RESET:
		json_object_clear(visitor);
		if (names_nothing(edit))
			json_object_clear(draft->layers[LAYER_SAVED]);
		for (enum setting_id id = 0; id < SETTING_COUNT; id++)
			if (edit->named[id] || names_nothing(edit))
				store_drop_setting(draft, id);
		return true;
	case EDIT_OVERRIDE:
		remove_named(edit->named[SETTING_ID_look] ? &(struct edit){ 0 } : edit, visitor);
		return assign_all(edit, draft->layers[LAYER_OVERRIDE], error);
	case EDIT_RELEASE:
		remove_named(edit, draft->layers[LAYER_OVERRIDE]);
		remove_named(edit, visitor);
		return true;
	case EDIT_VISIT:
		return assign_all(edit, visitor, error);
	case EDIT_LEAVE:
		json_object_clear(visitor);
		return true;
	case EDIT_ENTRY:
		return play(edit, draft, error);
	case EDIT_CONFIG:
		json_object_clear(visitor);
		return store_put_config(draft, edit->values, error);
	case EDIT_FORGET:
		forget_all(edit, draft);
		return true;
	default:
		return true;
	}
}

bool edit_apply(const struct edit *edit, struct store *draft, struct error *error)
{
	return edit->kind <= EDIT_REREAD ||
	       (edit_layers(edit, draft, error) && store_resolve(draft, error));
}

enum layer edit_layer(const struct edit *edit)
{
	switch (edit->kind) {
	case EDIT_CONFIG:
		return LAYER_CONFIG;
	case EDIT_ENTRY:
		return LAYER_ENTRY;
	case EDIT_SET:
	case EDIT_RESET:
		return LAYER_SET_DURING_ENTRY;
	case EDIT_OVERRIDE:
	case EDIT_RELEASE:
		return LAYER_OVERRIDE;
	default:
		return LAYER_VISITOR;
	}
}

bool edit_chooses(const struct edit *edit, enum setting_id id)
{
	return edit->named[id] && (edit->kind <= EDIT_REREAD || layer_get(edit->values, id));
}

/* Whether it is of those that a client or a visitor sends in a series. */
static bool is_choice(const struct edit *edit)
{
	return edit->kind >= EDIT_SET && edit->kind <= EDIT_LEAVE;
}

/* Whether `newer` leaves the setting otherwise than `older` would. */
static bool replaces(const struct edit *newer, const struct edit *older, enum setting_id id)
{
	const char *new = layer_get(newer->values, id), *old = layer_get(older->values, id);
	if (new &&old)
		return strcmp(new, old) != 0;
	bool covers = newer->named[id] || names_nothing(newer) ||
		      (layer_get(newer->values, SETTING_ID_look) &&
		       settings_table[id].scope == SETTING_LOOK);
	return covers && (new || old);
}

/* A command of several settings yields only if its file is replaced, or all else of it is. */
bool edit_supersedes(const struct edit *newer, const struct edit *older)
{
	if (!is_choice(newer) || !is_choice(older) || edit_layer(newer) != edit_layer(older))
		return false;
	bool replaces_all = !names_nothing(older);
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		if (!older->named[id])
			continue;
		if (!replaces(newer, older, id))
			replaces_all = false;
		else if (settings_table[id].type == SETTING_TEXT)
			return true;
	}
	return replaces_all;
}
