/* The commands that change nothing. */
#include <math.h>
#include <string.h>

#include "base/text.h"
#include "control/commands/help.h"
#include "control/protocol/words.h"
#include "control/request.h"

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
			 store_source(store, (enum setting_id)(setting - settings_table)));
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

bool run_get(struct request *request, struct error *error)
{
	const struct store *store = request->control->store;
	const char *key = words_get(request->words, 1);
	if (!key)
		return request_set_result(request, query_settings(store, NULL), error);
	const struct setting *setting = setting_find(key, error);
	return setting && request_set_result(request, query_setting(store, setting), error);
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

bool run_list(struct request *request, struct error *error)
{
	const struct control_host *host = &request->control->host;
	enum setting_names kind = command_list_kind(words_get(request->words, 1), NULL);
	json_t *list = host->list(host->data, kind);
	mark_current(list, kind, store_settings(request->control->store));
	return request_set_result(request, list, error);
}

bool run_status(struct request *request, struct error *error)
{
	const struct control_host *host = &request->control->host;
	return request_set_result(request, host->status(host->data), error);
}

bool run_screenshot(struct request *request, struct error *error)
{
	const struct control_host *host = &request->control->host;
	request->waits = host->screenshot(host->data, request, error);
	return request->waits;
}

bool run_subscribe(struct request *request, struct error *error)
{
	request->session->subscribed = true;
	return request_set_result(request, json_pack("{sb}", "subscribed", true), error);
}

bool run_help(struct request *request, struct error *error)
{
	request->result = help_describe(words_get(request->words, 1), error);
	return request->result != NULL;
}

bool command_only_tells(const struct command *command)
{
	return command->run == run_get || command->run == run_list || command->run == run_status ||
	       command->run == run_screenshot || command->run == run_help;
}
