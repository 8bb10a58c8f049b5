#include "stage/library/listing.h"

#include <stdlib.h>
#include <string.h>

#include "assets/builtin.h"
#include "scene/ramp/ramp_text.h"

static size_t count_of(const struct listing *listing)
{
	return BUFFER_COUNT(&listing->entries, struct listed_entry);
}

static struct listed_entry *entry_at(const struct listing *listing, size_t index)
{
	return &BUFFER_ITEMS(&listing->entries, struct listed_entry)[index];
}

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

void listing_read_swatch(struct listed_entry *listed, const char *root,
			 const struct importer *importer)
{
	struct content_key key;
	struct content_paths paths = { 0 };
	struct error error = { .code = ERROR_TOO_LARGE };
	content_key_init_named(&key, CONTENT_RAMP, listed->entry.name);
	struct content *content =
		library_entry_path(root, library_kind_of(NAMES_RAMP), &listed->entry, paths.of[0])
			? content_create(&key, &paths, importer, &error)
			: NULL;
	listed->swatch =
		content ? swatch_of(&content->ramp) : (struct swatch){ .fault = error.code };
	content_hold(&content, NULL);
}

void listing_read(struct listing *listing, const char *root, const struct library_kind *kind)
{
	struct buffer list = { 0 };
	listing->is_cut_short = !library_scan(root, kind, NULL, &list);
	const struct library_entry *entries = BUFFER_ITEMS(&list, struct library_entry);
	for (size_t i = 0; i < BUFFER_COUNT(&list, struct library_entry); i++)
		if (i == 0 || strcasecmp(entries[i].name, entries[i - 1].name) != 0)
			buffer_append(&listing->entries,
				      &(struct listed_entry){ .entry = entries[i] },
				      sizeof(struct listed_entry));
	buffer_finish(&list);
}

static int compare_names(const void *left, const void *right)
{
	const struct listed_entry *a = left, *b = right;
	return library_compare_names(a->entry.name, b->entry.name);
}

void listing_copy_swatches(struct listing *listing, const struct listing *from)
{
	for (size_t i = 0; count_of(listing) > 0 && i < count_of(from); i++) {
		const struct listed_entry *old = entry_at(from, i);
		struct listed_entry *new = bsearch(old, listing->entries.data, count_of(listing),
						   sizeof *old, compare_names);
		if (new && !new->swatch.is_read &&
		    !new->swatch.fault &&new->entry.changed_nsec ==
			    old->entry.changed_nsec &&new->entry.size == old->entry.size &&
		    strcmp(new->entry.item, old->entry.item) == 0)
			new->swatch = old->swatch;
	}
}

void listing_finish(struct listing *listing)
{
	buffer_finish(&listing->entries);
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

static json_t *describe_builtin(const struct embedded_file *file, enum setting_names names)
{
	struct ramp ramp = { 0 };
	struct swatch swatch = { 0 };
	if (names == NAMES_RAMP && ramp_text_parse(file->data, &ramp, NULL))
		swatch = swatch_of(&ramp);
	ramp_finish(&ramp);
	return describe(file->name, "built-in", &swatch);
}

static bool is_hidden(const struct listing *listing, const struct library_kind *kind,
		      const char *builtin)
{
	for (size_t i = 0; library_builtin_yields(kind, builtin) && i < count_of(listing); i++)
		if (strcasecmp(entry_at(listing, i)->entry.name, builtin) == 0)
			return true;
	return false;
}

json_t *listing_describe(const struct listing *listing, const struct library_kind *kind)
{
	json_t *entries = json_array();
	for (size_t i = 0; i < kind->builtins->count; i++)
		if (!is_hidden(listing, kind, kind->builtins->files[i].name))
			json_array_append_new(
				entries, describe_builtin(&kind->builtins->files[i], kind->names));
	for (size_t i = 0; i < count_of(listing); i++) {
		const struct listed_entry *listed = entry_at(listing, i);
		json_array_append_new(entries,
				      describe(listed->entry.name, "library", &listed->swatch));
	}
	return entries;
}

static const char *ramp_at(const struct listing *ramps, size_t index)
{
	return index < builtin_ramps.count
		       ? builtin_ramps.files[index].name
		       : entry_at(ramps, index - builtin_ramps.count)->entry.name;
}

const char *listing_step_ramp(const struct listing *ramps, const char *ramp, int direction)
{
	size_t count = builtin_ramps.count + count_of(ramps), at = direction > 0 ? count - 1 : 0;
	for (size_t i = 0; i < count; i++)
		if (strcasecmp(ramp_at(ramps, i), ramp) == 0)
			at = i;
	do
		at = (direction > 0 ? at + 1 : at + count - 1) % count;
	while (at >= builtin_ramps.count &&
	       entry_at(ramps, at - builtin_ramps.count)->swatch.fault);
	return ramp_at(ramps, at);
}
