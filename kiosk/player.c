#include "kiosk/player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "control/protocol/wire.h"

#define REST_USEC (30 * USEC_PER_SEC)
#define MOST_STEPS 256
/* How long past its end an entry waits for a frame to change after. */
#define GRACE_USEC (40 * USEC_PER_MSEC)

struct step {
	struct request *request;
	int direction;
	/* It has set the playlist, so it can no longer fail. */
	bool is_start;
	STAILQ_ENTRY(step) link;
};

/* All moves are made from the loop, so that none happens inside another change. */
static void wake(void *data)
{
	sd_event_source_set_enabled(((struct player *)data)->wake, SD_EVENT_ONESHOT);
}

static void set_timer(struct player *player, uint64_t usec)
{
	player->is_due = false;
	player->left_usec = usec;
	player->end_usec = clock_now_usec() + usec;
	sd_event_source_set_time(player->timer, player->end_usec + GRACE_USEC);
	sd_event_source_set_enabled(player->timer,
				    usec && !player->is_paused ? SD_EVENT_ONESHOT : SD_EVENT_OFF);
}

static void end_entry(struct player *player)
{
	set_timer(player, 0);
	player->is_due = true;
	player->is_resting = false;
	wake(player);
}

static int on_timer(sd_event_source *source UNUSED, uint64_t usec UNUSED, void *data)
{
	end_entry(data);
	return 0;
}

void player_frame_drawn(struct player *player)
{
	if (player->left_usec && !player->is_paused && clock_now_usec() >= player->end_usec)
		end_entry(player);
}

void player_pause(struct player *player, bool paused)
{
	if (!player->timer || paused == player->is_paused)
		return;
	uint64_t end = player->end_usec, now = clock_now_usec();
	player->is_paused = paused;
	if (player->left_usec)
		set_timer(player, paused ? MAX(end, now + 1) - now : player->left_usec);
	wake(player);
}

static bool add_step(struct player *player, struct step wanted, struct error *error)
{
	if (player->step_count >= MOST_STEPS)
		return error_set(error, ERROR_BUSY, "%d steps are waiting; try again later",
				 MOST_STEPS);
	struct step *step = malloc(sizeof *step);
	if (!step)
		return error_no_memory(error);
	*step = wanted;
	STAILQ_INSERT_TAIL(&player->steps, step, link);
	player->step_count++;
	player->is_resting = false;
	wake(player);
	return true;
}

static struct step take_step(struct player *player)
{
	struct step *first = STAILQ_FIRST(&player->steps), step = *first;
	STAILQ_REMOVE_HEAD(&player->steps, link);
	player->step_count--;
	free(first);
	return step;
}

static void refuse_steps(struct player *player, const struct error *error)
{
	char warning[ERROR_MESSAGE_SIZE + 1];
	snprintf(warning, sizeof warning, "%s\n", error->message);
	for (unsigned count = player->step_count; count > 0 && player->step_count > 0; count--) {
		struct step step = take_step(player);
		if (step.is_start)
			request_shown(step.request, warning);
		else
			request_fail(step.request, error);
	}
}

/* Drops what was cued, so that the way leads from the entry on show again. */
static void turn(struct player *player, int direction)
{
	cue_destroy(player->cue);
	player->cue = NULL;
	player->cursor = player->current;
	player->direction = direction;
	player->failures = 0;
}

static void rest(struct player *player, const struct error *error)
{
	turn(player, 1);
	player->is_resting = true;
	player->has_read = false;
	if (!player->left_usec)
		set_timer(player, REST_USEC);
	refuse_steps(player, error);
}

/* The journal hears of each fault once, and subscribers in every round. */
static void note_fault(struct player *player, size_t number, const struct error *error)
{
	char key[24];
	snprintf(key, sizeof key, "%zu", number);
	json_t *fault = error ? wire_error(error) : NULL;
	if (error && !json_equal(fault, json_object_get(player->faults, key)))
		log_warning("%s; skipping the entry", error->message);
	if (error) {
		json_object_set_new(player->faults, key, fault);
		control_publish_error(player->crew.control, "playlist", error);
	} else {
		json_object_del(player->faults, key);
	}
}

