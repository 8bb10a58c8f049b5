#include "stage/library/library.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "scene/ramp/material_ramps.h"

/* Clients may hang up and leave their jobs queued, so the limit on clients is no bound. */
#define MOST_JOBS 256

struct library_job {
	struct job job;
	struct library *library;
	/* NULL if this only clears up after a client. */
	struct request *request;
	struct importer importer;
	/* The task's texts point into this array. */
	json_t *texts;
	struct library_task task;

	json_t *result;
	struct error error;
	struct listing listing;
	LIST_ENTRY(library_job) link;
};

/* Client 0 finds one that is not in use. */
static struct staging *find_staging(struct library *library, uint64_t client)
{
	for (size_t i = 0; i < LIBRARY_MOST_STAGINGS; i++)
		if (library->stagings[i].client == client)
			return &library->stagings[i];
	return NULL;
}

static void run_operation(struct job *job)
{
	struct library_job *work = (struct library_job *)job;
	struct library_task *task = &work->task;
	work->result = library_carry_out(task, &work->error);
	if (task->operation.descriptor >= 0)
		close(task->operation.descriptor);
	task->operation.descriptor = -1;
	if (task->client_has_left || job->is_abandoned)
		staging_finish(&task->staging);
	if (!work->result || !task->kind)
		return;
	listing_read(&work->listing, task->root, task->kind);
	struct buffer *entries = &work->listing.entries;
	for (size_t i = 0; i < BUFFER_COUNT(entries, struct listed_entry); i++) {
		struct listed_entry *listed = &BUFFER_ITEMS(entries, struct listed_entry)[i];
		if (task->kind->names == NAMES_RAMP &&
		    strcasecmp(listed->entry.name, task->name) == 0)
			listing_read_swatch(listed, task->root, task->importer);
	}
}

static void run_clean_up(struct job *job)
{
	staging_finish(&((struct library_job *)job)->task.staging);
}

static void destroy_job(struct job *job)
{
	struct library_job *work = (struct library_job *)job;
	if (work->task.operation.descriptor >= 0)
		close(work->task.operation.descriptor);
	buffer_finish(&work->task.warnings);
	listing_finish(&work->listing);
	json_decref(work->texts);
	json_decref(work->result);
	free(work);
}

static bool can_name(enum setting_id id, const struct library_kind *kind)
{
	enum setting_names names =
		id == SETTING_ID_ramp_materials ? NAMES_RAMP : settings_table[id].names;
	return names == kind->names || (kind->borrows && names == kind->borrows);
}

static bool is_in_use(const struct store *store, enum setting_id id, const char *name)
{
	char value[SETTING_TEXT_SIZE], rest[SETTING_TEXT_SIZE];
	setting_format(&settings_table[id], store_settings(store), value);
	return id == SETTING_ID_ramp_materials ? material_ramps_without(value, name, rest)
					       : strcasecmp(value, name) == 0;
}

static void warn_of_removal(const struct store *store, const struct edit *edit,
			    struct request *request)
{
	struct store *draft = store_copy(store, LAYER_COUNT, NULL);
	bool is_applied = draft && edit_apply(edit, draft, NULL);
	for (enum setting_id id = 0; is_applied && id < SETTING_COUNT; id++) {
		const char *name = layer_get(edit->values, id);
		if (!name || !is_in_use(store, id, name))
			continue;
		struct error note;
		error_set(
			&note, ERROR_NONE,
			is_in_use(draft, id, name)
				? "%s still names it, so it stays on show until you choose another "
				  "or rampd restarts"
			: id == SETTING_ID_ramp_materials
				? "it was on show, so its rules in %s have been removed"
				: "it was on show, so %s has been reset",
			settings_table[id].name);
		request_warn(request, note.message);
	}
	store_destroy(draft);
}

/* Has what is on show read again after an add, and the name forgotten after a removal. */
static void follow(struct library *library, const struct library_task *task,
		   struct request *request)
{
	bool is_removed = task->operation.verb == LIBRARY_REMOVE;
	struct edit edit = { is_removed ? EDIT_FORGET : EDIT_REREAD, .values = json_object() };
	bool has_effect = is_removed;
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		if (can_name(id, task->kind) && is_removed)
			json_object_set_new(edit.values, settings_table[id].name,
					    json_string(task->name));
		else if (can_name(id, task->kind) && is_in_use(library->store, id, task->name))
			has_effect = edit.named[id] = true;
	}
	if (is_removed)
		warn_of_removal(library->store, &edit, request);
	if (has_effect) {
		change_queue_submit(library->changes, &edit, request);
	} else {
		edit_finish(&edit);
		request_reply(request, NULL);
	}
}

