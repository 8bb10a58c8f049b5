/*
 * The users' looks that a store's layers name, kept as last read so that working out the settings
 * needs no disk. Each is {"values"} once it has been read, with {"code", "message"} while it
 * cannot.
 */
#include <string.h>

#include "base/log.h"
#include "control/store/layer.h"
#include "control/store/looks.h"
#include "control/store/store_private.h"

static const struct setting *const look_setting = &settings_table[SETTING_ID_look];

json_t *store_look_values(const struct store *store, const char *name)
{
	if (looks_builtin_name(name))
		return looks_load(NULL, name, NULL);
	return json_incref(json_object_get(json_object_get(store->looks, name), "values"));
}

void store_put_look(struct store *draft, const char *name, json_t *values)
{
	json_object_set_new(draft->looks, name, json_pack("{sO}", "values", values));
}

void store_note_look_fault(struct store *store, const char *name, const struct error *fault)
{
	const json_t *old = json_object_get(store->looks, name);
	json_t *values = json_object_get(old, "values");
	json_t *new = json_pack("{sO* si ss}", "values", values, "code", (int)fault->code,
				"message", fault->message);
	if (!json_equal(old, new) && strcmp(name, store->settings.look) == 0 && values)
		log_warning("%s; keeping the look as it was", fault->message);
	json_object_set_new(store->looks, name, new);
}

bool store_look_is_sound(const struct store *store, struct error *problem)
{
	int code;
	const char *message;
	json_t *look = json_object_get(store->looks, store->settings.look);
	return !look || json_unpack(look, "{si ss}", "code", &code, "message", &message) != 0 ||
	       error_set(problem, (enum error_code)code, "%s", message);
}

bool store_look_has(const struct store *store, const json_t *values)
{
	const json_t *look = json_object_get(store->looks, store->settings.look);
	return store_look_is_sound(store, NULL) &&
	       json_equal(json_object_get(look, "values"), values);
}

bool store_read_look(struct store *store, enum layer layer, struct error *error)
{
	const char *name = layer_get(store->layers[layer], look_setting);
	if (!name || looks_builtin_name(name))
		return true;
	json_t *values = looks_load(store->library, name, error);
	if (!values) {
		store_note_look_fault(store, name, error);
		return false;
	}
	store_put_look(store, name, values);
	json_decref(values);
	return true;
}

void store_forget_unused_looks(struct store *store)
{
	json_t *used = json_object();
	if (!used)
		return;
	for (size_t layer = 0; layer < LAYER_COUNT; layer++) {
		const char *name = layer_get(store->layers[layer], look_setting);
		if (name)
			json_object_set(used, name, json_object_get(store->looks, name));
	}
	json_decref(store->looks);
	store->looks = used;
}
