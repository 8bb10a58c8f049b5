#include "app/rampd/doctor/files.h"

#include <stdlib.h>

#include "app/rampd/doctor/account.h"
#include "scene/animation/clip.h"
#include "stage/engine.h"

static void check_slot(struct findings *findings, const struct slot *slot, const char *clip,
		       bool is_for_service)
{
	if (slot->problem.code) {
		findings_fault(findings, "%s", slot->problem.message);
		return;
	}
	const struct content *content = slot->shown;
	struct error error;
	if (!content)
		return;
	if (content->model && !clip_check(&content->model->animation, clip, &error))
		findings_fault(findings, "%s", error.message);
	for (size_t i = 0; i < playlist_count(&content->playlist); i++) {
		const struct error *fault = &playlist_entry(&content->playlist, i)->fault;
		if (fault->code)
			findings_fault(findings, "%s", fault->message);
	}
	const struct content_paths *paths = &slot->wanted->files.paths;
	for (size_t i = 0; is_for_service && i < LENGTH(paths->of); i++)
		if (paths->of[i][0])
			doctor_check_readable(findings, paths->of[i]);
}

void doctor_check_files(struct findings *findings, struct store *store, const char *library,
			bool is_for_service)
{
	struct error error;
	error_no_memory(&error);
	struct engine *engine = calloc(1, sizeof *engine);
	/* No cache, so that a run as root leaves nothing behind. */
	struct engine_options options = { .store = store, .library_dir = library };
	if (engine && engine_init(engine, &options, &error) &&
	    change_queue_apply(&engine->changes, &(struct edit){ .kind = EDIT_START }, &error))
		for (enum slot_id id = 0; id < SLOT_COUNT; id++)
			check_slot(findings, &engine->stage.slots[id], store_settings(store)->clip,
				   is_for_service);
	else
		findings_fault(findings, "%s", error.message);
	if (!engine || !engine_stop(engine))
		return;
	engine_finish(engine);
	free(engine);
}
