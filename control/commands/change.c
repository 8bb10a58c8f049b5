/* The commands that change settings. Each edits a draft, which only the host's consent commits. */
#include <string.h>

#include "control/protocol/words.h"
#include "control/request.h"
#include "control/store/looks.h"

struct change {
	struct request *request;
	struct store *draft;
	bool named[SETTING_COUNT];
};

typedef bool edit_function(struct change *change, struct error *error);

/* Commits a draft that the host has put in force, and marks each setting that this changes. */
static void commit(struct control *control, struct store *draft, bool changed[SETTING_COUNT])
{
	if (store_commit(control->store, draft))
		control->host.store_changed(control->host.data);
	for (size_t i = 0; i < SETTING_COUNT; i++) {
		const struct setting *setting = &settings_table[i];
		if (setting_equal(setting, store_settings(draft), store_settings(control->store)))
			continue;
		control_publish(control, "change", query_setting(control->store, setting));
		changed[i] = true;
	}
}

bool control_apply_draft(struct control *control, struct store *draft, struct request *request,
			 struct error *error)
{
	bool marks[SETTING_COUNT] = { false };
	const struct control_host *host = &control->host;
	if (host->apply(host->data, store_settings(draft), marks, request, error) != APPLY_DONE)
		return false;
	commit(control, draft, marks);
	return true;
}

/* The result has what was named and what changed with it. */
static void conclude(const struct change *change)
{
	struct control *control = change->request->control;
	bool reported[SETTING_COUNT];
	memcpy(reported, change->named, sizeof reported);
	commit(control, change->draft, reported);
	json_t *settings = query_settings(control->store, reported);
	json_t *result = json_pack("{so s[]}", "settings", settings, "warnings");
	json_object_update(result, change->request->outcome);
	request_set_result(change->request, result, NULL);
}

static bool apply(struct change *change, struct error *error)
{
	struct control *control = change->request->control;
	const struct control_host *host = &control->host;
	enum apply_result result = host->apply(host->data, store_settings(change->draft),
					       change->named, change->request, error);
	if (result == APPLY_DONE)
		conclude(change);
	change->request->waits = result != APPLY_REFUSED;
	return result != APPLY_REFUSED;
}

static bool run_change(struct request *request, edit_function *edit, struct error *error)
{
	struct change change = { .request = request,
				 .draft = store_draft(request->control->store, error) };
	bool accepted = change.draft && edit(&change, error) && apply(&change, error);
	store_destroy(change.draft);
	return accepted || request->waits;
}

/* Gives the draft the look as its file is now. False also when the request must wait for that. */
static bool provide_look(struct change *change, const char *name, struct error *error)
{
	struct request *request = change->request;
	if (looks_builtin_name(name))
		return true;
	json_t *values = json_object_get(request->looks, name);
	if (values) {
		store_put_look(change->draft, name, values);
		return store_resolve(change->draft, error);
	}
	if (!request->looks)
		request->looks = json_object();
	request->wanted_look = json_string(name);
	if (!request->looks || !request->wanted_look)
		return error_no_memory(error);
	order_give(request,
		   &(struct order){ .verb = ORDER_READ_LOOK,
				    .name = json_string_value(request->wanted_look) },
		   error);
	return false;
}

static bool assign(struct change *change, const char *key, const char *value, struct error *error)
{
	const struct setting *setting = setting_find(key, error);
	if (!setting)
		return false;
	change->named[setting - settings_table] = true;
	return store_set(change->draft, setting, value, error) &&
	       (setting->names != NAMES_LOOK ||
		provide_look(change, store_settings(change->draft)->look, error));
}

static bool edit_pairs(struct change *change, struct error *error)
{
	const json_t *words = change->request->words;
	for (size_t i = 1; i < json_array_size(words); i += 2)
		if (!assign(change, words_get(words, i), words_get(words, i + 1), error))
			return false;
	return true;
}

static bool edit_reset(struct change *change, struct error *error)
{
	const char *key = words_get(change->request->words, 1);
	const struct setting *setting = key ? setting_find(key, error) : NULL;
	if (key && !setting)
		return false;
	if (setting)
		change->named[setting - settings_table] = true;
	return store_reset(change->draft, setting, error);
}

static const char *name_at(const json_t *list, size_t index)
{
	return json_string_value(json_object_get(json_array_get(list, index), "name"));
}

/* From a ramp that is not in the list, such as an inline one, the next is the first. */
static const char *neighbor(const json_t *list, const char *current, bool forward)
{
	size_t count = json_array_size(list);
	for (size_t i = 0; i < count; i++)
		if (strcasecmp(name_at(list, i), current) == 0)
			return name_at(list, (forward ? i + 1 : i + count - 1) % count);
	return name_at(list, forward ? 0 : count - 1);
}

