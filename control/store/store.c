#include "control/store/store.h"

#include <stdlib.h>
#include <string.h>

#include "assets/builtin.h"
#include "base/text.h"
#include "control/store/settings_file.h"
#include "control/store/store_private.h"

struct choice {
	const char *text;
	enum layer source;
};

/* The values of the highest look among the first `count` layers that has been read. */
static const json_t *find_look(const struct store *store, size_t count)
{
	const json_t *look = NULL;
	while (!look && count-- > 0) {
		const char *name = layer_get(store->layers[count], SETTING_ID_look);
		look = name ? json_object_get(store->looks, name) : NULL;
	}
	return look;
}

/* Precedence itself, among the first `count` layers. */
static struct choice choose(const struct store *store, size_t count, enum setting_id id)
{
	bool is_look_setting = settings_table[id].scope == SETTING_LOOK;
	enum layer layer = (enum layer)count;
	while (layer > 0) {
		const json_t *values = store->layers[--layer];
		if (layer_get(values, id))
			return (struct choice){ layer_get(values, id), layer };
		if (is_look_setting && layer_get(values, SETTING_ID_look))
			break;
	}
	const char *configured = layer_get(store->layers[LAYER_CONFIG], id);
	if (layer == LAYER_SAVED && configured &&
	    layer_get(store_section(store, SECTION_EDITED), id))
		return (struct choice){ configured, LAYER_CONFIG };
	const char *text = layer_get(find_look(store, count), id);
	return text ? (struct choice){ text, LAYER_LOOK }
		    : (struct choice){ settings_table[id].default_text, LAYER_DEFAULT };
}

/* Grows with the layer that gives the setting its value, and with the order in that layer. */
static size_t when_set(const struct store *store, enum setting_id id)
{
	for (size_t layer = LAYER_COUNT; layer-- > 0;) {
		size_t place = 0;
		const char *key;
		json_t *value;
		json_object_foreach(store->layers[layer], key, value) {
			place += layer != LAYER_CONFIG;
			if (strcmp(key, settings_table[id].name) == 0)
				return layer * MIB + place;
		}
	}
	return 0;
}

/* look.model takes the place of model, unless that was set since. */
static bool look_has_the_model(const struct store *store)
{
	size_t asked =
		MAX(when_set(store, SETTING_ID_look), when_set(store, SETTING_ID_look_model));
	bool edited_since = asked / MIB == LAYER_SAVED &&
			    layer_get(store_section(store, SECTION_EDITED), SETTING_ID_model);
	return store->settings.look_model[0] && when_set(store, SETTING_ID_model) < asked &&
	       !edited_since;
}

/* Keeps the values of the looks that the layers name, and of no others. */
static bool gather_looks(struct store *store, struct error *error)
{
	json_t *looks = json_object();
	for (size_t layer = 0; looks && layer < LAYER_COUNT; layer++) {
		const char *name = layer_get(store->layers[layer], SETTING_ID_look);
		if (!name)
			continue;
		json_t *values = json_incref(json_object_get(store->looks, name));
		const struct embedded_file *builtin = embedded_find(&builtin_looks, name);
		if (!values && builtin && !(values = look_parse(builtin->data, error))) {
			json_decref(looks);
			return false;
		}
		json_object_set_new(looks, name, values);
	}
	json_decref(store->looks);
	store->looks = looks;
	return looks || error_no_memory(error);
}

bool store_resolve(struct store *store, struct error *error)
{
	if (!choose(store, LAYER_COUNT, SETTING_ID_playlist).text[0]) {
		json_object_clear(store->layers[LAYER_ENTRY]);
		json_object_clear(store->layers[LAYER_SET_DURING_ENTRY]);
	}
	if (!gather_looks(store, error))
		return false;
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		struct choice choice = choose(store, LAYER_COUNT, id);
		setting_parse(&settings_table[id], choice.text, &store->settings, NULL);
		store->sources[id] = choice.source;
	}
	if (look_has_the_model(store)) {
		memcpy(store->settings.model, store->settings.look_model, SETTING_TEXT_SIZE);
		store->sources[SETTING_ID_model] = LAYER_LOOK;
	}
	enum layer source = store->sources[SETTING_ID_ramp];
	store->settings.ramp_is_chosen =
		(source != LAYER_LOOK && source != LAYER_DEFAULT) ||
		json_is_true(json_object_get(find_look(store, LAYER_COUNT), LOOK_RAMP_CHOSEN));
	return true;
}

