#include "stage/change.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "scene/animation/clip.h"
#include "stage/planner.h"

/* Clients may hang up and leave their changes queued, so the limit on clients is no bound. */
#define MOST_CHANGES 512
/* Stand-ins may have to load too, so they are chosen this long before the deadline. */
#define STAND_IN_USEC USEC_PER_SEC

static void leave_queue(struct change *change)
{
	TAILQ_REMOVE(&change->queue->changes, change, link);
	change->queue->count--;
	holds_finish(&change->named);
	holds_finish(&change->loaded);
}

void change_destroy(struct change *change)
{
	if (!change)
		return;
	if (change->state < CHANGE_DONE)
		leave_queue(change);
	edit_finish(&change->edit);
	content_hold(&change->config, NULL);
	buffer_finish(&change->warnings);
	free(change);
}

static void end(struct change *change, enum change_state state)
{
	const struct change_listener *listener = &change->queue->listener;
	leave_queue(change);
	change->state = state;
	if (listener->ended && (state == CHANGE_DONE || !change->notify))
		listener->ended(listener->data, change);
	if (change->notify)
		change->notify(change->data);
	else
		change_destroy(change);
}

static void note_problem(struct change_queue *queue, enum slot_id slot, const struct error *problem,
			 const char *outcome)
{
	if (!queue->listener.problem)
		return;
	log_warning("%s%s", problem->message, outcome);
	queue->listener.problem(queue->listener.data, slot, problem);
}

/* The display tells which setting it refuses only by its words. */
static void blame_config(struct change *change)
{
	const struct settings_file *file = &change->config->settings;
	for (enum setting_id id = SETTING_ID_display_mode; id >= SETTING_ID_display_card; id--) {
		const char *value = layer_get(file->values, id);
		if (change->culprit == SETTING_COUNT && value && strcmp(value, "auto") != 0 &&
		    strstr(change->error.message, value))
			change->culprit = id;
	}
	int line = settings_file_line(file, change->culprit);
	if (line)
		error_prefix(&change->error, "%s: line %d", change->queue->config_path, line);
	else
		error_prefix(&change->error, "%s", change->queue->config_path);
}

static void fail(struct change *change, const struct error *error, enum setting_id culprit)
{
	struct change_queue *queue = change->queue;
	change->error = *error;
	change->culprit = culprit;
	if (change->config && !queue->is_stopped)
		blame_config(change);
	if (change->edit.kind == EDIT_NOTHING && !queue->is_stopped &&
	    strcmp(queue->problem.message, error->message) != 0) {
		queue->problem = *error;
		note_problem(queue, SLOT_MODEL, error, "; keeping the picture as it was");
	}
	end(change, CHANGE_FAILED);
}

static void cancel_superseded(struct change *newer)
{
	struct error error;
	error_set(&error, ERROR_CANCELLED, "a newer choice came while this was loading");
	for (struct change *older = TAILQ_FIRST(&newer->queue->changes), *next; older != newer;
	     older = next) {
		next = TAILQ_NEXT(older, link);
		if (edit_supersedes(&newer->edit, &older->edit))
			fail(older, &error, SETTING_COUNT);
	}
}

static const char *warnings_of(const struct content *content)
{
	return content && content->warnings.data ? content->warnings.data : "";
}

/* `old` is what the slot was before the change. */
static void report_slot(struct change *change, enum slot_id id, const struct slot *old)
{
	const struct slot *slot = &change->queue->stage->slots[id];
	if (slot->shown != old->shown)
		buffer_append_text(&change->warnings, warnings_of(slot->shown));
	if (strcmp(warnings_of(slot->shown), warnings_of(old->shown)) != 0)
		log_warnings(warnings_of(slot->shown));
	bool is_new = strcmp(slot->problem.message, old->problem.message) != 0;
	if (slot->problem.code && (is_new || slot->wanted != old->wanted))
		buffer_printf(&change->warnings, "%s\n", slot->problem.message);
	if (slot->problem.code && is_new)
		note_problem(change->queue, id, &slot->problem,
			     !slot->shown	 ? ""
			     : slot->is_stand_in ? "; showing a stand-in instead"
						 : "; keeping the last good version");
}

