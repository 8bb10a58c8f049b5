#include "control/store/playlist.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/nearest.h"
#include "base/text.h"

#define DURATION_KEY "duration"
#define USUAL_DURATION_USEC (30 * USEC_PER_SEC)
#define SHORTEST_SECONDS 0.1
#define LONGEST_SECONDS (7 * 24 * 3600)

struct reading {
	struct playlist *playlist;
	struct settings_text text;
	/* What stands above the first entry, and so holds for each. */
	struct playlist_entry common;
	/* What the lines now being read belong to, and the keys that it has had. */
	struct playlist_entry *entry;
	json_t *seen;
	struct error failure;
};

size_t playlist_count(const struct playlist *playlist)
{
	return BUFFER_COUNT(&playlist->entries, struct playlist_entry);
}

struct playlist_entry *playlist_entry(const struct playlist *playlist, size_t index)
{
	return &BUFFER_ITEMS(&playlist->entries, struct playlist_entry)[index];
}

int playlist_line(const struct playlist_entry *entry, enum setting_id id)
{
	int line = settings_file_line(&entry->settings, id);
	return line ? line : entry->line;
}

bool playlist_copy(struct playlist *copy, const struct playlist *playlist)
{
	if (!buffer_append(&copy->entries, playlist->entries.data, playlist->entries.size))
		return false;
	for (size_t i = 0; i < playlist_count(copy); i++) {
		json_incref(playlist_entry(copy, i)->settings.values);
		json_incref(playlist_entry(copy, i)->settings.lines);
	}
	return true;
}

void playlist_finish(struct playlist *playlist)
{
	for (size_t i = 0; i < playlist_count(playlist); i++)
		settings_file_finish(&playlist_entry(playlist, i)->settings);
	buffer_finish(&playlist->entries);
}

static bool parse_duration(const char *text, uint64_t *usec, struct error *error)
{
	static const struct {
		const char *names[2];
		double seconds;
	} units[] = { { { "seconds", "secs" }, 1 },
		      { { "minutes", "mins" }, 60 },
		      { { "hours", "hrs" }, 3600 } };
	char *unit;
	double number = strtod(text, &unit), seconds = 0;
	unit += strspn(unit, " \t");
	for (size_t i = 0; i < 2 * LENGTH(units) && seconds == 0; i++)
		if (strncasecmp(unit, units[i / 2].names[i % 2], strlen(unit)) == 0)
			seconds = number * units[i / 2].seconds;
	if (!(seconds >= SHORTEST_SECONDS && seconds <= LONGEST_SECONDS))
		return error_set(error, ERROR_BAD_VALUE,
				 DURATION_KEY " cannot be '%.200s'; it takes 0.1 seconds to 168 "
					      "hours, written as 30, 30s, 5 min or 2h",
				 text);
	*usec = (uint64_t)(seconds * USEC_PER_SEC);
	return true;
}

static const struct setting *find_setting(const char *key, struct error *error)
{
	const struct setting *setting = setting_find(key, error);
	struct nearest nearest = { .typed = key };
	nearest_offer(&nearest, DURATION_KEY);
	if (!setting && nearest.best[0])
		error_set(error, ERROR_UNKNOWN_SETTING, "there is no setting '%.200s'%s", key,
			  nearest_hint(&nearest));
	if (!setting || (setting->scope != SETTING_DEVICE && setting->names != NAMES_PLAYLIST))
		return setting;
	error_set(error, ERROR_BAD_FILE,
		  "a playlist cannot hold %s; set it in the configuration file", setting->name);
	return NULL;
}

static bool take_value(struct reading *reading, const struct ini_entry *line, struct error *error)
{
	const char *key = line->key;
	struct playlist_entry *entry = reading->entry;
	if (json_object_get(reading->seen, key))
		return error_set(error, ERROR_BAD_FILE,
				 "%s is given twice; begin each entry with a line such as [name]",
				 key);
	json_object_set(reading->seen, key, json_true());
	if (strcmp(key, DURATION_KEY) == 0)
		return parse_duration(line->value, &entry->duration_usec, error);
	const struct setting *setting = find_setting(key, error);
	return setting && settings_file_put(&entry->settings, setting_id_of(setting), line,
					    &reading->text, error);
}

static bool on_value(void *data, const struct ini_entry *line, struct error *error)
{
	struct reading *reading = data;
	if (reading->failure.code || take_value(reading, line, error))
		return true;
	if (reading->entry == &reading->common)
		return false;
	if (!reading->entry->fault.code)
		error_set(&reading->entry->fault, error->code, "%s: line %d: %s",
			  reading->text.path, line->line, error->message);
	return true;
}

static void on_section(void *data, const char *name, int line)
{
	struct reading *reading = data;
	struct playlist *playlist = reading->playlist;
	if (playlist_count(playlist) == PLAYLIST_MOST_ENTRIES)
		error_set(&reading->failure, ERROR_TOO_LARGE,
			  "it has more than %d entries; shorten it", PLAYLIST_MOST_ENTRIES);
	if (reading->failure.code)
		return;
	struct playlist_entry *entry = buffer_extend(&playlist->entries, sizeof *entry);
	if (entry) {
		const struct playlist_entry *common = &reading->common;
		*entry = (struct playlist_entry){ .line = line,
						  .duration_usec = common->duration_usec,
						  .settings = {
							  json_copy(common->settings.values),
							  json_copy(common->settings.lines) } };
		text_make_printable(entry->name, sizeof entry->name, name);
	}
	if (!entry || !entry->settings.values || !entry->settings.lines)
		error_no_memory(&reading->failure);
	reading->entry = entry;
	json_object_clear(reading->seen);
}

static bool parse(struct reading *reading, struct error *error)
{
	struct ini_visitor visitor = { reading, on_value, on_section };
	if (!reading->seen || !reading->common.settings.values || !reading->common.settings.lines)
		return error_no_memory(error);
	if (!ini_parse(reading->text.text.data, &visitor, error))
		return false;
	if (reading->failure.code)
		return error_set(error, reading->failure.code, "%s", reading->failure.message);
	return playlist_count(reading->playlist) > 0 ||
	       error_set(error, ERROR_BAD_FILE,
			 "it has no entries; begin each with a line such as [name]");
}

static bool has_sound_entry(const struct playlist *playlist, struct error *error)
{
	for (size_t i = 0; i < playlist_count(playlist); i++)
		if (!playlist_entry(playlist, i)->fault.code)
			return true;
	const struct error *first = &playlist_entry(playlist, 0)->fault;
	return error_set(error, first->code, "%s", first->message);
}

bool playlist_read(struct playlist *playlist, const char *path, struct buffer *warnings,
		   struct error *error)
{
	struct reading reading = { .playlist = playlist,
				   .common = { .duration_usec = USUAL_DURATION_USEC,
					       .settings = { json_object(), json_object() } },
				   .entry = &reading.common,
				   .seen = json_object() };
	bool read = settings_text_read(&reading.text, path, warnings, error) &&
		    (parse(&reading, error) || error_prefix(error, "%s", path)) &&
		    has_sound_entry(playlist, error);
	if (!read)
		playlist_finish(playlist);
	settings_file_finish(&reading.common.settings);
	json_decref(reading.seen);
	buffer_finish(&reading.text.text);
	return read;
}
