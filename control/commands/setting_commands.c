#include "control/commands/setting_commands.h"

#include <string.h>

#include "control/commands/queries.h"
#include "control/protocol/words.h"

bool check_pairs(const json_t *words, struct error *error)
{
	size_t count = json_array_size(words);
	if (strchr(words_get(words, 1), '='))
		return error_set(error, ERROR_USAGE,
				 "put a space, not '=', between a key and its value");
	return count % 2 == 1 ||
	       error_set(error, ERROR_USAGE, "'%.200s' has no value", words_get(words, count - 1));
}

static bool hand_over(const struct command_host *host, struct request *request, struct edit *edit,
		      bool is_sound)
{
	if (is_sound)
		host->change(host->data, edit, request);
	else
		edit_finish(edit);
	return is_sound;
}

static bool assign_pairs(const struct command_host *host, struct request *request,
			 enum edit_kind kind, struct error *error)
{
	const json_t *words = request->words;
	struct edit edit = { .kind = kind };
	bool is_sound = true;
	for (size_t i = 1; is_sound && i < json_array_size(words); i += 2)
		is_sound = edit_add(&edit, words_get(words, i), words_get(words, i + 1), error);
	return hand_over(host, request, &edit, is_sound);
}

static bool drop_key(const struct command_host *host, struct request *request, enum edit_kind kind,
		     struct error *error)
{
	const char *key = words_get(request->words, 1);
	const struct setting *setting = key ? setting_find(key, error) : NULL;
	struct edit edit = { .kind = kind };
	if (setting)
		edit.named[setting_id_of(setting)] = true;
	return hand_over(host, request, &edit, setting || !key);
}

bool run_set(const struct command_host *host, struct request *request, struct error *error)
{
	return assign_pairs(host, request, EDIT_SET, error);
}

bool run_reset(const struct command_host *host, struct request *request, struct error *error)
{
	return drop_key(host, request, EDIT_RESET, error);
}

bool run_override(const struct command_host *host, struct request *request, struct error *error)
{
	return assign_pairs(host, request, EDIT_OVERRIDE, error);
}

bool run_release(const struct command_host *host, struct request *request, struct error *error)
{
	return drop_key(host, request, EDIT_RELEASE, error);
}

bool run_reload(const struct command_host *host, struct request *request,
		struct error *error UNUSED)
{
	return hand_over(host, request, &(struct edit){ .kind = EDIT_CONFIG }, true);
}

static bool set_or_tell(const struct command_host *host, struct request *request,
			enum setting_id id, const char *value, struct error *error)
{
	struct edit edit = { .kind = EDIT_SET };
	if (value)
		return hand_over(host, request, &edit,
				 edit_add(&edit, settings_table[id].name, value, error));
	request_reply(request, query_setting(host->store, &settings_table[id]));
	return true;
}

/* 1 for "next", -1 for "prev", and otherwise 0. */
static int direction_of(const char *word)
{
	return word ? (strcasecmp(word, "next") == 0) - (strcasecmp(word, "prev") == 0) : 0;
}

bool run_ramp(const struct command_host *host, struct request *request, struct error *error)
{
	const char *word = words_get(request->words, 1);
	if (direction_of(word)) {
		/* From an overridden ramp, every step would lead to the same one. */
		struct store *own = store_copy(host->store, LAYER_OVERRIDE - 1, error);
		if (!own)
			return false;
		word = host->step_ramp(host->data, store_settings(own)->ramp, direction_of(word));
		store_destroy(own);
	}
	return set_or_tell(host, request, SETTING_ID_ramp, word, error);
}

bool run_look(const struct command_host *host, struct request *request, struct error *error)
{
	return set_or_tell(host, request, SETTING_ID_look, words_get(request->words, 1), error);
}

bool run_power(const struct command_host *host, struct request *request, struct error *error)
{
	return set_or_tell(host, request, SETTING_ID_power, words_get(request->words, 1), error);
}

bool run_playlist(const struct command_host *host, struct request *request, struct error *error)
{
	const char *word = words_get(request->words, 1);
	if (direction_of(word))
		return host->step(host->data, direction_of(word), request, error);
	return set_or_tell(host, request, SETTING_ID_playlist,
			   word && strcasecmp(word, "stop") == 0 ? "" : word, error);
}

void command_publish_changes(struct sessions *sessions, const struct store *store,
			     const bool changed[SETTING_COUNT])
{
	for (enum setting_id id = 0; id < SETTING_COUNT; id++)
		if (changed[id])
			sessions_publish(sessions, "change",
					 query_setting(store, &settings_table[id]));
}

static bool is_overridden(const struct store *store, enum setting_id id)
{
	return store_value(store, LAYER_OVERRIDE, id) ||
	       (settings_table[id].scope == SETTING_LOOK &&
		store_value(store, LAYER_OVERRIDE, SETTING_ID_look));
}

void command_report_edit(struct request *request, const struct store *store,
			 const struct edit *edit, const bool changed[SETTING_COUNT])
{
	bool reported[SETTING_COUNT];
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		reported[id] = changed[id] || (edit->named[id] && edit->kind != EDIT_CONFIG);
		if (edit->kind != EDIT_SET || !edit->named[id] || !is_overridden(store, id))
			continue;
		struct error note;
		error_set(
			&note, ERROR_NONE,
			"%s is saved, but an override hides it; 'rampctl release' drops overrides",
			settings_table[id].name);
		request_warn(request, note.message);
	}
	/* An add or a removal tells of settings only if it has touched what is on show. */
	if (edit->kind != EDIT_FORGET || memchr(reported, true, sizeof reported))
		request_add_result(request, "settings", query_settings(store, reported));
}
