#include "control/store/layer.h"

#include "assets/builtin.h"

const char *layer_get(const json_t *layer, enum setting_id id)
{
	return json_string_value(json_object_get(layer, settings_table[id].name));
}

bool layer_put(json_t *layer, enum setting_id id, const char *text, struct error *error)
{
	struct settings scratch;
	char usual[SETTING_TEXT_SIZE];
	if (!setting_parse(&settings_table[id], text, &scratch, error))
		return false;
	setting_format(&settings_table[id], &scratch, usual);
	const struct embedded_file *builtin =
		id == SETTING_ID_look ? embedded_find(&builtin_looks, usual) : NULL;
	layer_remove(layer, id);
	return json_object_set_new(layer, settings_table[id].name,
				   json_string(builtin ? builtin->name : usual)) == 0 ||
	       error_no_memory(error);
}

bool layer_assign(json_t *layer, enum setting_id id, const char *text, struct error *error)
{
	if (!layer_put(layer, id, text, error))
		return false;
	for (enum setting_id other = 0; id == SETTING_ID_look && other < SETTING_COUNT; other++)
		if (settings_table[other].scope == SETTING_LOOK)
			layer_remove(layer, other);
	return true;
}

void layer_remove(json_t *layer, enum setting_id id)
{
	json_object_del(layer, settings_table[id].name);
}