static void answer(struct library_job *work)
{
	const struct library_task *task = &work->task;
	if (!work->result) {
		request_fail(work->request, &work->error);
	} else if (task->operation.verb == LIBRARY_UPLOAD) {
		request_reply(work->request, json_incref(work->result));
	} else {
		const char *key;
		json_t *value;
		json_object_foreach(work->result, key, value)
			request_add_result(work->request, key, json_incref(value));
		request_warn(work->request, task->warnings.data);
		catalog_replace(&work->library->catalog, task->kind, &work->listing);
		follow(work->library, task, work->request);
	}
}

static void leave_list(struct library_job *work)
{
	LIST_REMOVE(work, link);
	work->library->job_count--;
}

static void finish_job(struct job *job, const struct error *timeout)
{
	struct library_job *work = (struct library_job *)job;
	struct library *library = work->library;
	uint64_t client = work->task.client;
	struct staging *staging = find_staging(library, client);
	leave_list(work);
	if (staging)
		*staging = timeout ? (struct staging){ 0 } : work->task.staging;
	if (work->request && timeout)
		request_fail(work->request, timeout);
	else if (work->request)
		answer(work);
	if (work->task.client_has_left)
		library_client_left(library, client);
	if (!timeout)
		destroy_job(job);
}

/* Copies the operation's texts, as an abandoned job outlives its request. */
static void keep_texts(struct library_job *work)
{
	struct library_operation *operation = &work->task.operation;
	const char **texts[] = { &operation->name, &operation->file, &operation->text };
	work->texts = json_array();
	for (size_t i = 0; i < LENGTH(texts); i++) {
		json_t *copy = json_string(*texts[i]);
		bool is_kept = json_array_append_new(work->texts, copy) == 0;
		*texts[i] = is_kept ? json_string_value(copy) : *texts[i] ? "" : NULL;
	}
}

static bool submit(struct library *library, const struct library_operation *operation,
		   uint64_t client, struct request *request)
{
	const struct catalog *catalog = &library->catalog;
	struct library_job *work = malloc(sizeof *work);
	if (!work)
		return false;
	*work = (struct library_job){
		.job = { .run = request ? run_operation : run_clean_up,
			 .done = finish_job,
			 .discard = destroy_job,
			 .lane = &library->lane,
			 .limit_seconds = POOL_STALL_SECONDS },
		.library = library,
		.request = request,
		.importer = *catalog->importer,
		.task = { &work->job, catalog->root, &work->importer, *operation, client },
	};
	work->importer.cancelled = &work->job.is_abandoned;
	keep_texts(work);
	work->job.path = work->task.operation.file ? work->task.operation.file : catalog->root;
	struct output output = stage_output(library->stage);
	content_key_init(&work->task.model, SLOT_MODEL, store_settings(library->store), &output,
			 NULL);
	struct staging *staging = find_staging(library, client);
	if (staging)
		work->task.staging = *staging;
	else if (operation->verb == LIBRARY_UPLOAD && (staging = find_staging(library, 0)))
		staging->client = client;
	LIST_INSERT_HEAD(&library->jobs, work, link);
	library->job_count++;
	pool_submit(catalog->pool, &work->job);
	return true;
}

void library_submit(struct library *library, const struct library_operation *operation,
		    struct request *request)
{
	struct error error;
	if (library->job_count >= MOST_JOBS)
		error_set(&error, ERROR_BUSY, "%d files are waiting; try again later", MOST_JOBS);
	else if (operation->verb == LIBRARY_UPLOAD && !find_staging(library, request->client) &&
		 !find_staging(library, 0))
		error_set(&error, ERROR_BUSY, "%d clients are adding files; try again later",
			  LIBRARY_MOST_STAGINGS);
	else if (submit(library, operation, request->client, request))
		return;
	else
		error_no_memory(&error);
	if (operation->descriptor >= 0)
		close(operation->descriptor);
	request_fail(request, &error);
}

void library_client_left(struct library *library, uint64_t client)
{
	struct library_job *work;
	LIST_FOREACH(work, &library->jobs, link) {
		if (work->task.client == client) {
			work->task.client_has_left = true;
			return;
		}
	}
	if (find_staging(library, client))
		submit(library, &(struct library_operation){ .descriptor = -1 }, client, NULL);
}

bool library_init(struct library *library, sd_event *loop, struct error *error)
{
	library->lane.width = 1;
	library->catalog.lane = &library->lane;
	return catalog_init(&library->catalog, loop, error);
}

void library_stop(struct library *library)
{
	struct error error;
	error_stopping(&error);
	for (struct library_job *work; (work = LIST_FIRST(&library->jobs));) {
		leave_list(work);
		job_abandon(&work->job);
		if (work->request)
			request_fail(work->request, &error);
	}
}

void library_finish(struct library *library)
{
	for (size_t i = 0; i < LIBRARY_MOST_STAGINGS; i++)
		staging_finish(&library->stagings[i]);
	catalog_finish(&library->catalog);
}