size_t store_lower_values(const struct store *store, enum setting_id id,
			  const char *values[LAYER_COUNT + 1])
{
	size_t found = 0;
	for (size_t count = LAYER_COUNT; count > 0;) {
		struct choice choice = choose(store, count, id);
		if (choice.source == LAYER_DEFAULT)
			break;
		if (found == 0 || strcmp(choice.text, values[found - 1]) != 0)
			values[found++] = choice.text;
		/* The layer's look stays in force when its value is taken away. */
		if (choice.source == LAYER_LOOK ||
		    (settings_table[id].scope == SETTING_LOOK &&
		     layer_get(store->layers[choice.source], SETTING_ID_look))) {
			values[found] = layer_get(find_look(store, LAYER_COUNT), id);
			found += choice.source != LAYER_LOOK && values[found];
			break;
		}
		count = choice.source;
	}
	values[found] = settings_table[id].default_text;
	return found + 1;
}

/* Takes over `file`, and copies the other layers up to `top` from `original`, if there is one. */
static struct store *assemble(json_t *file, const struct store *original, enum layer top,
			      struct error *error)
{
	struct store *store = malloc(sizeof *store);
	if (!store) {
		json_decref(file);
		error_no_memory(error);
		return NULL;
	}
	*store = original ? *original : (struct store){ 0 };
	store->file = file;
	json_incref(store->looks);
	bool is_whole = true;
	for (enum layer layer = 0; layer < LAYER_COUNT; layer++) {
		json_t **values = &store->layers[layer];
		if (layer == LAYER_SAVED && layer <= top)
			*values = json_incref(store_section(store, SECTION_SAVED));
		else
			*values = original && layer <= top ? json_copy(*values) : json_object();
		is_whole = is_whole && *values;
	}
	if (is_whole)
		return store;
	store_destroy(store);
	error_no_memory(error);
	return NULL;
}

struct store *store_create(struct error *error)
{
	json_t *file = json_pack("{s{} s{} s{} s{} s{}}", SECTION_HEADER, SECTION_CONFIG,
				 SECTION_EDITED, SECTION_LATER, SECTION_SAVED);
	struct store *store = assemble(file, NULL, LAYER_COUNT, error);
	if (store &&
	    layer_put(store->layers[LAYER_DEFAULT], SETTING_ID_look,
		      settings_table[SETTING_ID_look].default_text, error) &&
	    store_resolve(store, error))
		return store;
	store_destroy(store);
	return NULL;
}

struct store *store_copy(const struct store *store, enum layer top, struct error *error)
{
	struct store *copy = assemble(json_deep_copy(store->file), store, top, error);
	if (!copy || !store_has_layers_above(store, top) || store_resolve(copy, error))
		return copy;
	store_destroy(copy);
	return NULL;
}

void store_destroy(struct store *store)
{
	if (!store)
		return;
	for (size_t i = 0; i < LAYER_COUNT; i++)
		json_decref(store->layers[i]);
	json_decref(store->file);
	json_decref(store->looks);
	free(store);
}

bool store_commit(struct store *store, struct store *draft)
{
	struct store before = *store;
	*store = *draft;
	*draft = before;
	/* As text, since the order of the values counts. */
	char *now = json_dumps(store->file, 0), *then = json_dumps(draft->file, 0);
	bool is_same = now && then && strcmp(now, then) == 0;
	free(now);
	free(then);
	return !is_same;
}

void store_drop_setting(struct store *store, enum setting_id id)
{
	layer_remove(store->layers[LAYER_SAVED], id);
	layer_remove(store->layers[LAYER_SOCKET], id);
	layer_remove(store->layers[LAYER_SET_DURING_ENTRY], id);
	if (id == SETTING_ID_look)
		json_object_clear(store_section(store, SECTION_EDITED));
}

/* Whether the user set it, or a look that covers it, while the configuration was unreadable. */
static bool was_set_later(const struct store *store, enum setting_id id)
{
	const json_t *later = store_section(store, SECTION_LATER);
	return layer_get(later, id) ||
	       (settings_table[id].scope == SETTING_LOOK && layer_get(later, SETTING_ID_look));
}

