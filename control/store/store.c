#include "control/store/store.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "control/store/layer.h"
#include "control/store/looks.h"
#include "control/store/store_private.h"

static const char *const layer_names[LAYER_COUNT] = {
	[LAYER_DEFAULT] = "default", [LAYER_CONFIG] = "config",
	[LAYER_SAVED] = "saved",     [LAYER_COMMAND_LINE] = "command-line",
	[LAYER_SOCKET] = "socket",   [LAYER_PLAYLIST] = "playlist",
};

static const struct setting *const look_setting = &settings_table[SETTING_ID_look];

/* One setting's text and where it came from. */
struct choice {
	const char *text, *source;
};

static json_t *section(const struct store *store, const char *name)
{
	return json_object_get(store->file, name);
}

/* The highest of the first `count` layers that has a look. The default layer always has. */
static size_t find_look_layer(const struct store *store, size_t count)
{
	size_t layer = count - 1;
	while (!layer_get(store->layers[layer], look_setting))
		layer--;
	return layer;
}

static json_t *load_look(const struct store *store, size_t count, struct error *error)
{
	json_t *look = NULL;
	for (size_t layer = count; !look && layer-- > 0;) {
		const char *name = layer_get(store->layers[layer], look_setting);
		look = name ? store_look_values(store, name) : NULL;
	}
	if (!look)
		error_no_memory(error);
	return look;
}

/* Precedence itself, among the first `count` layers, whose look is `look`. */
static struct choice choose(const struct store *store, size_t count, const json_t *look,
			    const struct setting *setting)
{
	size_t lowest = setting->scope == SETTING_LOOK ? find_look_layer(store, count) : 0;
	for (size_t layer = count; layer-- > lowest;) {
		const char *text = layer_get(store->layers[layer], setting);
		if (text)
			return (struct choice){ text, layer_names[layer] };
	}
	const char *configured = layer_get(store->layers[LAYER_CONFIG], setting);
	if (lowest == LAYER_SAVED && configured &&
	    layer_get(section(store, SECTION_EDITED), setting))
		return (struct choice){ configured, layer_names[LAYER_CONFIG] };
	if (layer_get(look, setting))
		return (struct choice){ layer_get(look, setting), "look" };
	return (struct choice){ setting->default_text, layer_names[LAYER_DEFAULT] };
}

/* Grows with the layer that gives the setting its value, and with the order in that layer. */
static size_t when_set(const struct store *store, const struct setting *setting)
{
	for (size_t layer = LAYER_COUNT; layer-- > 0;) {
		size_t place = 0;
		const char *key;
		json_t *value;
		json_object_foreach(store->layers[layer], key, value) {
			place += layer != LAYER_CONFIG;
			if (strcmp(key, setting->name) == 0)
				return layer * MIB + place;
		}
	}
	return 0;
}

/* look.model stands in for model, unless that was set since. */
static bool look_has_the_model(const struct store *store)
{
	const struct setting *model = &settings_table[SETTING_ID_model];
	size_t asked = MAX(when_set(store, look_setting),
			   when_set(store, &settings_table[SETTING_ID_look_model]));
	bool edited_since =
		asked / MIB == LAYER_SAVED && layer_get(section(store, SECTION_EDITED), model);
	return store->settings.look_model[0] && when_set(store, model) < asked && !edited_since;
}

static void derive(struct store *store, const json_t *look)
{
	if (look_has_the_model(store)) {
		text_copy(store->settings.model, SETTING_TEXT_SIZE, store->settings.look_model);
		store->sources[SETTING_ID_model] = "look";
	}
	const char *source = store->sources[SETTING_ID_ramp];
	store->settings.ramp_is_chosen =
		strcmp(source, "look") == 0 || source == layer_names[LAYER_DEFAULT]
			? json_is_true(json_object_get(look, LOOK_RAMP_CHOSEN))
			: true;
}

bool store_resolve(struct store *store, struct error *error)
{
	if (!choose(store, LAYER_COUNT, NULL, &settings_table[SETTING_ID_playlist]).text[0])
		json_object_clear(store->layers[LAYER_PLAYLIST]);
	json_t *look = load_look(store, LAYER_COUNT, error);
	if (!look)
		return false;
	for (size_t i = 0; i < SETTING_COUNT; i++) {
		struct choice choice = choose(store, LAYER_COUNT, look, &settings_table[i]);
		setting_parse(&settings_table[i], choice.text, &store->settings, NULL);
		store->sources[i] = choice.source;
	}
	derive(store, look);
	json_decref(look);
	return true;
}

