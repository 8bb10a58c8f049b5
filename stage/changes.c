#include "stage/changes.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"

/* Clients may hang up and leave their loads queued, so the limit on clients does not bound them. */
#define MOST_LOADS 512

struct waiter {
	struct request *request;
	struct buffer warnings;
	struct waiter *next;
};

struct load {
	struct job job;
	struct changes *changes;
	/* NULL for a refresh. */
	struct request *request;
	bool named[SETTING_COUNT];
	struct content_set content;
	/* Not yet loaded, and so not shared: the worker has it to itself. */
	struct content *missing;
	int64_t asked_nsec;
	struct error error;
};

static void run_load(struct job *job)
{
	struct load *load = (struct load *)job;
	content_load(load->missing, &load->missing->recipe, load->changes->importer,
		     load->changes->stage->library, &load->error);
}

/* `recipe` is that of what failed, or NULL if all that `named` marks did. */
static void note_problem(struct changes *changes, const bool named[SETTING_COUNT],
			 const struct recipe *recipe, const struct error *error)
{
	log_warning("%s", error->message);
	if (changes->failed)
		changes->failed(changes->data, error);
	for (enum content_slot slot = 0; named && slot < SLOT_COUNT; slot++) {
		struct content *shown = changes->stage->content.slots[slot];
		if (named[shown->recipe.setting] &&
		    (!recipe || strcmp(recipe->name, shown->recipe.name) == 0))
			shown->problem = *error;
	}
}

void changes_refresh(struct changes *changes, const bool named[SETTING_COUNT])
{
	struct error error;
	/* A copy, as the stage is about to take it. */
	struct settings settings = changes->stage->scene.settings;
	if (changes_apply(changes, &settings, named, NULL, &error) == APPLY_REFUSED)
		note_problem(changes, named, NULL, &error);
}

static void fail_load(const struct load *load)
{
	if (load->request)
		request_fail(load->request, &load->error);
	else if (load->error.code != ERROR_CANCELLED)
		note_problem(load->changes, load->named, &load->missing->recipe, &load->error);
}

static void finish_load(struct job *job, bool ran)
{
	struct load *load = (struct load *)job;
	struct changes *changes = load->changes;
	changes->loading--;
	if (!ran || !changes->display) {
		error_stopping(&load->error);
		fail_load(load);
	} else if (!load->missing->loaded) {
		fail_load(load);
	} else {
		changes->fresh = &load->content;
		changes->fresh_nsec = load->asked_nsec;
		if (load->request)
			request_retry(load->request);
		else
			changes_refresh(changes, load->named);
		changes->fresh = NULL;
	}
	content_set_finish(&load->content);
	free(load);
}

/* Takes over `content` on success. */
static bool start_load(struct changes *changes, struct content_set *content,
		       struct content *missing, const bool named[SETTING_COUNT],
		       struct request *request, struct error *error)
{
	if (changes->loading >= MOST_LOADS)
		return error_set(error, ERROR_BUSY, "%d loads are waiting; try again later",
				 MOST_LOADS);
	struct load *load = malloc(sizeof *load);
	if (!load)
		return error_no_memory(error);
	*load = (struct load){ .job = { .run = run_load, .done = finish_load },
			       .changes = changes,
			       .request = request,
			       .asked_nsec =
				       changes->fresh ? changes->fresh_nsec : clock_files_nsec(),
			       .content = *content,
			       .missing = missing };
	if (named)
		memcpy(load->named, named, sizeof load->named);
	*content = (struct content_set){ 0 };
	changes->loading++;
	worker_submit(changes->loaders[missing->recipe.kind], &load->job);
	return true;
}

/* Loads what is instant, and finds the first of the rest. */
static bool load_instant(struct changes *changes, struct content_set *set, struct content **missing,
			 struct error *error)
{
	*missing = NULL;
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++) {
		struct content *content = set->slots[slot];
		if (content->loaded)
			continue;
		if (!content_is_instant(content))
			*missing = *missing ? *missing : content;
		else if (!content_load(content, &content->recipe, changes->importer, NULL, error))
			return false;
	}
	return true;
}

