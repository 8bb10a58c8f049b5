#include "stage/planner.h"

#include "base/text.h"

/* A command that names a file has it read again, as a network share tells of no changes. */
static unsigned flags_for_check(const struct edit *edit, bool is_named_outright)
{
	bool is_command =
		edit->kind == EDIT_SET || edit->kind == EDIT_OVERRIDE || edit->kind == EDIT_REREAD;
	bool is_transient = edit->kind == EDIT_OVERRIDE || edit->kind == EDIT_VISIT;
	return (is_command && is_named_outright ? LOAD_AGAIN : LOAD_CHECK) |
	       (is_transient ? LOAD_TRANSIENT : 0);
}

static enum plan_result check(struct planner *planner, const struct content_key *key,
			      unsigned flags, enum setting_id culprit)
{
	const struct resource *resource = loader_get(planner->loader, key, flags, planner->named);
	if (resource && resource->state != RESOURCE_IDLE) {
		planner->is_importing_model |=
			key->spec.kind == CONTENT_MODEL && resource->state == RESOURCE_IMPORTING;
		return planner->is_overdue ? PLAN_DONE : PLAN_WAITS;
	}
	if (resource && !resource->problem.code) {
		buffer_append(&planner->warnings, resource->content->warnings.data,
			      resource->content->warnings.size);
		return PLAN_DONE;
	}
	if (planner->edit->kind == EDIT_REREAD)
		return PLAN_DONE;
	if (resource)
		planner->error = resource->problem;
	else
		error_no_memory(&planner->error);
	planner->culprit = culprit;
	return PLAN_FAILS;
}

enum plan_result plan_looks(struct planner *planner, bool checks)
{
	const struct edit *edit = planner->edit;
	struct slot *slot = &planner->plan.slots[SLOT_LOOK];
	bool is_top = true, seeks_own = edit_chooses(edit, SETTING_ID_look);
	enum plan_result result = PLAN_DONE;
	planner->plan.replaces[SLOT_LOOK] = true;
	for (enum layer layer = LAYER_COUNT; layer-- > 0;) {
		const char *name = store_value(planner->draft, layer, SETTING_ID_look);
		bool is_in_force = name && is_top;
		bool is_own = name && seeks_own && layer <= edit_layer(edit);
		is_top &= !is_in_force;
		seeks_own &= !is_own;
		if (!name || content_name_is_builtin(NAMES_LOOK, name))
			continue;
		struct content_key key;
		content_key_init_named(&key, CONTENT_LOOK, name);
		if (is_own && checks)
			result = check(planner, &key, flags_for_check(edit, true), SETTING_ID_look);
		const struct resource *look = loader_get(planner->loader, &key, 0, &slot->holds);
		if (result != PLAN_DONE || !look)
			continue;
		if (edit->kind == EDIT_START && !planner->is_overdue && resource_is_pending(look))
			result = PLAN_WAITS;
		if (is_in_force) {
			slot->wanted = look;
			slot->problem = look->problem;
			content_hold(&slot->shown, look->content);
		}
		if (is_in_force && !look->content && !look->problem.code)
			slot_note_pending(slot);
		/* A look that has been edited comes in by itself, and not with the next command. */
		if (look->content && (is_own || edit->kind <= EDIT_REREAD) &&
		    !store_put_look(planner->draft, name, look->content->settings.values,
				    &planner->error))
			return PLAN_FAILS;
	}
	return result;
}

/* The setting by which the edit brings in the key's name at `index`, or SETTING_COUNT. */
static enum setting_id find_origin(const struct edit *edit, const struct store *store,
				   const struct content_key *key, int index)
{
	enum setting_id id = key->settings[index];
	if (id == SETTING_COUNT || edit_chooses(edit, id))
		return id;
	if (edit->kind == EDIT_START)
		return SETTING_COUNT;
	if (id == SETTING_ID_ramp && edit_chooses(edit, SETTING_ID_ramp_row))
		return SETTING_ID_ramp_row;
	if (store_source(store, id) != LAYER_LOOK)
		return SETTING_COUNT;
	if (id == SETTING_ID_model && edit_chooses(edit, SETTING_ID_look_model))
		return SETTING_ID_look_model;
	return edit_chooses(edit, SETTING_ID_look) ? SETTING_ID_look : SETTING_COUNT;
}