static bool check_strictly(const struct slot_plan *plan, struct error *error,
			   enum setting_id *culprit)
{
	for (enum slot_id id = SLOT_COUNT; id-- > 0;) {
		if (id != SLOT_PLAYLIST && plan->slots[id].problem.code) {
			*error = plan->slots[id].problem;
			*culprit = SETTING_COUNT;
			return false;
		}
	}
	return true;
}

/* A clip that is left over from another model plays as auto, so only a new one is checked. */
static bool check_clip(const struct change *change, struct planner *planner)
{
	const struct stage *stage = change->queue->stage;
	const char *clip = store_settings(planner->draft)->clip;
	const struct model *model = stage_preview(stage, &planner->plan).model;
	planner->culprit = SETTING_ID_clip;
	return !model || change->is_overdue || strcmp(clip, stage->scene.settings.clip) == 0 ||
	       !(change->queue->is_strict || edit_chooses(&change->edit, SETTING_ID_clip)) ||
	       clip_check(&model->animation, clip, &planner->error);
}

static enum plan_result commit(struct change *change, struct planner *planner)
{
	struct change_queue *queue = change->queue;
	const struct settings *next = store_settings(planner->draft);
	const struct settings *now = &queue->stage->scene.settings;
	bool differs = next->ramp_is_chosen != now->ramp_is_chosen;
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		change->changed[id] = !setting_equal(&settings_table[id], next, now);
		differs |= change->changed[id];
	}
	planner->culprit = SETTING_COUNT;
	if (!stage_show(queue->stage, differs ? next : NULL, &planner->plan, &planner->error))
		return PLAN_FAILS;
	change->needs_saving = store_commit(queue->store, planner->draft);
	log_warnings(warnings_of(change->config));
	bool is_refresh = change->edit.kind == EDIT_NOTHING;
	queue->needs_refresh |= !is_refresh && queue->problem.code;
	if (is_refresh)
		queue->problem = (struct error){ 0 };
	for (enum slot_id id = 0; id < SLOT_COUNT; id++) {
		if (planner->plan.replaces[id])
			report_slot(change, id, &planner->plan.slots[id]);
		/* Its stand-in may have come from a layer that has now changed. */
		queue->needs_refresh |= !is_refresh && queue->stage->slots[id].problem.code;
	}
	cancel_superseded(change);
	return PLAN_DONE;
}

static enum plan_result read_config(struct change *change, struct planner *planner)
{
	struct content_key key;
	content_key_init_named(&key, CONTENT_CONFIG, change->queue->config_path);
	const struct resource *config =
		loader_get(change->queue->loader, &key, LOAD_AGAIN, &change->named);
	if (config && config->state != RESOURCE_IDLE)
		return PLAN_WAITS;
	if (config && config->problem.code)
		planner->error = config->problem;
	if (!config || config->problem.code)
		return PLAN_FAILS;
	content_hold(&change->config, config->content);
	edit_use_layer(&change->edit, config->content->settings.values);
	buffer_append_text(&change->warnings, warnings_of(config->content));
	return PLAN_DONE;
}

/* Takes it through as many states as it can, on the store as that is now. */
static enum plan_result plan(struct change *change, struct planner *planner)
{
	enum plan_result result = PLAN_DONE;
	if (change->edit.kind == EDIT_CONFIG && !change->config &&
	    (result = read_config(change, planner)))
		return result;
	planner->draft = store_copy(change->queue->store, LAYER_COUNT, &planner->error);
	if (!planner->draft || !edit_apply(&change->edit, planner->draft, &planner->error))
		return PLAN_FAILS;
	bool checks = change->state <= CHANGE_CHECKING;
	result = plan_looks(planner, checks);
	if (checks && result == PLAN_DONE) {
		change->state = CHANGE_CHECKING;
		result = plan_checks(planner);
	}
	/* The first frame has a deadline, so all else loads meanwhile. */
	if (result == PLAN_WAITS && change->edit.kind == EDIT_START)
		plan_slots(planner);
	if (result != PLAN_DONE)
		return result;
	buffer_append(&change->warnings, planner->warnings.data, planner->warnings.size);
	change->state = CHANGE_LOADING;
	if ((result = plan_slots(planner)))
		return result;
	if ((change->queue->is_strict &&
	     !check_strictly(&planner->plan, &planner->error, &planner->culprit)) ||
	    !check_clip(change, planner))
		return PLAN_FAILS;
	change->state = CHANGE_READY;
	return change->may_commit ? commit(change, planner) : PLAN_WAITS;
}