struct display_choice display_choice_from(const struct settings *settings)
{
	return (struct display_choice){ settings->display_card, settings->display_connector,
					settings->display_mode };
}

static bool put_on_stage(struct changes *changes, const struct settings *next,
			 struct content_set *content, struct error *error)
{
	const struct settings *shown = &changes->stage->scene.settings;
	bool moves = false;
	for (enum setting_id id = SETTING_ID_display_card; id <= SETTING_ID_display_mode; id++)
		moves |= !setting_equal(&settings_table[id], next, shown);
	struct display_choice choice = display_choice_from(next), old = display_choice_from(shown);
	if (moves && !display_choose(changes->display, &choice, error))
		return false;
	if (stage_change(changes->stage, next, content, clock_now_usec(), error))
		return true;
	if (moves)
		display_choose(changes->display, &old, NULL);
	return false;
}

static bool show(struct changes *changes, const struct settings *next, struct content_set *content,
		 struct request *request, struct error *error)
{
	struct waiter *waiter = malloc(sizeof *waiter);
	if (!waiter)
		return error_no_memory(error);
	if (!put_on_stage(changes, next, content, error)) {
		free(waiter);
		return false;
	}
	*waiter = (struct waiter){ .request = request, .next = changes->undrawn };
	changes->undrawn = waiter;
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++) {
		const struct content *now = changes->stage->content.slots[slot];
		if (now == content->slots[slot])
			continue;
		buffer_append_text(&waiter->warnings, content_warnings(now));
		changes->showings[slot] =
			(struct showing){ changes->showings[slot].serial + 1, changes->fresh_nsec };
	}
	if (changes->saving_problem && changes->saving_problem->code)
		buffer_printf(&waiter->warnings, "%s\n", changes->saving_problem->message);
	if (changes->staged)
		changes->staged(changes->data);
	display_request_frame(changes->display);
	return true;
}

enum apply_result changes_apply(struct changes *changes, const struct settings *next,
				const bool named[SETTING_COUNT], struct request *request,
				struct error *error)
{
	struct content_set content = { 0 };
	struct content *missing;
	enum apply_result result = APPLY_REFUSED;
	struct venue venue = stage_venue(changes->stage, next);
	if (content_set_init(&content, next, &venue, changes->fresh, &changes->stage->content,
			     named, error) &&
	    load_instant(changes, &content, &missing, error)) {
		if (missing && start_load(changes, &content, missing, named, request, error))
			result = APPLY_LOADING;
		else if (!missing && show(changes, next, &content, request, error))
			result = APPLY_DONE;
	}
	content_set_finish(&content);
	return result;
}

void changes_withdraw(struct changes *changes)
{
	changes->undrawn->request = NULL;
}

void changes_frame_drawn(struct changes *changes)
{
	while (changes->undrawn) {
		struct waiter *waiter = changes->undrawn;
		changes->undrawn = waiter->next;
		waiter->next = changes->unshown;
		changes->unshown = waiter;
	}
}

void changes_frame_shown(struct changes *changes)
{
	while (changes->unshown) {
		struct waiter *waiter = changes->unshown;
		changes->unshown = waiter->next;
		if (waiter->request)
			request_shown(waiter->request, waiter->warnings.data);
		buffer_finish(&waiter->warnings);
		free(waiter);
	}
}

void changes_release(struct changes *changes)
{
	changes_frame_drawn(changes);
	changes_frame_shown(changes);
}

bool changes_init(struct changes *changes, sd_event *loop, struct error *error)
{
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++)
		changes->showings[slot] = (struct showing){ 1, clock_files_nsec() };
	for (size_t kind = 0; kind < CONTENT_KIND_COUNT; kind++) {
		changes->loaders[kind] = worker_create(loop, "load", error);
		if (!changes->loaders[kind])
			return false;
	}
	return true;
}

static const atomic_bool stopped = true;

void changes_finish(struct changes *changes)
{
	changes->display = NULL;
	if (changes->importer)
		changes->importer->cancelled = &stopped;
	for (size_t kind = 0; kind < CONTENT_KIND_COUNT; kind++)
		worker_destroy(changes->loaders[kind]);
	changes_release(changes);
}