static bool edit_ramp(struct change *change, struct error *error)
{
	const char *word = words_get(change->request->words, 1);
	bool forward = strcasecmp(word, "next") == 0;
	if (!forward && strcasecmp(word, "prev") != 0)
		return assign(change, "ramp", word, error);
	const struct control_host *host = &change->request->control->host;
	json_t *list = host->list(host->data, NAMES_RAMP);
	for (size_t i = json_array_size(list); i-- > 0;)
		if (json_object_get(json_array_get(list, i), "problem") &&
		    strcasecmp(name_at(list, i), store_settings(change->draft)->ramp) != 0)
			json_array_remove(list, i);
	const char *name = neighbor(list, store_settings(change->draft)->ramp, forward);
	bool assigned = name ? assign(change, "ramp", name, error)
			     : error_set(error, ERROR_UNKNOWN_RAMP,
					 "there are no ramps to step through; name one");
	json_decref(list);
	return assigned;
}

static bool edit_look(struct change *change, struct error *error)
{
	return assign(change, "look", words_get(change->request->words, 1), error);
}

static bool change_or_tell(struct request *request, enum setting_id id, edit_function *edit,
			   struct error *error)
{
	if (words_get(request->words, 1))
		return run_change(request, edit, error);
	return request_set_result(
		request, query_setting(request->control->store, &settings_table[id]), error);
}

bool run_ramp(struct request *request, struct error *error)
{
	return change_or_tell(request, SETTING_ID_ramp, edit_ramp, error);
}

bool run_look(struct request *request, struct error *error)
{
	return change_or_tell(request, SETTING_ID_look, edit_look, error);
}

static bool edit_power(struct change *change, struct error *error)
{
	return assign(change, "power", words_get(change->request->words, 1), error);
}

bool run_power(struct request *request, struct error *error)
{
	return change_or_tell(request, SETTING_ID_power, edit_power, error);
}

static bool edit_playlist(struct change *change, struct error *error)
{
	const char *word = words_get(change->request->words, 1);
	return assign(change, "playlist", strcasecmp(word, "stop") == 0 ? "" : word, error);
}

bool change_playlist(struct request *request, struct error *error)
{
	return change_or_tell(request, SETTING_ID_playlist, edit_playlist, error);
}

static bool edit_config(struct change *change, struct error *error)
{
	const struct config *config = &change->request->config;
	return store_put_config(change->draft, config->values, config->look, error);
}

bool change_config(struct request *request, struct error *error)
{
	return run_change(request, edit_config, error);
}

bool run_set(struct request *request, struct error *error)
{
	return run_change(request, edit_pairs, error);
}

bool run_reset(struct request *request, struct error *error)
{
	return run_change(request, edit_reset, error);
}

/* Whether the setting names the library entry that the request has added or removed. */
static bool names_outcome(const struct request *request, const struct setting *setting)
{
	const struct shelf *shelf = library_shelf(setting->names);
	const char *name, *noun;
	char value[SETTING_TEXT_SIZE];
	if (!shelf || json_unpack(request->outcome, "{ss ss}", "name", &name, "kind", &noun) != 0)
		return false;
	const struct shelf *other = library_shelf(shelf->borrows);
	setting_format(setting, store_settings(request->control->store), value);
	return strcasecmp(value, name) == 0 &&
	       (strcmp(noun, shelf->noun) == 0 || (other && strcmp(noun, other->noun) == 0));
}

static bool change_if_in_use(struct request *request, edit_function *edit, struct error *error)
{
	for (size_t i = 0; i < SETTING_COUNT; i++)
		if (names_outcome(request, &settings_table[i]))
			return run_change(request, edit, error);
	return request_set_result(request, json_incref(request->outcome), error);
}

static bool edit_added(struct change *change, struct error *error)
{
	for (size_t i = 0; i < SETTING_COUNT; i++)
		change->named[i] = names_outcome(change->request, &settings_table[i]);
	return !change->named[SETTING_ID_look] ||
	       provide_look(change, store_settings(change->draft)->look, error);
}

bool change_after_adding(struct request *request, struct error *error)
{
	return change_if_in_use(request, edit_added, error);
}

static bool edit_removed(struct change *change, struct error *error)
{
	for (size_t i = 0; i < SETTING_COUNT; i++) {
		const struct setting *setting = &settings_table[i];
		if (!names_outcome(change->request, setting))
			continue;
		if (!store_reset(change->draft, setting, error))
			return false;
		bool stays = setting_equal(setting, store_settings(change->draft),
					   store_settings(change->request->control->store));
		struct error note;
		error_set(&note, ERROR_NONE,
			  stays ? "%s still names it, so it stays on show until you choose another "
				  "or rampd restarts"
				: "it was on show, so %s has been reset",
			  setting->name);
		order_append_warnings(change->request->outcome, note.message);
	}
	return true;
}

bool change_after_removing(struct request *request, struct error *error)
{
	return change_if_in_use(request, edit_removed, error);
}

static bool edit_renewal(struct change *change, struct error *error)
{
	return provide_look(change, words_get(change->request->words, 1), error);
}

bool change_renew_look(struct request *request, struct error *error)
{
	return run_change(request, edit_renewal, error);
}
