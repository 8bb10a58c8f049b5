#include "stage/library/listing.h"

#include <string.h>

#include "scene/ramp/ramp_text.h"

/* Enough for a swatch that shows the finest built-in bands. */
#define SWATCH_COLORS 32

struct swatch {
	/* With neither, the ramp has not been read yet. */
	bool is_read;
	enum error_code fault;
	bool is_stepped;
	enum ramp_mapping mapping;
	struct color colors[SWATCH_COLORS];
};

struct item {
	struct library_entry entry;
	struct swatch swatch;
};

static struct swatch swatch_of(const struct ramp *ramp)
{
	struct swatch swatch = { .is_read = true,
				 .is_stepped = ramp_is_stepped(ramp),
				 .mapping = ramp->mapping };
	for (uint32_t i = 0; i < SWATCH_COLORS; i++)
		swatch.colors[i] =
			ramp_color_at(ramp, RAMP_END / (2 * SWATCH_COLORS) * (2 * i + 1));
	return swatch;
}

static struct swatch read_swatch(const struct listing *listing, const struct library_entry *entry)
{
	char path[PATH_MAX];
	struct ramp ramp = { 0 };
	struct buffer warnings = { 0 };
	struct error error = { .code = ERROR_TOO_LARGE };
	bool loaded = library_entry_path(listing->root, library_shelf(NAMES_RAMP), entry, path) &&
		      importer_load_ramp(listing->importer, path, &(struct ramp_options){ 0 },
					 &ramp, &warnings, &error);
	struct swatch swatch = loaded ? swatch_of(&ramp) : (struct swatch){ .fault = error.code };
	ramp_finish(&ramp);
	buffer_finish(&warnings);
	return swatch;
}

/* Starts where the entry most likely still is. */
static struct swatch recall_swatch(const struct buffer *old, size_t place,
				   const struct library_entry *entry)
{
	size_t count = BUFFER_COUNT(old, struct item);
	for (size_t i = 0; i < count; i++) {
		const struct item *item = &BUFFER_ITEMS(old, struct item)[(place + i) % count];
		if (item->entry.changed_nsec == entry->changed_nsec &&
		    item->entry.size == entry->size && strcmp(item->entry.item, entry->item) == 0)
			return item->swatch;
	}
	return (struct swatch){ 0 };
}

static void read_shelf(const struct listing *listing, size_t shelf, struct buffer *items)
{
	struct buffer list = { 0 };
	library_scan(listing->root, &library_shelves[shelf], &list);
	const struct library_entry *entries = BUFFER_ITEMS(&list, struct library_entry);
	for (size_t i = 0; i < BUFFER_COUNT(&list, struct library_entry); i++) {
		if (i > 0 && strcasecmp(entries[i].name, entries[i - 1].name) == 0)
			continue;
		struct item item = { entries[i],
				     recall_swatch(&listing->shelves[shelf], i, &entries[i]) };
		buffer_append(items, &item, sizeof item);
	}
	buffer_finish(&list);
}

static bool read_swatches(const struct listing *listing, struct buffer *items, unsigned most)
{
	for (size_t i = 0; i < BUFFER_COUNT(items, struct item); i++) {
		struct item *item = &BUFFER_ITEMS(items, struct item)[i];
		if (item->swatch.is_read || item->swatch.fault)
			continue;
		if (most-- == 0)
			return true;
		item->swatch = read_swatch(listing, &item->entry);
	}
	return false;
}

bool listing_update(struct listing *listing, unsigned most_ramps)
{
	bool more = false;
	pthread_mutex_lock(&listing->updating);
	for (size_t shelf = 0; shelf < LIBRARY_SHELF_COUNT; shelf++) {
		struct buffer items = { 0 }, old = listing->shelves[shelf];
		read_shelf(listing, shelf, &items);
		if (library_shelves[shelf].kind == NAMES_RAMP)
			more = read_swatches(listing, &items, most_ramps);
		pthread_mutex_lock(&listing->reading);
		listing->shelves[shelf] = items;
		pthread_mutex_unlock(&listing->reading);
		buffer_finish(&old);
	}
	pthread_mutex_unlock(&listing->updating);
	return more;
}

static json_t *describe(const char *name, const char *origin, const struct swatch *swatch)
{
	json_t *entry = json_pack("{ss ss ss*}", "name", name, "origin", origin, "problem",
				  swatch->fault ? error_code_name(swatch->fault) : NULL);
	if (!swatch->is_read)
		return entry;
	json_t *colors = json_array();
	for (size_t i = 0; i < SWATCH_COLORS; i++) {
		char text[COLOR_TEXT_SIZE];
		color_format(swatch->colors[i], text);
		json_array_append_new(colors, json_string(text));
	}
	const char *mapping = settings_table[SETTING_ID_ramp_mapping].choices[swatch->mapping];
	json_object_update_new(entry, json_pack("{ss ss so}", "filter",
						swatch->is_stepped ? "nearest" : "linear",
						"mapping", mapping, "colors", colors));
	return entry;
}

static json_t *describe_builtin(const struct embedded_file *file, enum setting_names kind)
{
	struct ramp ramp = { 0 };
	struct swatch swatch = { 0 };
	if (kind == NAMES_RAMP && ramp_text_parse(file->data, &ramp, NULL))
		swatch = swatch_of(&ramp);
	ramp_finish(&ramp);
	return describe(file->name, "built-in", &swatch);
}

json_t *listing_create(struct listing *listing, enum setting_names kind)
{
	const struct shelf *shelf = library_shelf(kind);
	json_t *entries = json_array();
	for (size_t i = 0; i < shelf->builtins->count; i++)
		json_array_append_new(entries, describe_builtin(&shelf->builtins->files[i], kind));
	pthread_mutex_lock(&listing->reading);
	const struct buffer *items = &listing->shelves[shelf - library_shelves];
	for (size_t i = 0; i < BUFFER_COUNT(items, struct item); i++) {
		const struct item *item = &BUFFER_ITEMS(items, struct item)[i];
		json_array_append_new(entries,
				      describe(item->entry.name, "library", &item->swatch));
	}
	pthread_mutex_unlock(&listing->reading);
	return entries;
}

void listing_init(struct listing *listing, const char *root, struct importer *importer)
{
	*listing = (struct listing){ .root = root,
				     .importer = importer,
				     .updating = PTHREAD_MUTEX_INITIALIZER,
				     .reading = PTHREAD_MUTEX_INITIALIZER };
}

void listing_finish(struct listing *listing)
{
	for (size_t shelf = 0; shelf < LIBRARY_SHELF_COUNT; shelf++)
		buffer_finish(&listing->shelves[shelf]);
}