static enum plan_result check_slot(struct planner *planner, const struct store *own,
				   struct content_key *key)
{
	enum setting_id origins[] = { find_origin(planner->edit, own, key, 0),
				      find_origin(planner->edit, own, key, 1) };
	int named = origins[0] == SETTING_COUNT, other = !named;
	if (!key->spec.names[0][0] || origins[named] == SETTING_COUNT)
		return PLAN_DONE;
	unsigned flags = flags_for_check(planner->edit, origins[named] == key->settings[named]);
	enum plan_result result = check(planner, key, flags, origins[named]);
	if (result == PLAN_FAILS && origins[0] == SETTING_ID_ramp_row) {
		/* The row is to blame only if the file can be read without it. */
		struct error of_row = planner->error;
		key->spec.options.row = 0;
		result = check(planner, key, flags, SETTING_ID_ramp_row);
		planner->error = of_row;
		return result == PLAN_WAITS ? result : result == PLAN_DONE ? PLAN_FAILS : PLAN_DONE;
	}
	if (result != PLAN_FAILS || origins[other] != SETTING_COUNT ||
	    key->settings[other] == SETTING_COUNT)
		return result;
	/* Of two files, the one at fault may be the one that the edit does not name. */
	text_copy(key->spec.names[other], SETTING_TEXT_SIZE,
		  settings_table[key->settings[other]].default_text);
	return key->spec.names[0][0] ? check(planner, key, flags, origins[named]) : PLAN_FAILS;
}

/* The draft, or if it has layers above `top`, a copy without them in `*copy`. */
static const struct store *draft_up_to(struct planner *planner, enum layer top, struct store **copy)
{
	*copy = store_has_layers_above(planner->draft, top) ? store_copy(planner->draft, top, NULL)
							    : NULL;
	return *copy ? *copy : planner->draft;
}

enum plan_result plan_checks(struct planner *planner)
{
	bool chosen[SETTING_COUNT];
	for (enum setting_id id = 0; id < SETTING_COUNT; id++)
		chosen[id] = edit_chooses(planner->edit, id);
	struct store *copy;
	const struct store *own = draft_up_to(planner, edit_layer(planner->edit), &copy);
	struct output output = stage_output(planner->stage);
	enum plan_result result = PLAN_DONE;
	for (enum slot_id id = 0; id < SLOT_LOOK && result != PLAN_FAILS; id++) {
		struct content_key key;
		content_key_init(&key, id, store_settings(own), &output, chosen);
		enum plan_result checked = check_slot(planner, own, &key);
		result = MAX(result, checked);
	}
	store_destroy(copy);
	return result;
}

static bool is_wanted(const struct slot *slot, const struct content_key *key,
		      bool (*are_same)(const struct content_key *, const struct content_key *))
{
	return slot->wanted ? are_same(&slot->wanted->key, key) : !key->spec.names[0][0];
}

/* `own` is the draft without its overrides. Returns false if it must wait. */
static bool plan_slot(struct planner *planner, const struct store *own, enum slot_id id)
{
	const struct edit *edit = planner->edit;
	const struct slot *current = &planner->stage->slots[id];
	struct slot *slot = &planner->plan.slots[id];
	struct output output = stage_output(planner->stage);
	struct content_key key, hidden;
	content_key_init(&key, id, store_settings(planner->draft), &output, NULL);
	/* A refresh takes whatever has loaded. It waits only when a look has been edited. */
	bool is_refresh = edit->kind == EDIT_NOTHING;
	bool changes = !is_wanted(current, &key,
				  is_refresh ? content_key_has_spec_of : content_key_equal) ||
		       find_origin(edit, planner->draft, &key, 0) != SETTING_COUNT ||
		       find_origin(edit, planner->draft, &key, 1) != SETTING_COUNT;
	if (!changes && !is_refresh)
		return true;
	struct slot_choice choice = { planner->loader, planner->draft, &key, .current = current };
	choice.patience = planner->is_overdue ? SLOT_USE_STAND_IN
			  : changes	      ? SLOT_WAIT
					      : SLOT_KEEP_CURRENT;
	if (own != planner->draft) {
		content_key_init(&hidden, id, store_settings(own), &output, NULL);
		choice.flags = content_key_equal(&hidden, &key) ? 0 : LOAD_TRANSIENT;
	}
	/* What an override hides stays loaded, so that releasing it needs no file. */
	if (choice.flags && hidden.spec.names[0][0])
		loader_get(planner->loader, &hidden, 0, &slot->holds);
	planner->plan.replaces[id] = true;
	return slot_choose(slot, &choice);
}

enum plan_result plan_slots(struct planner *planner)
{
	struct store *copy;
	const struct store *own = draft_up_to(planner, LAYER_OVERRIDE - 1, &copy);
	enum plan_result result = PLAN_DONE;
	for (enum slot_id id = 0; id < SLOT_LOOK; id++)
		if (!plan_slot(planner, own, id))
			result = PLAN_WAITS;
	store_destroy(copy);
	return result;
}

void planner_finish(struct planner *planner)
{
	slot_plan_finish(&planner->plan);
	buffer_finish(&planner->warnings);
}
