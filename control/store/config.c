#include "control/store/config.h"

#include <string.h>

#include "control/store/layer.h"
#include "control/store/looks.h"

bool config_read(struct config *config, const char *path, const char *library, struct error *error)
{
	config->path = path;
	config->values = layer_read_config(path, config->lines, error);
	const char *look = layer_get(config->values, &settings_table[SETTING_ID_look]);
	if (!look || looks_builtin_name(look))
		return config->values;
	config->look = looks_load(library, look, error);
	return config->look || config_blame_setting(config, SETTING_ID_look, error);
}

void config_finish(struct config *config)
{
	json_decref(config->values);
	json_decref(config->look);
}

bool config_blame_setting(const struct config *config, enum setting_id id, struct error *error)
{
	if (!config->lines[id])
		return error_prefix(error, "%s", config->path);
	return error_prefix(error, "%s: line %d", config->path, config->lines[id]);
}

bool config_blame(const struct config *config, struct error *error)
{
	static const enum setting_id suspects[] = { SETTING_ID_clip, SETTING_ID_display_mode,
						    SETTING_ID_display_connector,
						    SETTING_ID_display_card };
	for (size_t i = 0; i < LENGTH(suspects); i++) {
		const char *value = layer_get(config->values, &settings_table[suspects[i]]);
		if (value && strcmp(value, "auto") != 0 && strstr(error->message, value))
			return config_blame_setting(config, suspects[i], error);
	}
	return error_prefix(error, "%s", config->path);
}