bool store_fall_back(const struct store *store, enum setting_id id, unsigned *step,
		     struct settings *settings)
{
	const struct setting *setting = &settings_table[id];
	char failed[SETTING_TEXT_SIZE];
	setting_format(setting, settings, failed);
	bool found = false;
	while (!found && *step < LAYER_COUNT) {
		size_t count = LAYER_COUNT - ++*step;
		json_t *look = count > 0 ? load_look(store, count, NULL) : NULL;
		const char *text =
			look ? choose(store, count, look, setting).text : setting->default_text;
		found = strcmp(text, failed) != 0 && setting_parse(setting, text, settings, NULL);
		json_decref(look);
	}
	return found;
}

/* Takes over `file`, and copies the other layers from `original` if there is one. */
static struct store *assemble(json_t *file, const struct store *original, struct error *error)
{
	struct store *store = calloc(1, sizeof *store);
	if (!store) {
		json_decref(file);
		error_no_memory(error);
		return NULL;
	}
	store->file = file;
	store->looks = original ? json_copy(original->looks) : json_object();
	for (size_t i = 0; i < LAYER_COUNT; i++) {
		if (i == LAYER_SAVED)
			store->layers[i] = json_incref(section(store, SECTION_SAVED));
		else
			store->layers[i] =
				original ? json_copy(original->layers[i]) : json_object();
		if (!store->layers[i] || !store->looks) {
			store_destroy(store);
			error_no_memory(error);
			return NULL;
		}
	}
	return store;
}

