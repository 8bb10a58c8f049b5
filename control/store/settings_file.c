#include "control/store/settings_file.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "base/text_file.h"
#include "scene/schedule.h"

struct reading {
	struct settings_file *file;
	const struct settings_text *text;
	bool is_look;
};

char *setting_absolute_path(const struct setting *setting, const char *value, const char *folder)
{
	if (setting->names == NAMES_NOTHING || setting->names == NAMES_CLIP || value[0] == '/')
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

/* A comment that is set off by two blanks before its mark and one after is surely meant as one. */
static bool may_be_part_of_value(enum setting_id id, const char *comment)
{
	const char *mark = comment + strspn(comment, " \t");
	if (!*mark || settings_table[id].type != SETTING_TEXT)
		return false;
	if (id == SETTING_ID_ramp_materials && *mark == ';' && strchr(mark, '='))
		return true;
	return (mark[1] && !isblank((uint8_t)mark[1])) ||
	       (id == SETTING_ID_caption && comment[0] == ' ' && mark == comment + 1);
}

static void warn_of_comment(enum setting_id id, const struct ini_entry *entry,
			    const struct settings_text *text)
{
	struct buffer whole = { 0 };
	buffer_printf(&whole, "%s%s", entry->value, entry->comment);
	json_t *string = json_string(whole.data);
	char *quoted = json_dumps(string, JSON_ENCODE_ANY);
	if (quoted)
		buffer_printf(text->warnings,
			      "%s: line %d: '%.100s' is read as a comment; to keep it in %s, write "
			      "%s = %s\n",
			      text->path, entry->line,
			      entry->comment + strspn(entry->comment, " \t"),
			      settings_table[id].name, entry->key, quoted);
	free(quoted);
	json_decref(string);
	buffer_finish(&whole);
}

bool settings_file_put(struct settings_file *file, enum setting_id id,
		       const struct ini_entry *entry, const struct settings_text *text,
		       struct error *error)
{
	const struct setting *setting = &settings_table[id];
	if (text->warnings && may_be_part_of_value(id, entry->comment))
		warn_of_comment(id, entry, text);
	json_object_set_new(file->lines, setting->name, json_integer(entry->line));
	char *path = text->path ? setting_absolute_path(setting, entry->value, text->folder) : NULL;
	bool stored = layer_put(file->values, id, path ? path : entry->value, error);
	free(path);
	return stored;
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

static bool hides_no_hours(const char *comment, struct error *error)
{
	char rule[SETTING_TEXT_SIZE];
	comment += strspn(comment, " \t");
	if (*comment++ != ';')
		return true;
	text_copy(rule, MIN(sizeof rule, strcspn(comment, ";#") + 1), comment);
	return !rule[0] || !schedule_check(rule, NULL) ||
	       error_set(error, ERROR_BAD_FILE,
			 "a ; after a space begins a comment, which would hide '%.200s'; remove "
			 "that space, or begin the comment with #",
			 comment + strspn(comment, " \t"));
}

static bool take_entry(void *data, const struct ini_entry *entry, struct error *error)
{
	const struct reading *reading = data;
	if (reading->is_look && !entry->section[0] && strcmp(entry->key, LOOK_RAMP_CHOSEN) == 0)
		return json_object_set_new(reading->file->values, entry->key,
					   json_boolean(strcasecmp(entry->value, "yes") == 0)) ==
			       0 ||
		       error_no_memory(error);
	const struct setting *setting = find_in_section(entry->section, entry->key, error);
	if (!setting)
		return false;
	if (reading->is_look && setting->scope != SETTING_LOOK)
		return error_set(error, ERROR_BAD_FILE,
				 "a look cannot hold %s; set it in the configuration file",
				 setting->name);
	enum setting_id id = setting_id_of(setting);
	return (id != SETTING_ID_schedule || hides_no_hours(entry->comment, error)) &&
	       settings_file_put(reading->file, id, entry, reading->text, error);
}

static bool parse(struct reading *reading, const char *text, struct error *error)
{
	struct settings_file *file = reading->file;
	*file = (struct settings_file){ json_object(), json_object() };
	return ((file->values && file->lines) || error_no_memory(error)) &&
	       ini_parse(text, &(struct ini_visitor){ reading, take_entry, NULL }, error);
}

bool settings_text_read(struct settings_text *text, const char *path, struct buffer *warnings,
			struct error *error)
{
	char folder[PATH_MAX];
	*text = (struct settings_text){ .path = path, .warnings = warnings };
	path_folder(folder, path);
	if (!text_file_read(path, INI_FILE_LIMIT, &text->text, error))
		return false;
	if (realpath(folder, text->folder))
		return true;
	error_set_errno(error, errno, "%s: cannot find its folder", path);
	buffer_finish(&text->text);
	return false;
}

static bool read_file(struct settings_file *file, const char *path, bool is_look,
		      struct buffer *warnings, struct error *error)
{
	struct settings_text text;
	if (!settings_text_read(&text, path, warnings, error))
		return false;
	bool parsed = parse(&(struct reading){ file, &text, is_look }, text.text.data, error);
	buffer_finish(&text.text);
	return parsed || error_prefix(error, "%s", path);
}

bool settings_file_read_config(struct settings_file *file, const char *path,
			       struct buffer *warnings, struct error *error)
{
	return read_file(file, path, false, warnings, error);
}

bool settings_file_read_look(struct settings_file *file, const char *path, struct buffer *warnings,
			     struct error *error)
{
	return read_file(file, path, true, warnings, error);
}

void settings_file_finish(struct settings_file *file)
{
	json_decref(file->values);
	json_decref(file->lines);
	*file = (struct settings_file){ 0 };
}

int settings_file_line(const struct settings_file *file, enum setting_id id)
{
	return id < SETTING_COUNT ? (int)json_integer_value(
					    json_object_get(file->lines, settings_table[id].name))
				  : 0;
}

json_t *look_parse(const char *text, struct error *error)
{
	struct settings_file file;
	struct reading reading = { &file, &(struct settings_text){ 0 }, true };
	json_t *values = parse(&reading, text, error) ? json_incref(file.values) : NULL;
	settings_file_finish(&file);
	return values;
}

bool look_format(const struct settings *settings, struct buffer *text)
{
	struct settings defaults;
	settings_init(&defaults);
	buffer_append_text(text,
			   "# A look for rampd. A setting that is not here has its default.\n");
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		const struct setting *setting = &settings_table[id];
		char value[SETTING_TEXT_SIZE];
		setting_format(setting, settings, value);
		if (setting->scope == SETTING_LOOK &&
		    !setting_equal(setting, &defaults, settings) &&
		    (id != SETTING_ID_look_model || strcmp(value, settings->model) == 0))
			ini_append(text, setting->name, value);
	}
	if (settings->ramp_is_chosen)
		ini_append(text, LOOK_RAMP_CHOSEN, "yes");
	return !text->failed;
}