static void adopt_edit(struct store *store, enum setting_id id, const char *text)
{
	const struct setting *setting = &settings_table[id];
	json_t *config = store_section(store, SECTION_CONFIG);
	json_t *edited = store_section(store, SECTION_EDITED);
	if (text)
		json_object_set_new(config, setting->name, json_string(text));
	else
		layer_remove(config, id);
	if (was_set_later(store, id))
		return;
	store_drop_setting(store, id);
	if (!text) {
		layer_remove(edited, id);
	} else if (id == SETTING_ID_look) {
		for (enum setting_id other = 0; other < SETTING_COUNT; other++)
			if (settings_table[other].scope == SETTING_LOOK &&
			    !was_set_later(store, other))
				store_drop_setting(store, other);
	} else if ((setting->scope == SETTING_LOOK || setting->names == NAMES_MODEL) &&
		   layer_get(store->layers[LAYER_SAVED], SETTING_ID_look)) {
		json_object_set_new(edited, setting->name, json_string("yes"));
	}
}

bool store_adopt_edits(struct store *store)
{
	if (!store->has_config || store->config_failed)
		return false;
	bool edited = json_object_size(store_section(store, SECTION_LATER)) > 0;
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		const char *now = layer_get(store->layers[LAYER_CONFIG], id);
		const char *before = layer_get(store_section(store, SECTION_CONFIG), id);
		if (now && before ? strcmp(now, before) == 0 : now == before)
			continue;
		adopt_edit(store, id, now);
		edited = true;
	}
	json_object_clear(store_section(store, SECTION_LATER));
	return edited;
}

bool store_put_config(struct store *store, json_t *values, struct error *error)
{
	store->config_failed = !values;
	if (!values)
		return true;
	json_object_clear(store->layers[LAYER_CONFIG]);
	if (json_object_update(store->layers[LAYER_CONFIG], values) != 0)
		return error_no_memory(error);
	store->has_config = true;
	store_adopt_edits(store);
	return store_resolve(store, error);
}

bool store_add_argument(struct store *store, const char *assignment, struct error *error)
{
	const char *equals = strchr(assignment, '=');
	if (!equals)
		return error_set(error, ERROR_USAGE, "'%.200s' has no '='; write KEY=VALUE",
				 assignment);
	char key[256];
	text_copy(key, MIN(sizeof key, (size_t)(equals - assignment) + 1), assignment);
	const struct setting *setting = setting_find(text_trim(key), error);
	return setting &&
	       layer_assign(store->layers[LAYER_COMMAND_LINE], setting_id_of(setting), equals + 1,
			    error) &&
	       store_resolve(store, error);
}

bool store_put_look(struct store *store, const char *name, json_t *values, struct error *error)
{
	if (json_object_get(store->looks, name) == values)
		return true;
	/* Copies of the store share the old object. */
	json_t *looks = json_copy(store->looks);
	json_decref(store->looks);
	store->looks = looks;
	return (json_object_set(looks, name, values) == 0 || error_no_memory(error)) &&
	       store_resolve(store, error);
}

const struct settings *store_settings(const struct store *store)
{
	return &store->settings;
}

enum layer store_source(const struct store *store, enum setting_id id)
{
	return store->sources[id];
}

const char *store_source_name(const struct store *store, enum setting_id id)
{
	static const char *const names[] = {
		[LAYER_DEFAULT] = "default",
		[LAYER_CONFIG] = "config",
		[LAYER_SAVED] = "saved",
		[LAYER_COMMAND_LINE] = "command-line",
		[LAYER_SOCKET] = "socket",
		[LAYER_ENTRY] = "playlist",
		[LAYER_SET_DURING_ENTRY] = "socket",
		[LAYER_OVERRIDE] = "override",
		[LAYER_VISITOR] = "override",
		[LAYER_LOOK] = "look",
	};
	return names[store->sources[id]];
}

const char *store_value(const struct store *store, enum layer layer, enum setting_id id)
{
	return layer_get(store->layers[layer], id);
}

bool store_has_layers_above(const struct store *store, enum layer layer)
{
	while (++layer < LAYER_COUNT)
		if (json_object_size(store->layers[layer]) > 0)
			return true;
	return false;
}