static void skip(struct player *player, const struct error *error)
{
	note_fault(player, player->cursor, error);
	if (++player->failures >= playlist_count(&player->list)) {
		struct error summary = *error;
		error_prefix(&summary, "no entry of the playlist can be shown");
		rest(player, &summary);
	}
	wake(player);
}

static void take_list(struct player *player, struct playlist *list)
{
	for (size_t n = playlist_count(&player->list); n > playlist_count(list); n--)
		note_fault(player, n, NULL);
	playlist_finish(&player->list);
	player->list = *list;
	*list = (struct playlist){ 0 };
	player->problem.code = ERROR_NONE;
}

static void note_unreadable(struct player *player, const struct error *error)
{
	if (!player->problem.code || strcmp(player->problem.message, error->message) != 0)
		log_warning("%s", error->message);
	player->problem = *error;
	control_publish_error(player->crew.control, "playlist", error);
}

static void on_read(void *data, const char *path, struct playlist *list, const struct error *error)
{
	struct player *player = data;
	if (!player->is_reading || strcmp(path, player->path) != 0)
		return;
	player->is_reading = false;
	player->has_read = true;
	player->cursor = 0;
	if (playlist_count(list) > 0)
		take_list(player, list);
	else
		note_unreadable(player, error);
	if (playlist_count(&player->list) == 0)
		rest(player, error);
	wake(player);
}

static void cue_next(struct player *player)
{
	size_t count = playlist_count(&player->list), at = MIN(player->cursor, count + 1);
	struct error error;
	if (count == 0 || (player->direction > 0 && at >= count && !player->has_read)) {
		player->is_reading =
			playlist_reader_start(&player->reader, player->path, NULL, &error);
		if (!player->is_reading)
			rest(player, &error);
		return;
	}
	player->has_read = false;
	if (player->direction > 0)
		player->cursor = at < count ? at + 1 : 1;
	else
		player->cursor = at > 1 ? at - 1 : count;
	struct playlist_entry *entry = playlist_entry(&player->list, player->cursor - 1);
	if (entry->fault.code) {
		skip(player, &entry->fault);
	} else if (!(player->cue = cue_create(&player->crew, entry->values))) {
		error_no_memory(&error);
		skip(player, &error);
	}
}

static void skip_cue(struct player *player)
{
	const struct playlist_entry *entry = playlist_entry(&player->list, player->cursor - 1);
	struct error error = player->cue->error;
	error_prefix(&error, "%s: line %d", player->path,
		     playlist_line(entry, player->cue->culprit));
	cue_destroy(player->cue);
	player->cue = NULL;
	skip(player, &error);
}

/* Whoever starts a playlist hears of every typo in it, not only of those on the way so far. */
static void warn_of_faults(const struct player *player, struct request *request)
{
	const char *number;
	json_t *fault;
	json_object_foreach(player->faults, number, fault)
		request_add_warning(request, json_string_value(json_object_get(fault, "message")));
	for (size_t i = player->current; i < playlist_count(&player->list); i++)
		if (playlist_entry(&player->list, i)->fault.code)
			request_add_warning(request,
					    playlist_entry(&player->list, i)->fault.message);
}

static void note_shown(struct player *player)
{
	const struct playlist_entry *entry = playlist_entry(&player->list, player->cursor - 1);
	player->current = player->cursor;
	text_copy(player->name, sizeof player->name, entry->name);
	note_fault(player, player->current, NULL);
	set_timer(player, entry->duration_usec);
	turn(player, 1);
	if (player->step_count > 0) {
		struct step step = take_step(player);
		request_add_result(step.request, "playlist", player_describe(player));
		if (step.is_start)
			warn_of_faults(player, step.request);
	}
	control_publish(player->crew.control, "playlist", player_describe(player));
	wake(player);
}

static int on_wake(sd_event_source *source UNUSED, void *data)
{
	struct player *player = data;
	const struct step *step = STAILQ_FIRST(&player->steps);
	if (!player->path[0]) {
		struct error error;
		error_set(&error, ERROR_CANCELLED, "the playlist was stopped");
		refuse_steps(player, &error);
	}
	if (!player->path[0] || player->is_reading || player->is_resting)
		return 0;
	if (step && step->direction != player->direction)
		turn(player, step->direction);
	if (!player->cue) {
		cue_next(player);
		return 0;
	}
	bool is_time = step || (player->is_due && (!player->is_paused || !player->current));
	if (player->cue->state == CUE_READY && is_time)
		cue_show(player->cue, step ? step->request : NULL);
	if (player->cue->state == CUE_SHOWN)
		note_shown(player);
	else if (player->cue->state == CUE_FAILED)
		skip_cue(player);
	return 0;
}

