#include "kiosk/visitor_ramp.h"

#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"

static const struct settings *on_stage(const struct visitor_ramp *ramp)
{
	return &ramp->changes->stage->scene.settings;
}

static void dress(const struct visitor_ramp *ramp, const char *name, bool is_chosen,
		  struct settings *settings)
{
	*settings = *on_stage(ramp);
	text_copy(settings->ramp, sizeof settings->ramp, name);
	settings->ramp_is_chosen = is_chosen;
}

/* `loaded` holds the ramp if it is a file, which was read at `read_nsec`. */
static bool show(struct visitor_ramp *ramp, const struct settings *next,
		 const struct content_set *loaded, int64_t read_nsec)
{
	struct changes *changes = ramp->changes;
	struct error error;
	text_copy(ramp->shown, sizeof ramp->shown, next->ramp);
	changes->fresh = loaded;
	changes->fresh_nsec = read_nsec;
	enum apply_result result = changes_apply(changes, next, NULL, NULL, &error);
	changes->fresh = NULL;
	text_copy(ramp->shown, sizeof ramp->shown, on_stage(ramp)->ramp);
	if (result == APPLY_REFUSED)
		log_warning("%s", error.message);
	return result == APPLY_DONE;
}

static void run_load(struct job *job)
{
	struct visitor_ramp *ramp = (struct visitor_ramp *)job;
	struct content *content = ramp->loading.slots[SLOT_RAMP];
	struct error error;
	if (!content_load(content, &content->recipe, ramp->changes->importer,
			  ramp->changes->stage->library, &error))
		log_warning("%s", error.message);
}

static void show_wanted(struct visitor_ramp *ramp);

static void finish_load(struct job *job, bool ran)
{
	struct visitor_ramp *ramp = (struct visitor_ramp *)job;
	struct content_set set = ramp->loading;
	ramp->loading = (struct content_set){ 0 };
	const struct content *content = set.slots[SLOT_RAMP];
	if (ran && ramp->is_active && strcmp(content->recipe.name, ramp->wanted) != 0) {
		show_wanted(ramp);
	} else if (ramp->is_active && content->loaded) {
		struct settings next;
		dress(ramp, ramp->wanted, true, &next);
		show(ramp, &next, &set, ramp->loading_nsec);
	}
	content_set_finish(&set);
}

static void show_wanted(struct visitor_ramp *ramp)
{
	const struct stage *stage = ramp->changes->stage;
	struct settings next;
	dress(ramp, ramp->wanted, true, &next);
	struct venue venue = stage_venue(stage, &next);
	if (ramp->loading.slots[SLOT_RAMP] ||
	    !content_set_init(&ramp->loading, &next, &venue, NULL, &stage->content, NULL, NULL))
		return;
	ramp->loading_nsec = clock_files_nsec();
	const struct content *content = ramp->loading.slots[SLOT_RAMP];
	if (content->loaded || content_is_instant(content)) {
		content_set_finish(&ramp->loading);
		show(ramp, &next, NULL, ramp->loading_nsec);
		return;
	}
	ramp->job = (struct job){ .run = run_load, .done = finish_load };
	worker_submit(ramp->changes->loaders[CONTENT_RAMP], &ramp->job);
}

static void remember_home(struct visitor_ramp *ramp)
{
	ramp->is_active = true;
	ramp->home.slots[SLOT_RAMP] = ramp->changes->stage->content.slots[SLOT_RAMP];
	ramp->home.slots[SLOT_RAMP]->references++;
	ramp->home_is_chosen = on_stage(ramp)->ramp_is_chosen;
	ramp->home_nsec = ramp->changes->showings[SLOT_RAMP].read_nsec;
	text_copy(ramp->home_name, sizeof ramp->home_name, on_stage(ramp)->ramp);
	text_copy(ramp->shown, sizeof ramp->shown, ramp->home_name);
	text_copy(ramp->wanted, sizeof ramp->wanted, ramp->home_name);
}

static const char *name_at(const json_t *list, size_t index)
{
	return json_string_value(json_object_get(json_array_get(list, index), "name"));
}

/* As `ramp next` does: it passes over broken ramps, and starts at an end from an unlisted one. */
static const char *step_from(const json_t *list, const char *name, int step)
{
	size_t count = json_array_size(list), at = step > 0 ? count - 1 : 0;
	for (size_t i = 0; i < count; i++)
		if (strcasecmp(name_at(list, i), name) == 0)
			at = i;
	for (size_t tried = 0; tried < count; tried++) {
		at = (step > 0 ? at + 1 : at + count - 1) % count;
		if (!json_object_get(json_array_get(list, at), "problem"))
			return name_at(list, at);
	}
	return NULL;
}

void visitor_ramp_step(struct visitor_ramp *ramp, const json_t *list, int step)
{
	if (!ramp->is_active)
		remember_home(ramp);
	const char *name = step_from(list, ramp->wanted, step);
	if (name && text_copy(ramp->wanted, sizeof ramp->wanted, name))
		show_wanted(ramp);
}

void visitor_ramp_restore(struct visitor_ramp *ramp)
{
	if (!ramp->is_active)
		return;
	/* The owner may since have chosen the very ramp that the visitor did. */
	const struct settings *stored = store_settings(ramp->store);
	struct settings next;
	if (strcmp(stored->ramp, ramp->shown) == 0)
		dress(ramp, stored->ramp, stored->ramp_is_chosen, &next);
	else
		dress(ramp, ramp->home_name, ramp->home_is_chosen, &next);
	if (show(ramp, &next, &ramp->home, ramp->home_nsec))
		visitor_ramp_finish(ramp);
}

void visitor_ramp_notice(struct visitor_ramp *ramp)
{
	const char *name = on_stage(ramp)->ramp;
	if (ramp->is_active && strcmp(name, ramp->shown) != 0)
		visitor_ramp_finish(ramp);
}

void visitor_ramp_finish(struct visitor_ramp *ramp)
{
	ramp->is_active = false;
	content_set_finish(&ramp->home);
}