static void advance(struct change *change)
{
	struct change_queue *queue = change->queue;
	struct planner planner = { queue->loader,	    queue->stage,
				   &change->edit,	    .is_overdue = change->is_overdue,
				   .named = &change->named, .culprit = SETTING_COUNT };
	/* All that can go wrong without saying so. */
	error_no_memory(&planner.error);
	bool was_ready = change->state == CHANGE_READY;
	enum plan_result result = plan(change, &planner);
	struct holds earlier = change->loaded;
	change->loaded = (struct holds){ 0 };
	for (enum slot_id id = 0; result == PLAN_WAITS && id < SLOT_COUNT; id++)
		holds_add_all(&change->loaded, &planner.plan.slots[id].holds);
	holds_finish(&earlier);
	bool became_ready = result == PLAN_WAITS && change->state == CHANGE_READY && !was_ready;
	if (became_ready && change->edit.kind == EDIT_ENTRY && queue->stage->renderer) {
		struct scene_content view = stage_preview(queue->stage, &planner.plan);
		renderer_warm(queue->stage->renderer, store_settings(planner.draft), &view);
	}
	store_destroy(planner.draft);
	planner_finish(&planner);
	if (result == PLAN_FAILS)
		fail(change, &planner.error, planner.culprit);
	else if (result == PLAN_DONE)
		end(change, CHANGE_DONE);
	else if (became_ready)
		change->notify(change->data);
	else if (planner.is_importing_model)
		/* Two large imports at once may be more than a board's memory. */
		cancel_superseded(change);
}

static struct change *enqueue(struct change_queue *queue, struct edit *edit)
{
	struct change *change = malloc(sizeof *change);
	if (!change) {
		edit_finish(edit);
		return NULL;
	}
	*change = (struct change){ .edit = *edit, .queue = queue, .is_due = true };
	TAILQ_INSERT_TAIL(&queue->changes, change, link);
	queue->count++;
	return change;
}

static struct change *next_due(struct change_queue *queue)
{
	struct change *change, *refresh = NULL;
	TAILQ_FOREACH(change, &queue->changes, link) {
		if (change->is_due)
			return change;
		if (change->edit.kind == EDIT_NOTHING)
			refresh = change;
	}
	if (!queue->needs_refresh || !queue->stage->scene.content.model)
		return NULL;
	queue->needs_refresh = false;
	if (!refresh && (refresh = enqueue(queue, &(struct edit){ .kind = EDIT_NOTHING })))
		refresh->may_commit = true;
	return refresh;
}

/* What a listener asks for meanwhile takes its turn here, and so never comes inside a change. */
static void run_due(struct change_queue *queue)
{
	if (queue->is_running || queue->is_stopped)
		return;
	queue->is_running = true;
	for (struct change *change; (change = next_due(queue));) {
		change->is_due = false;
		advance(change);
	}
	queue->is_running = false;
}

static void on_resource(void *data, const struct resource *resource, bool is_renewed)
{
	struct change_queue *queue = data;
	struct change *change;
	TAILQ_FOREACH(change, &queue->changes, link)
		change->is_due |= (is_renewed || change->state != CHANGE_READY) &&
				  (holds_have(&change->named, resource) ||
				   holds_have(&change->loaded, resource));
	for (enum slot_id id = 0; is_renewed && id < SLOT_COUNT; id++)
		queue->needs_refresh |= holds_have(&queue->stage->slots[id].holds, resource);
	run_due(queue);
}

void change_queue_refresh(struct change_queue *queue)
{
	struct change *change;
	TAILQ_FOREACH(change, &queue->changes, link)
		change->is_due = true;
	queue->needs_refresh = true;
	run_due(queue);
}

