#include "control/commands/queries.h"

#include <math.h>
#include <string.h>

#include "base/nearest.h"
#include "base/text.h"
#include "control/protocol/words.h"

#define LARGEST_EXACT_INTEGER 0x1p53

static json_t *number_json(double number)
{
	bool whole = number == floor(number) && fabs(number) < LARGEST_EXACT_INTEGER;
	return whole ? json_integer((json_int_t)number) : json_real(number);
}

static json_t *value_json(const struct setting *setting, const struct settings *settings)
{
	const void *field = (const char *)settings + setting->offset;
	if (setting->type == SETTING_BOOL)
		return json_boolean(*(const bool *)field);
	if (setting->type == SETTING_VECTOR || setting->type == SETTING_PAIR) {
		json_t *numbers = json_array();
		for (size_t i = 0; i < setting->size / sizeof(double); i++)
			json_array_append_new(numbers, number_json(((const double *)field)[i]));
		return numbers;
	}
	char text[SETTING_TEXT_SIZE];
	setting_format(setting, settings, text);
	double number;
	if (setting->type != SETTING_TEXT && text_to_number(text, &number))
		return number_json(number);
	return json_string(text);
}

json_t *query_setting(const struct store *store, const struct setting *setting)
{
	return json_pack("{ss so ss}", "key", setting->name, "value",
			 value_json(setting, store_settings(store)), "source",
			 store_source_name(store, setting_id_of(setting)));
}

json_t *query_settings(const struct store *store, const bool chosen[SETTING_COUNT])
{
	json_t *settings = json_object();
	for (size_t i = 0; i < SETTING_COUNT; i++)
		if (!chosen || chosen[i])
			json_object_set_new(settings, settings_table[i].name,
					    query_setting(store, &settings_table[i]));
	return settings;
}

bool run_get(const struct command_host *host, struct request *request, struct error *error)
{
	const char *key = words_get(request->words, 1);
	const struct setting *setting = key ? setting_find(key, error) : NULL;
	if (key && !setting)
		return false;
	request_reply(request, key ? query_setting(host->store, setting)
				   : query_settings(host->store, NULL));
	return true;
}

static enum setting_names find_list(const char *word, struct error *error)
{
	static const char *const words[] = {
		[NAMES_LOOK] = "looks", [NAMES_MODEL] = "models", [NAMES_RAMP] = "ramps",
		[NAMES_CLIP] = "clips", [NAMES_IMAGE] = "images",
	};
	struct nearest nearest = { .typed = word };
	for (size_t names = NAMES_NOTHING + 1; names < LENGTH(words); names++) {
		if (strcasecmp(word, words[names]) == 0)
			return (enum setting_names)names;
		nearest_offer(&nearest, words[names]);
	}
	error_set(error, ERROR_USAGE, "cannot list '%.200s'%s", word, nearest_hint(&nearest));
	return NAMES_NOTHING;
}

bool check_list(const json_t *words, struct error *error)
{
	return find_list(words_get(words, 1), error) != NAMES_NOTHING;
}

static void mark_current(json_t *list, enum setting_names kind, const struct settings *settings)
{
	const char *const in_force[] = {
		[NAMES_NOTHING] = "",
		[NAMES_LOOK] = settings->look,
		[NAMES_MODEL] = settings->model,
		[NAMES_RAMP] = settings->ramp,
		[NAMES_CLIP] = settings->clip,
		[NAMES_IMAGE] = "",
	};
	double number;
	bool by_index = kind == NAMES_CLIP && text_to_number(settings->clip, &number);
	size_t index;
	json_t *item;
	json_array_foreach(list, index, item) {
		const char *name = json_string_value(json_object_get(item, "name"));
		bool current = (name && strcasecmp(name, in_force[kind]) == 0) ||
			       (by_index && number == (double)index);
		json_object_set_new(item, "current", json_boolean(current));
	}
}

bool run_list(const struct command_host *host, struct request *request, struct error *error)
{
	enum setting_names kind = find_list(words_get(request->words, 1), error);
	json_t *list = host->list(host->data, kind);
	mark_current(list, kind, store_settings(host->store));
	request_reply(request, list);
	return true;
}

bool run_status(const struct command_host *host, struct request *request,
		struct error *error UNUSED)
{
	request_reply(request, host->status(host->data));
	return true;
}

bool run_screenshot(const struct command_host *host, struct request *request, struct error *error)
{
	return host->screenshot(host->data, request, error);
}

bool run_subscribe(const struct command_host *host UNUSED, struct request *request,
		   struct error *error UNUSED)
{
	session_subscribe(request->session);
	request_reply(request, json_pack("{sb}", "subscribed", true));
	return true;
}
