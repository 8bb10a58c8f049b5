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
	while (player->step_count > 0)
		request_fail(take_step(player).request, error);
}

/* Drops what was loaded, so that the way leads from the entry on show again. */
static void turn(struct player *player, int direction)
{
	change_destroy(player->change);
	player->change = NULL;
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
		sessions_publish_error(player->sessions, "playlist", error);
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

/* False if the file has never been read. */
static bool take_list(struct player *player)
{
	size_t old_count = playlist_count(&player->list);
	playlist_finish(&player->list);
	if (player->slot->shown)
		playlist_copy(&player->list, &player->slot->shown->playlist);
	for (size_t number = old_count; number > playlist_count(&player->list); number--)
		note_fault(player, number, NULL);
	player->has_read = true;
	player->cursor = 0;
	return playlist_count(&player->list) > 0;
}

static void load_next(struct player *player)
{
	size_t count = playlist_count(&player->list), at = MIN(player->cursor, count + 1);
	struct edit edit = { EDIT_REREAD, .named[SETTING_ID_playlist] = true };
	if (count > 0 && (player->direction < 0 || at < count || player->has_read)) {
		player->has_read = false;
		if (player->direction > 0)
			player->cursor = at < count ? at + 1 : 1;
		else
			player->cursor = at > 1 ? at - 1 : count;
		const struct playlist_entry *entry =
			playlist_entry(&player->list, player->cursor - 1);
		if (entry->fault.code) {
			skip(player, &entry->fault);
			return;
		}
		edit.kind = EDIT_ENTRY;
		edit_use_layer(&edit, entry->settings.values);
	}
	struct error error;
	if (!(player->change = change_create(player->changes, &edit, wake, player))) {
		error_no_memory(&error);
		rest(player, &error);
	}
}

/* Whoever starts a playlist hears of every typo in it, not only of those on the way so far. */
static void warn_of_faults(const struct player *player, struct request *request)
{
	const char *number;
	json_t *fault;
	json_object_foreach(player->faults, number, fault)
		request_warn(request, json_string_value(json_object_get(fault, "message")));
	for (size_t i = player->current; i < playlist_count(&player->list); i++)
		if (playlist_entry(&player->list, i)->fault.code)
			request_warn(request, playlist_entry(&player->list, i)->fault.message);
}

static void note_shown(struct player *player)
{
	const struct playlist_entry *entry = playlist_entry(&player->list, player->cursor - 1);
	player->current = player->cursor;
	text_copy(player->name, sizeof player->name, entry->name);
	note_fault(player, player->current, NULL);
	set_timer(player, entry->duration_usec);
	if (player->step_count > 0) {
		struct request *request = take_step(player).request;
		/* Only the command that started the playlist has a result by now. */
		if (request->result)
			warn_of_faults(player, request);
		request_warn(request, player->change->warnings.data);
		request_add_result(request, "playlist", player_describe(player));
		frame_replies_add(player->replies, request);
	}
	turn(player, 1);
	sessions_publish(player->sessions, "playlist", player_describe(player));
}

static void end_change(struct player *player)
{
	struct change *change = player->change;
	if (change->edit.kind == EDIT_ENTRY && change->state == CHANGE_DONE) {
		note_shown(player);
		return;
	}
	struct error error = change->error;
	bool was_entry = change->edit.kind == EDIT_ENTRY;
	if (was_entry)
		error_prefix(&error, "%s: line %d", player->path,
			     playlist_line(playlist_entry(&player->list, player->cursor - 1),
					   change->culprit));
	change_destroy(change);
	player->change = NULL;
	if (was_entry)
		skip(player, &error);
	else if (!take_list(player))
		rest(player, error.code ? &error : &player->slot->problem);
}

static int on_wake(sd_event_source *source UNUSED, void *data)
{
	struct player *player = data;
	const struct step *step = STAILQ_FIRST(&player->steps);
	if (!player->path[0] || player->is_resting)
		return 0;
	if (step && step->direction != player->direction)
		turn(player, step->direction);
	if (!player->change)
		load_next(player);
	struct change *change = player->change;
	if (!change)
		return 0;
	bool is_time = step || change->edit.kind == EDIT_REREAD ||
		       (player->is_due && (!player->is_paused || !player->current));
	if (change->state == CHANGE_READY && is_time)
		change_commit(change);
	if (change->state >= CHANGE_DONE) {
		end_change(player);
		wake(player);
	}
	return 0;
}

static void start(struct player *player, const char *path)
{
	text_copy(player->path, sizeof player->path, path);
	player->current = 0;
	turn(player, 1);
	take_list(player);
	json_object_clear(player->faults);
	end_entry(player);
}

bool player_follow(struct player *player, const char *path, const struct change *change)
{
	const struct edit *edit = &change->edit;
	bool is_named = path[0] && (edit->kind == EDIT_SET || edit->kind == EDIT_OVERRIDE) &&
			edit->named[SETTING_ID_playlist];
	if (!player->wake || (!is_named && strcmp(path, player->path) == 0))
		return false;
	start(player, path);
	if (path[0])
		return change->request &&
		       add_step(player, (struct step){ change->request, .direction = 1 }, NULL);
	struct error error;
	error_set(&error, ERROR_CANCELLED, "the playlist was stopped");
	refuse_steps(player, &error);
	sessions_publish(player->sessions, "playlist", player_describe(player));
	return false;
}

bool player_step(struct player *player, int direction, struct request *request, struct error *error)
{
	if (!player->path[0])
		return error_set(error, ERROR_BAD_VALUE,
				 "no playlist is playing; start one with 'rampctl playlist FILE'");
	return add_step(player, (struct step){ .request = request, .direction = direction }, error);
}

bool player_init(struct player *player, sd_event *loop, const char *path, struct error *error)
{
	STAILQ_INIT(&player->steps);
	if (!(player->faults = json_object()))
		return error_no_memory(error);
	int result = sd_event_add_time(loop, &player->timer, CLOCK_MONOTONIC, 0, 10 * USEC_PER_MSEC,
				       on_timer, player);
	if (result >= 0)
		result = sd_event_add_defer(loop, &player->wake, on_wake, player);
	if (result < 0)
		return error_set_errno(error, -result, "cannot make a timer");
	start(player, path);
	return true;
}

void player_finish(struct player *player)
{
	struct error error;
	error_stopping(&error);
	player->wake = sd_event_source_disable_unref(player->wake);
	player->timer = sd_event_source_disable_unref(player->timer);
	turn(player, 1);
	refuse_steps(player, &error);
	playlist_finish(&player->list);
	json_decref(player->faults);
	player->faults = NULL;
}

json_t *player_describe(const struct player *player)
{
	const struct change *change = player->change;
	if (!player->path[0])
		return json_pack("{ss}", "state", "stopped");
	return json_pack("{ss ss sI sI ss sb}", "state", player->is_paused ? "paused" : "playing",
			 "file", player->path, "entry", (json_int_t)player->current, "entries",
			 (json_int_t)playlist_count(&player->list), "name",
			 player->current ? player->name : "", "next_loaded",
			 change && change->edit.kind == EDIT_ENTRY &&
				 change->state == CHANGE_READY);
}
