#include "control/store/looks.h"

#include <string.h>

#include "assets/builtin.h"
#include "base/text_file.h"
#include "control/commands/library.h"
#include "control/store/ini_text.h"
#include "control/store/layer.h"

const char *looks_builtin_name(const char *name)
{
	const struct embedded_file *file = embedded_find(&builtin_looks, name);
	return file ? file->name : NULL;
}

static json_t *load_builtin(const struct embedded_file *file, struct error *error)
{
	struct buffer text = { 0 };
	json_t *look = NULL;
	if (text_file_decode(file->data, file->size, &text, error))
		look = layer_parse_look(text.data, error);
	if (!look)
		error_prefix(error, "%s.look", file->name);
	buffer_finish(&text);
	return look;
}

json_t *looks_load(const char *library, const char *name, struct error *error)
{
	const struct embedded_file *file = embedded_find(&builtin_looks, name);
	if (file)
		return load_builtin(file, error);
	char path[PATH_MAX];
	return library_find(library, NAMES_LOOK, name, path, error) ? layer_read_look(path, error)
								    : NULL;
}

static bool belongs_in_look(const struct store *store, enum setting_id id, const char *value)
{
	const struct setting *setting = &settings_table[id];
	if (setting->scope != SETTING_LOOK)
		return false;
	if (id == SETTING_ID_look_model && strcmp(value, store_settings(store)->model) != 0)
		return false;
	struct settings usual;
	return setting_parse(setting, setting->default_text, &usual, NULL) &&
	       !setting_equal(setting, &usual, store_settings(store));
}

bool looks_format(const struct store *store, struct buffer *text)
{
	buffer_append_text(text,
			   "# A look for rampd. A setting that is not here has its default.\n");
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		char value[SETTING_TEXT_SIZE];
		setting_format(&settings_table[id], store_settings(store), value);
		if (belongs_in_look(store, id, value))
			ini_text_append(text, settings_table[id].name, value);
	}
	if (store_settings(store)->ramp_is_chosen)
		ini_text_append(text, LOOK_RAMP_CHOSEN, "yes");
	return !text->failed;
}
