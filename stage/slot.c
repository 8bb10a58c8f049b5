#include "stage/slot.h"

#include <string.h>

#include "base/text.h"

struct candidates {
	const char *names[LAYER_COUNT + 2];
	size_t count;
};

/* The key's own name, and then what lower layers and the default would give in its place. */
static struct candidates find_candidates(const struct slot_choice *choice, int index)
{
	struct candidates candidates = { { choice->key->spec.names[index] }, 1 };
	enum setting_id id = choice->key->settings[index];
	if (id == SETTING_COUNT || settings_table[id].type != SETTING_TEXT ||
	    id == SETTING_ID_ramp_materials || id == SETTING_ID_playlist)
		return candidates;
	const char *values[LAYER_COUNT + 1];
	size_t count = store_lower_values(choice->store, id, values);
	for (size_t i = 0; i < count; i++)
		if (strcmp(values[i], candidates.names[0]) != 0)
			candidates.names[candidates.count++] = values[i];
	return candidates;
}

static void keep_current(struct slot *slot, const struct slot *current, bool has_same_names)
{
	content_hold(&slot->shown, current->shown);
	slot->is_stand_in = current->is_stand_in || !has_same_names;
}

static bool choose_stand_in(struct slot *slot, const struct slot_choice *choice)
{
	struct candidates first = find_candidates(choice, 0), second = find_candidates(choice, 1);
	struct content_key key = *choice->key;
	slot->is_stand_in = true;
	for (size_t i = 1; i < first.count * second.count; i++) {
		text_copy(key.spec.names[0], SETTING_TEXT_SIZE, first.names[i / second.count]);
		text_copy(key.spec.names[1], SETTING_TEXT_SIZE, second.names[i % second.count]);
		if (!key.spec.names[0][0])
			break;
		const struct resource *resource =
			loader_get(choice->loader, &key, choice->flags, &slot->holds);
		if (resource && resource->content) {
			content_hold(&slot->shown, resource->content);
			break;
		}
		if (!resource || !resource_is_pending(resource) ||
		    choice->patience == SLOT_USE_STAND_IN)
			continue;
		keep_current(slot, choice->current, false);
		return choice->patience == SLOT_KEEP_CURRENT;
	}
	return true;
}

void slot_note_pending(struct slot *slot)
{
	const struct content_key *key = &slot->wanted->key;
	error_set(&slot->problem, ERROR_TIMEOUT,
		  "%.500s has not loaded yet, and will show when it has; if that takes long, check "
		  "its storage",
		  content_file_name(key) ? content_file_name(key) : key->spec.names[0]);
}

bool slot_choose(struct slot *slot, const struct slot_choice *choice)
{
	const struct content_key *key = choice->key;
	const struct slot *current = choice->current;
	if (!key->spec.names[0][0])
		return true;
	const struct resource *wanted =
		loader_get(choice->loader, key, choice->flags, &slot->holds);
	slot->wanted = wanted;
	if (!wanted) {
		error_no_memory(&slot->problem);
		keep_current(slot, current, false);
		return true;
	}
	if (resource_is_pending(wanted) && choice->patience == SLOT_WAIT)
		return false;
	bool has_same_names =
		current->wanted && content_key_has_names_of(key, &current->wanted->key);
	slot->problem = wanted->problem;
	if (wanted->content) {
		content_hold(&slot->shown, wanted->content);
		return true;
	}
	if (!wanted->problem.code && choice->patience == SLOT_KEEP_CURRENT) {
		slot->problem = current->problem;
		keep_current(slot, current, has_same_names);
		return true;
	}
	/* The last good version, though fitted otherwise. Text looks better in another font. */
	if (has_same_names && !current->is_stand_in && key->spec.kind != CONTENT_CAPTION) {
		keep_current(slot, current, true);
		return true;
	}
	if (!wanted->problem.code)
		slot_note_pending(slot);
	return choose_stand_in(slot, choice);
}

void slot_finish(struct slot *slot)
{
	holds_finish(&slot->holds);
	content_hold(&slot->shown, NULL);
	*slot = (struct slot){ 0 };
}
