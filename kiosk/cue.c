#include "kiosk/cue.h"

#include <stdlib.h>

#include "base/clock.h"
#include "control/store/layer.h"
#include "control/store/looks.h"

static void cue_free(struct cue *cue)
{
	content_set_finish(&cue->content);
	json_decref(cue->values);
	json_decref(cue->look);
	free(cue);
}

void cue_destroy(struct cue *cue)
{
	if (cue && cue->state == CUE_LOADING)
		cue->is_abandoned = true;
	else if (cue)
		cue_free(cue);
}

static void read_look(struct job *job)
{
	struct cue *cue = (struct cue *)job;
	const char *name = layer_get(cue->values, &settings_table[SETTING_ID_look]);
	cue->culprit = SETTING_ID_look;
	if (name && !looks_builtin_name(name))
		cue->look = looks_load(cue->crew->changes->stage->library, name, &cue->error);
}

static void load_content(struct job *job)
{
	struct cue *cue = (struct cue *)job;
	const struct changes *changes = cue->crew->changes;
	struct error error;
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++) {
		struct content *content = cue->content.slots[slot];
		if (cue->is_missing[slot] &&
		    !content_load(content, &content->recipe, changes->importer,
				  changes->stage->library, &error)) {
			cue->error = error;
			cue->culprit = content->recipe.setting;
			return;
		}
	}
}

/* What the settings name, from the cue itself or from the stage where those have it. */
static bool gather(struct cue *cue, const struct settings *settings, struct error *error)
{
	const struct stage *stage = cue->crew->changes->stage;
	/* A stand-in on the stage is not what the entry asks for. */
	bool named[SETTING_COUNT] = { false };
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++) {
		const struct content *shown = stage->content.slots[slot];
		enum setting_id id = shown->recipe.setting;
		named[id] |= shown->problem.code && layer_get(cue->values, &settings_table[id]);
	}
	struct content_set content = { 0 };
	struct venue venue = stage_venue(stage, settings);
	if (!content_set_init(&content, settings, &venue, &cue->content, &stage->content, named,
			      error))
		return false;
	content_set_finish(&cue->content);
	cue->content = content;
	return true;
}

/* The store as it would be with the entry, or NULL if the cue has failed or must load first. */
static struct store *rehearse(struct cue *cue)
{
	struct store *draft = store_draft(cue->crew->store, &cue->error);
	bool planned = draft && store_play(draft, cue->values, cue->look, &cue->error) &&
		       gather(cue, store_settings(draft), &cue->error);
	cue->state = planned ? CUE_READY : CUE_FAILED;
	for (enum content_slot slot = 0; planned && slot < SLOT_COUNT; slot++) {
		cue->is_missing[slot] = !cue->content.slots[slot]->loaded;
		if (cue->is_missing[slot])
			cue->state = CUE_LOADING;
	}
	if (cue->state == CUE_READY)
		return draft;
	store_destroy(draft);
	if (cue->state == CUE_LOADING) {
		cue->job.run = load_content;
		worker_submit(cue->crew->worker, &cue->job);
	}
	return NULL;
}

static void carry_on(struct job *job, bool ran)
{
	struct cue *cue = (struct cue *)job;
	if (cue->is_abandoned) {
		cue_free(cue);
		return;
	}
	cue->state = CUE_FAILED;
	struct store *draft = ran && !cue->error.code ? rehearse(cue) : NULL;
	struct renderer *renderer = cue->crew->changes->stage->renderer;
	if (draft && renderer) {
		struct scene_content view = content_set_view(&cue->content);
		renderer_warm(renderer, store_settings(draft), &view);
	}
	store_destroy(draft);
	if (cue->state != CUE_LOADING)
		cue->crew->settled(cue->crew->data);
}

struct cue *cue_create(const struct cue_crew *crew, json_t *values)
{
	struct cue *cue = malloc(sizeof *cue);
	if (!cue)
		return NULL;
	*cue = (struct cue){ .job = { .run = read_look, .done = carry_on },
			     .crew = crew,
			     .values = json_incref(values),
			     .read_nsec = clock_files_nsec() };
	worker_submit(crew->worker, &cue->job);
	return cue;
}

void cue_show(struct cue *cue, struct request *request)
{
	struct store *draft = rehearse(cue);
	if (!draft)
		return;
	struct changes *changes = cue->crew->changes;
	changes->fresh = &cue->content;
	changes->fresh_nsec = cue->read_nsec;
	bool shown = control_apply_draft(cue->crew->control, draft, request, &cue->error);
	changes->fresh = NULL;
	cue->state = shown ? CUE_SHOWN : CUE_FAILED;
	cue->culprit = cue->error.code == ERROR_UNKNOWN_CLIP ? SETTING_ID_clip : SETTING_ID_model;
	store_destroy(draft);
}