void change_queue_submit(struct change_queue *queue, struct edit *edit, struct request *request)
{
	struct error error;
	struct change *change = enqueue(queue, edit);
	if (!change) {
		error_no_memory(&error);
		if (request)
			request_fail(request, &error);
		return;
	}
	change->request = request;
	change->may_commit = true;
	if (queue->is_stopped)
		error_stopping(&error);
	else
		error_set(&error, ERROR_BUSY, "%d loads are waiting; try again later",
			  MOST_CHANGES);
	if (queue->is_stopped || queue->count > MOST_CHANGES)
		fail(change, &error, SETTING_COUNT);
	else
		run_due(queue);
}

struct change *change_create(struct change_queue *queue, struct edit *edit,
			     void (*notify)(void *data), void *data)
{
	struct change *change = enqueue(queue, edit);
	if (change) {
		change->notify = notify;
		change->data = data;
		run_due(queue);
	}
	return change;
}

void change_commit(struct change *change)
{
	change->may_commit = change->is_due = true;
	run_due(change->queue);
	change->may_commit = false;
}

static void ignore(void *data UNUSED)
{
}

static bool await(struct change_queue *queue, struct edit *edit, uint64_t deadline_usec,
		  enum setting_id *culprit, struct error *error)
{
	struct change *change = change_create(queue, edit, ignore, NULL);
	if (!change)
		return error_no_memory(error);
	while (change->state < CHANGE_DONE) {
		uint64_t now = clock_now_usec();
		if (!change->is_overdue && now >= deadline_usec - STAND_IN_USEC) {
			change->is_overdue = change->is_due = true;
			run_due(queue);
		} else if (change->is_overdue ? now >= deadline_usec
					      : change->state == CHANGE_READY) {
			change_commit(change);
		} else {
			pool_wait(queue->pool,
				  deadline_usec - now - (change->is_overdue ? 0 : STAND_IN_USEC));
		}
	}
	bool is_done = change->state == CHANGE_DONE;
	if (!is_done)
		*error = change->error;
	*culprit = change->culprit;
	change_destroy(change);
	return is_done;
}

bool change_queue_apply(struct change_queue *queue, struct edit *edit, struct error *error)
{
	return await(queue, edit, UINT64_MAX, &(enum setting_id){ 0 }, error);
}

bool change_queue_start(struct change_queue *queue, uint64_t deadline_usec, struct error *error)
{
	struct edit edit = { .kind = EDIT_START };
	/* A playlist that cannot be read is tried again, so it is no reason not to start. */
	for (enum setting_id id = 0; id < SETTING_COUNT; id++)
		edit.named[id] = store_source(queue->store, id) == LAYER_COMMAND_LINE &&
				 id != SETTING_ID_playlist;
	enum setting_id culprit = SETTING_COUNT;
	if (await(queue, &edit, deadline_usec, &culprit, error))
		return true;
	if (culprit == SETTING_ID_look)
		error->code = ERROR_USAGE;
	return false;
}

unsigned change_queue_count(const struct change_queue *queue, enum edit_kind kind)
{
	unsigned count = 0;
	const struct change *change;
	TAILQ_FOREACH(change, &queue->changes, link)
		count += change->edit.kind == kind;
	return count;
}

unsigned change_queue_loading(const struct change_queue *queue)
{
	unsigned count = 0;
	const struct change *change;
	TAILQ_FOREACH(change, &queue->changes, link)
		count += change->state < CHANGE_READY && !change->notify;
	for (enum slot_id id = 0; id < SLOT_COUNT; id++) {
		const struct resource *wanted = queue->stage->slots[id].wanted;
		bool is_counted = false;
		TAILQ_FOREACH(change, &queue->changes, link)
			is_counted |= holds_have(&change->named, wanted);
		count += wanted && resource_is_pending(wanted) && !is_counted;
	}
	return count;
}

bool change_queue_init(struct change_queue *queue, const struct loader_options *options,
		       struct error *error)
{
	TAILQ_INIT(&queue->changes);
	queue->pool = options->pool;
	queue->loader =
		loader_create(options, &(struct loader_listener){ queue, on_resource }, error);
	return queue->loader;
}

void change_queue_stop(struct change_queue *queue)
{
	struct error error;
	error_stopping(&error);
	queue->is_stopped = true;
	while (!TAILQ_EMPTY(&queue->changes))
		fail(TAILQ_FIRST(&queue->changes), &error, SETTING_COUNT);
}

void change_queue_finish(struct change_queue *queue)
{
	loader_destroy(queue->loader);
}