static void start(struct player *player, const char *path, struct playlist *list)
{
	text_copy(player->path, sizeof player->path, path);
	take_list(player, list);
	json_object_clear(player->faults);
	player->current = 0;
	player->is_reading = false;
	turn(player, 1);
	end_entry(player);
}

enum apply_result player_admit(struct player *player, const struct settings *next,
			       const bool named[SETTING_COUNT], struct request *request,
			       struct error *error)
{
	bool is_new = named[SETTING_ID_playlist] || strcmp(next->playlist, player->path) != 0;
	if (!is_new || !next->playlist[0] || !request ||
	    playlist_count(request_playlist(request)) > 0)
		return APPLY_DONE;
	return playlist_reader_start(&player->reader, next->playlist, request, error)
		       ? APPLY_LOADING
		       : APPLY_REFUSED;
}

void player_follow(struct player *player, const struct settings *next, struct request *request)
{
	struct playlist none = { 0 };
	struct playlist *list = request && next->playlist[0] ? request_playlist(request) : &none;
	bool has_list = playlist_count(list) > 0;
	if (!player->wake || (!has_list && strcmp(next->playlist, player->path) == 0))
		return;
	start(player, next->playlist, list);
	if (!next->playlist[0])
		control_publish(player->crew.control, "playlist", player_describe(player));
	struct step step = { .request = request, .direction = 1, .is_start = true };
	if (has_list && add_step(player, step, NULL))
		changes_withdraw(player->crew.changes);
}

bool player_step(struct player *player, int direction, struct request *request, struct error *error)
{
	if (!player->path[0])
		return error_set(error, ERROR_BAD_VALUE,
				 "no playlist is playing; start one with 'rampctl playlist FILE'");
	return add_step(player, (struct step){ .request = request, .direction = direction }, error);
}

bool player_init(struct player *player, sd_event *loop, struct error *error)
{
	STAILQ_INIT(&player->steps);
	player->crew.settled = wake;
	player->crew.data = player;
	player->reader = (struct playlist_reader){ .deliver = on_read, .data = player };
	if (!(player->faults = json_object()))
		return error_no_memory(error);
	if (!(player->crew.worker = worker_create(loop, "cue", error)) ||
	    !(player->reader.worker = worker_create(loop, "playlist", error)))
		return false;
	int result = sd_event_add_time(loop, &player->timer, CLOCK_MONOTONIC, 0, 10 * USEC_PER_MSEC,
				       on_timer, player);
	if (result >= 0)
		result = sd_event_add_defer(loop, &player->wake, on_wake, player);
	if (result < 0)
		return error_set_errno(error, -result, "cannot make a timer");
	start(player, store_settings(player->crew.store)->playlist, &(struct playlist){ 0 });
	return true;
}

void player_finish(struct player *player)
{
	struct error error;
	struct worker *reader = player->reader.worker;
	error_stopping(&error);
	player->path[0] = '\0';
	player->reader.worker = NULL;
	player->wake = sd_event_source_disable_unref(player->wake);
	player->timer = sd_event_source_disable_unref(player->timer);
	turn(player, 1);
	refuse_steps(player, &error);
	worker_destroy(reader);
	worker_destroy(player->crew.worker);
	playlist_finish(&player->list);
	json_decref(player->faults);
	player->faults = NULL;
}

json_t *player_describe(const struct player *player)
{
	if (!player->path[0])
		return json_pack("{ss}", "state", "stopped");
	return json_pack("{ss ss sI sI ss sb}", "state", player->is_paused ? "paused" : "playing",
			 "file", player->path, "entry", (json_int_t)player->current, "entries",
			 (json_int_t)playlist_count(&player->list), "name",
			 player->current ? player->name : "", "next_loaded",
			 player->cue && player->cue->state == CUE_READY);
}
