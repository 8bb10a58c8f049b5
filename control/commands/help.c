#include "control/commands/help.h"

#include <string.h>

#include "base/nearest.h"

static const char *const type_names[] = {
	[SETTING_BOOL] = "boolean",  [SETTING_INTEGER] = "integer", [SETTING_NUMBER] = "number",
	[SETTING_CHOICE] = "choice", [SETTING_COLOR] = "color",	    [SETTING_VECTOR] = "vector",
	[SETTING_PAIR] = "pair",     [SETTING_TEXT] = "text",
};

static const char *const scope_names[] = {
	[SETTING_CONTENT] = "content",
	[SETTING_LOOK] = "look",
	[SETTING_DEVICE] = "device",
};

static json_t *describe_command(const struct command *command)
{
	return json_pack("{ss ss ss}", "name", command->name, "arguments", command->arguments,
			 "help", command->help);
}

static json_t *describe_setting(const struct setting *setting)
{
	char values[256];
	setting_describe_values(setting, values, sizeof values);
	return json_pack("{ss ss ss ss ss ss}", "name", setting->name, "type",
			 type_names[setting->type], "scope", scope_names[setting->scope], "values",
			 values, "default", setting->default_text, "help", setting->help);
}

json_t *help_describe(const struct command *table, const char *topic, struct error *error)
{
	json_t *commands = json_array(), *settings = json_array();
	struct nearest nearest = { .typed = topic ? topic : "" };
	nearest_offer(&nearest, "settings");
	for (const struct command *command = table; command->name; command++) {
		if (!topic || strcasecmp(topic, command->name) == 0)
			json_array_append_new(commands, describe_command(command));
		nearest_offer(&nearest, command->name);
	}
	for (size_t i = 0; topic && i < SETTING_COUNT; i++) {
		const struct setting *setting = &settings_table[i];
		if (strcasecmp(topic, "settings") == 0 || strcasecmp(topic, setting->name) == 0)
			json_array_append_new(settings, describe_setting(setting));
		nearest_offer(&nearest, setting->name);
	}
	bool found = json_array_size(commands) + json_array_size(settings) > 0;
	json_t *help = json_pack("{so so}", "commands", commands, "settings", settings);
	if (help && found)
		return help;
	if (help)
		error_set(error, ERROR_USAGE,
			  "there is no command or setting '%.200s'%s; try 'rampctl help' or "
			  "'rampctl help settings'",
			  nearest.typed, nearest_hint(&nearest));
	else
		error_no_memory(error);
	json_decref(help);
	return NULL;
}
