#include "control/store/saved.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/log.h"
#include "base/text_file.h"
#include "control/store/ini.h"
#include "control/store/layer.h"
#include "control/store/store_private.h"

#define FORMAT_KEY "format"
#define FORMAT_VERSION "1"
#define MOST_COPIES 9

static bool take_entry(void *data, const struct ini_entry *entry, struct error *error)
{
	const char *section_name = entry->section, *key = entry->key, *value = entry->value;
	struct store *store = data;
	if (!section_name[0] || !key[0])
		return error_set(error, ERROR_BAD_FILE, "a section or a key is missing");
	if (strcmp(section_name, SECTION_HEADER) == 0 && strcmp(key, FORMAT_KEY) == 0)
		return strcmp(value, FORMAT_VERSION) == 0 ||
		       error_set(error, ERROR_UNSUPPORTED,
				 "format %.20s is not this release's format " FORMAT_VERSION,
				 value);
	if (!json_object_get(store->file, section_name))
		json_object_set_new(store->file, section_name, json_object());
	json_t *section = json_object_get(store->file, section_name);
	const struct setting *setting = setting_find(key, NULL);
	if (setting && section == store->layers[LAYER_SAVED])
		return layer_put(section, setting_id_of(setting), value, error);
	return json_object_set_new(section, key, json_string(value)) == 0 || error_no_memory(error);
}

/* Fills `text` with the lines that are text, and a blank for each of the others. */
static void salvage_lines(const struct buffer *bytes, struct buffer *text)
{
	for (size_t at = 0; at < bytes->size;) {
		const char *start = bytes->data + at, *end = memchr(start, '\n', bytes->size - at);
		size_t length = end ? (size_t)(end - start) : bytes->size - at;
		struct buffer line = { 0 };
		if (!memchr(start, '\0', length) && text_file_decode(start, length, &line, NULL))
			buffer_append(text, line.data, line.size);
		buffer_append_text(text, "\n");
		buffer_finish(&line);
		at += length + 1;
	}
}

static bool parse(struct store *store, const struct buffer *bytes, struct error *error)
{
	struct buffer text = { 0 };
	bool decoded = text_file_decode(bytes->data, bytes->size, &text, error);
	if (!decoded)
		salvage_lines(bytes, &text);
	struct ini_visitor visitor = { .data = store, .entry = take_entry };
	bool parsed = text.data && ini_parse(text.data, &visitor, decoded ? error : NULL);
	buffer_finish(&text);
	return decoded && parsed;
}

static bool holds(const char *path, const struct buffer *bytes)
{
	struct buffer contents = { 0 };
	bool same = bytes && file_read(path, bytes->size, &contents, NULL) &&
		    contents.size == bytes->size &&
		    memcmp(contents.data, bytes->data, bytes->size) == 0;
	buffer_finish(&contents);
	return same;
}

/* Copies the file, or moves it if its `bytes` could not be read. Earlier copies stay. */
static bool keep_aside(const char *path, const struct buffer *bytes)
{
	char aside[PATH_MAX];
	struct error error;
	for (int number = 1; number <= MOST_COPIES; number++) {
		struct stat status;
		if (!path_format(aside, NULL, "%s.damaged-%d", path, number))
			return false;
		if (lstat(aside, &status) != 0 || holds(aside, bytes))
			break;
	}
	bool kept = bytes ? file_write_atomic(aside, bytes->data, bytes->size, &error)
			  : rename(path, aside) == 0 ||
				    error_set_errno(&error, errno, "cannot move %s aside", path);
	if (kept)
		log_warning("the saved settings as they were are kept in %s", aside);
	else
		log_warning("%s", error.message);
	return kept;
}

bool saved_load(struct store *store, const char *path)
{
	struct buffer bytes = { 0 };
	struct error error;
	if (!file_read(path, INI_FILE_LIMIT, &bytes, &error)) {
		if (error.code == ERROR_NOT_FOUND)
			return false;
		log_warning("%s; starting without saved settings", error.message);
		keep_aside(path, NULL);
		return false;
	}
	json_object_clear(json_object_get(store->file, SECTION_CONFIG));
	bool whole = parse(store, &bytes, &error);
	if (!whole)
		log_warning("%s: %s; using the rest of the file", path, error.message);
	bool safe = whole || keep_aside(path, &bytes);
	buffer_finish(&bytes);
	bool edited = store_adopt_edits(store);
	store_resolve(store, NULL);
	return safe && (edited || !whole);
}

bool saved_format(const struct store *store, struct buffer *text)
{
	buffer_append_text(text, "# rampd writes this file. Change it with 'rampctl set' and "
				 "'rampctl reset'.\n");
	const char *name, *key;
	json_t *section, *value;
	json_object_foreach(store->file, name, section) {
		bool is_header = strcmp(name, SECTION_HEADER) == 0;
		if (is_header || json_object_size(section) > 0)
			buffer_printf(text, "\n[%s]\n", name);
		if (is_header)
			ini_append(text, FORMAT_KEY, FORMAT_VERSION);
		json_object_foreach(section, key, value)
			ini_append(text, key, json_string_value(value));
	}
	return !text->failed;
}