struct store *store_create(struct error *error)
{
	json_t *file = json_pack("{s{} s{} s{} s{} s{}}", SECTION_HEADER, SECTION_CONFIG,
				 SECTION_EDITED, SECTION_LATER, SECTION_SAVED);
	struct store *store = assemble(file, NULL, error);
	if (store &&
	    layer_put(store->layers[LAYER_DEFAULT], look_setting, look_setting->default_text,
		      error) &&
	    store_resolve(store, error))
		return store;
	store_destroy(store);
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

void store_use_library(struct store *store, const char *root)
{
	store->library = root;
}

const char *store_library(const struct store *store)
{
	return store->library;
}

static void drop_change(struct store *store, const struct setting *setting)
{
	json_object_del(store->layers[LAYER_SAVED], setting->name);
	json_object_del(store->layers[LAYER_SOCKET], setting->name);
	if (setting == look_setting)
		json_object_clear(section(store, SECTION_EDITED));
}

/* Whether the user set it, or a look that covers it, while the configuration was unreadable. */
static bool was_set_later(const struct store *store, const struct setting *setting)
{
	const json_t *later = section(store, SECTION_LATER);
	return layer_get(later, setting) ||
	       (setting->scope == SETTING_LOOK && layer_get(later, look_setting));
}

static void adopt_edit(struct store *store, const struct setting *setting, const char *text)
{
	if (text)
		json_object_set_new(section(store, SECTION_CONFIG), setting->name,
				    json_string(text));
	else
		json_object_del(section(store, SECTION_CONFIG), setting->name);
	if (was_set_later(store, setting))
		return;
	drop_change(store, setting);
	if (!text) {
		json_object_del(section(store, SECTION_EDITED), setting->name);
	} else if (setting == look_setting) {
		for (const struct setting *other = settings_table;
		     other < settings_table + SETTING_COUNT; other++)
			if (other->scope == SETTING_LOOK && !was_set_later(store, other))
				drop_change(store, other);
	} else if ((setting->scope == SETTING_LOOK || setting->names == NAMES_MODEL) &&
		   layer_get(store->layers[LAYER_SAVED], look_setting)) {
		json_object_set_new(section(store, SECTION_EDITED), setting->name,
				    json_string("yes"));
	}
}

bool store_adopt_edits(struct store *store)
{
	if (!store->has_config || store->config_failed)
		return false;
	bool edited = json_object_size(section(store, SECTION_LATER)) > 0;
	for (size_t i = 0; i < SETTING_COUNT; i++) {
		const char *now = layer_get(store->layers[LAYER_CONFIG], &settings_table[i]);
		const char *before = layer_get(section(store, SECTION_CONFIG), &settings_table[i]);
		if (now && before ? strcmp(now, before) == 0 : now == before)
			continue;
		adopt_edit(store, &settings_table[i], now);
		edited = true;
	}
	json_object_clear(section(store, SECTION_LATER));
	return edited;
}

bool store_load_config(struct store *store, const char *path, struct error *error)
{
	json_t *layer = layer_read_config(path, NULL, error);
	store->config_failed = !layer;
	if (!layer)
		return false;
	json_decref(store->layers[LAYER_CONFIG]);
	store->layers[LAYER_CONFIG] = layer;
	store->has_config = true;
	store_read_look(store, LAYER_CONFIG, &(struct error){ 0 });
	store_adopt_edits(store);
	return store_resolve(store, error);
}

static bool replace_layer(struct store *draft, enum layer layer, json_t *values, json_t *look,
			  struct error *error)
{
	json_t *copy = json_copy(values);
	if (!copy)
		return error_no_memory(error);
	json_decref(draft->layers[layer]);
	draft->layers[layer] = copy;
	if (look)
		store_put_look(draft, layer_get(copy, look_setting), look);
	return true;
}

bool store_put_config(struct store *draft, json_t *values, json_t *look, struct error *error)
{
	if (!replace_layer(draft, LAYER_CONFIG, values, look, error))
		return false;
	draft->has_config = true;
	draft->config_failed = false;
	store_adopt_edits(draft);
	return store_resolve(draft, error);
}

bool store_play(struct store *draft, json_t *values, json_t *look, struct error *error)
{
	/* Set last, so that it wins over the look's own model wherever it stands in the entry. */
	const struct setting *model = &settings_table[SETTING_ID_model];
	const char *name = layer_get(values, model);
	return replace_layer(draft, LAYER_PLAYLIST, values, look, error) &&
	       (!name || layer_put(draft->layers[LAYER_PLAYLIST], model, name, error)) &&
	       store_resolve(draft, error);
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
	       layer_assign(store->layers[LAYER_COMMAND_LINE], setting, equals + 1, error) &&
	       (setting != look_setting || store_read_look(store, LAYER_COMMAND_LINE, error)) &&
	       store_resolve(store, error);
}

const struct settings *store_settings(const struct store *store)
{
	return &store->settings;
}

const char *store_source(const struct store *store, enum setting_id id)
{
	return store->sources[id];
}

struct store *store_draft(const struct store *store, struct error *error)
{
	struct store *draft = assemble(json_deep_copy(store->file), store, error);
	if (!draft)
		return NULL;
	draft->has_config = store->has_config;
	draft->config_failed = store->config_failed;
	draft->library = store->library;
	draft->settings = store->settings;
	memcpy(draft->sources, store->sources, sizeof draft->sources);
	return draft;
}

/* Whether the playlist's entry would keep a new value of the setting, or part of it, from showing.
 */
static bool entry_hides(const json_t *entry, const struct setting *setting)
{
	if (layer_get(entry, setting))
		return true;
	if (setting == look_setting || setting->names == NAMES_MODEL)
		return json_object_size(entry) > 0;
	return setting->scope == SETTING_LOOK && layer_get(entry, look_setting);
}

bool store_set(struct store *draft, const struct setting *setting, const char *text,
	       struct error *error)
{
	if (setting == look_setting)
		json_object_clear(section(draft, SECTION_EDITED));
	if (draft->config_failed)
		json_object_set_new(section(draft, SECTION_LATER), setting->name,
				    json_string("yes"));
	json_t *entry = draft->layers[LAYER_PLAYLIST];
	return (!entry_hides(entry, setting) || layer_assign(entry, setting, text, error)) &&
	       layer_assign(draft->layers[LAYER_SOCKET], setting, text, error) &&
	       layer_assign(draft->layers[LAYER_SAVED], setting, text, error) &&
	       store_resolve(draft, error);
}

bool store_reset(struct store *draft, const struct setting *setting, struct error *error)
{
	if (setting) {
		drop_change(draft, setting);
	} else {
		json_object_clear(draft->layers[LAYER_SAVED]);
		json_object_clear(draft->layers[LAYER_SOCKET]);
		json_object_clear(section(draft, SECTION_EDITED));
	}
	return store_resolve(draft, error);
}

bool store_commit(struct store *store, struct store *draft)
{
	struct store before = *store;
	*store = *draft;
	*draft = before;
	store_forget_unused_looks(store);
	/* As text, since the order of the values counts. */
	struct buffer now = { 0 }, then = { 0 };
	bool same = store_format_saved(store, &now) && store_format_saved(draft, &then) &&
		    strcmp(now.data, then.data) == 0;
	buffer_finish(&now);
	buffer_finish(&then);
	return !same;
}
