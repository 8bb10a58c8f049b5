#include "control/store/layer.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/text.h"
#include "base/text_file.h"
#include "control/commands/library.h"
#include "control/store/ini_text.h"
#include "control/store/looks.h"
#include "scene/schedule.h"

struct reading {
	json_t *layer;
	/* The file's folder, or NULL for a built-in. */
	const char *folder;
	bool is_look;
	int line, *lines;
	const char *remark;
};

const char *layer_get(const json_t *layer, const struct setting *setting)
{
	return json_string_value(json_object_get(layer, setting->name));
}

static bool normalize(const struct setting *setting, const char *text,
		      char usual[SETTING_TEXT_SIZE], struct error *error)
{
	struct settings scratch;
	if (!setting_parse(setting, text, &scratch, error))
		return false;
	setting_format(setting, &scratch, usual);
	const char *builtin = setting->names == NAMES_LOOK ? looks_builtin_name(usual) : NULL;
	if (builtin)
		text_copy(usual, SETTING_TEXT_SIZE, builtin);
	return true;
}

bool layer_put(json_t *layer, const struct setting *setting, const char *text, struct error *error)
{
	char usual[SETTING_TEXT_SIZE];
	if (!normalize(setting, text, usual, error))
		return false;
	json_object_del(layer, setting->name);
	return json_object_set_new(layer, setting->name, json_string(usual)) == 0 ||
	       error_no_memory(error);
}

void layer_drop_look_values(json_t *layer)
{
	for (size_t i = 0; i < SETTING_COUNT; i++)
		if (settings_table[i].scope == SETTING_LOOK)
			json_object_del(layer, settings_table[i].name);
}

bool layer_assign(json_t *layer, const struct setting *setting, const char *text,
		  struct error *error)
{
	if (!layer_put(layer, setting, text, error))
		return false;
	if (setting->names == NAMES_LOOK)
		layer_drop_look_values(layer);
	return true;
}

char *layer_absolute_path(const struct setting *setting, const char *value, const char *folder)
{
	if ((!library_shelf(setting->names) && setting->names != NAMES_PLAYLIST) || value[0] == '/')
		return NULL;
	char *path;
	const char *name = strncmp(value, "./", 2) == 0 ? value + 2 : value;
	if (asprintf(&path, "%s/%s", strcmp(folder, "/") == 0 ? "" : folder, name) < 0)
		return NULL;
	struct stat status;
	if (strchr(value, '/') || (stat(path, &status) == 0 && S_ISREG(status.st_mode)))
		return path;
	free(path);
	return NULL;
}

/* A section is a prefix of its keys, unless they spell it out themselves. */
static const struct setting *find_in_section(const char *section, const char *key,
					     struct error *error)
{
	size_t length = strlen(section);
	bool spelt_out = strncmp(key, section, length) == 0 && strchr(".", key[length]);
	if (length == 0 || spelt_out || strcmp(section, "rampd") == 0)
		return setting_find(key, error);
	char name[512];
	snprintf(name, sizeof name, "%.255s.%.255s", section, key);
	const struct setting *setting = setting_find(name, error);
	if (!setting && setting_find(key, NULL))
		error_set(error, ERROR_UNKNOWN_SETTING,
			  "there is no setting '%s'; if you mean '%s', move it above [%s]", name,
			  key, section);
	return setting;
}

static bool begins_with_hours(const char *remark)
{
	char rule[SETTING_TEXT_SIZE];
	text_copy(rule, MIN(sizeof rule, strcspn(remark, ";#") + 1), remark);
	return rule[0] && schedule_check(rule, NULL);
}

static bool take_entry(void *data, const char *section, const char *key, const char *value,
		       struct error *error)
{
	const struct reading *reading = data;
	if (reading->is_look && !section[0] && strcmp(key, LOOK_RAMP_CHOSEN) == 0)
		return json_object_set_new(reading->layer, key,
					   json_boolean(strcasecmp(value, "yes") == 0)) == 0 ||
		       error_no_memory(error);
	const struct setting *setting = find_in_section(section, key, error);
	if (!setting)
		return false;
	if (reading->is_look && setting->scope != SETTING_LOOK)
		return error_set(error, ERROR_BAD_FILE,
				 "a look cannot hold %s; set it in the configuration file",
				 setting->name);
	if (setting == &settings_table[SETTING_ID_schedule] && begins_with_hours(reading->remark))
		return error_set(error, ERROR_BAD_FILE,
				 "a ; after a space begins a comment, which would hide '%.200s'; "
				 "remove that space, or begin the comment with #",
				 reading->remark + strspn(reading->remark, " \t"));
	if (reading->lines)
		reading->lines[setting - settings_table] = reading->line;
	char *path = reading->folder ? layer_absolute_path(setting, value, reading->folder) : NULL;
	bool stored = layer_put(reading->layer, setting, path ? path : value, error);
	free(path);
	return stored;
}

static json_t *parse(const char *text, const char *folder, bool is_look, int *lines,
		     struct error *error)
{
	struct reading reading = { .layer = json_object(), .folder = folder, .is_look = is_look };
	reading.lines = lines;
	struct ini_visitor visitor = { .data = &reading,
				       .entry = take_entry,
				       .line = &reading.line,
				       .remark = &reading.remark };
	if (reading.layer ? ini_text_parse(text, &visitor, error) : error_no_memory(error))
		return reading.layer;
	json_decref(reading.layer);
	return NULL;
}

json_t *layer_parse_look(const char *text, struct error *error)
{
	return parse(text, NULL, true, NULL, error);
}

static json_t *read_file(const char *path, bool is_look, int *lines, struct error *error)
{
	struct buffer text = { 0 };
	if (!text_file_read(path, INI_FILE_LIMIT, &text, error))
		return NULL;
	char folder[PATH_MAX], absolute[PATH_MAX];
	path_folder(folder, path);
	json_t *layer = NULL;
	if (realpath(folder, absolute))
		layer = parse(text.data, absolute, is_look, lines, error);
	else
		error_set_errno(error, errno, "cannot find its folder");
	if (!layer)
		error_prefix(error, "%s", path);
	buffer_finish(&text);
	return layer;
}

json_t *layer_read_config(const char *path, int lines[SETTING_COUNT], struct error *error)
{
	return read_file(path, false, lines, error);
}

json_t *layer_read_look(const char *path, struct error *error)
{
	return read_file(path, true, NULL, error);
}
