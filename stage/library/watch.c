#include "stage/library/watch.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "stage/library/watch_survey.h"

/* A survey waits for this much quiet, but no longer than the second in all. */
#define QUIET_USEC (200 * USEC_PER_MSEC)
#define LONGEST_WAIT_USEC (3 * USEC_PER_SEC)
#define RAMPS_PER_SURVEY 8

struct watch {
	struct job job;
	struct watch_parts parts;
	struct worker *worker;
	sd_event_source *events, *timer;
	/* When the timer was set, or 0. */
	uint64_t waiting_since;
	/* The worker's while `surveying`. */
	struct survey survey;
	bool surveying, wanted_again, more_ramps, stopping;
	/* Of the content in the survey, and in the one before. */
	struct showing showings[SLOT_COUNT];
	unsigned known_serials[SLOT_COUNT];
	struct finding known[SLOT_COUNT];
};

static void start_survey(struct watch *watch)
{
	watch->wanted_again = watch->surveying;
	if (watch->surveying || watch->stopping)
		return;
	watch->surveying = true;
	watch->survey.content = watch->parts.changes->stage->content;
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++)
		watch->survey.content.slots[slot]->references++;
	memcpy(watch->showings, watch->parts.changes->showings, sizeof watch->showings);
	text_copy(watch->survey.look, SETTING_TEXT_SIZE, store_settings(watch->parts.store)->look);
	worker_submit(watch->worker, &watch->job);
}

static void run_survey(struct job *job)
{
	struct watch *watch = (struct watch *)job;
	survey_run(&watch->survey);
	watch->more_ramps = listing_update(watch->parts.listing, RAMPS_PER_SURVEY);
}

static bool has_changed(const struct watch *watch, enum content_slot slot)
{
	const struct finding *now = &watch->survey.findings[slot], *before = &watch->known[slot];
	/* Content that is new has nothing to be compared with but the time that it was read. */
	const struct content *content = watch->survey.content.slots[slot];
	bool is_broken = content->problem.code;
	if (watch->showings[slot].serial != watch->known_serials[slot])
		return now->changed_nsec > watch->showings[slot].read_nsec ||
		       (!is_broken && now->is_elsewhere);
	return now->files != before->files || (is_broken && now->neighbors != before->neighbors);
}

static void act_on_slot(struct watch *watch, enum content_slot slot)
{
	struct changes *changes = watch->parts.changes;
	bool changed = has_changed(watch, slot);
	watch->known[slot] = watch->survey.findings[slot];
	watch->known_serials[slot] = watch->showings[slot].serial;
	if (!changed || changes->showings[slot].serial != watch->showings[slot].serial)
		return;
	/* One at a time, so that a broken file holds up no other. */
	bool named[SETTING_COUNT] = { false };
	named[watch->survey.content.slots[slot]->recipe.setting] = true;
	changes_refresh(changes, named);
}

static void finish_survey(struct job *job, bool ran)
{
	struct watch *watch = (struct watch *)job;
	struct survey *survey = &watch->survey;
	if (ran && !watch->stopping) {
		for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++)
			act_on_slot(watch, slot);
		if (survey->look_values)
			control_renew_look(watch->parts.control, survey->look, survey->look_values);
		else if (survey->look_fault.code)
			control_note_look_fault(watch->parts.control, survey->look,
						&survey->look_fault);
	}
	json_decref(survey->look_values);
	survey->look_values = NULL;
	content_set_finish(&survey->content);
	watch->surveying = false;
	if (watch->wanted_again || watch->more_ramps)
		start_survey(watch);
}

static void wait_for_quiet(struct watch *watch)
{
	uint64_t now = clock_now_usec();
	if (!watch->waiting_since)
		watch->waiting_since = now;
	sd_event_source_set_time(watch->timer,
				 MIN(now + QUIET_USEC, watch->waiting_since + LONGEST_WAIT_USEC));
	sd_event_source_set_enabled(watch->timer, SD_EVENT_ONESHOT);
}

static int on_timer(sd_event_source *source UNUSED, uint64_t usec UNUSED, void *data)
{
	struct watch *watch = data;
	watch->waiting_since = 0;
	start_survey(watch);
	return 0;
}

/* A write alone starts no survey, as the file is not yet whole; it only puts one off. */
static int on_events(sd_event_source *source UNUSED, int fd, uint32_t events UNUSED, void *data)
{
	struct watch *watch = data;
	char bytes[4 * KIB];
	ssize_t size = read(fd, bytes, sizeof bytes);
	struct inotify_event event;
	bool counts = watch->waiting_since;
	for (ssize_t at = 0; at < size; at += (ssize_t)(sizeof event + event.len)) {
		memcpy(&event, bytes + at, sizeof event);
		counts |= (event.mask & ~(uint32_t)(IN_MODIFY | IN_IGNORED)) != 0;
	}
	if (counts)
		wait_for_quiet(watch);
	return 0;
}

void watch_notice(struct watch *watch)
{
	bool same =
		strcmp(watch->survey.look, watch->parts.changes->stage->scene.settings.look) == 0;
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++)
		same &= watch->showings[slot].serial == watch->parts.changes->showings[slot].serial;
	if (!same && !watch->waiting_since)
		wait_for_quiet(watch);
}

static bool listen_to(struct watch *watch, sd_event *loop, struct error *error)
{
	int result = sd_event_add_time(loop, &watch->timer, CLOCK_MONOTONIC, 0, 20 * USEC_PER_MSEC,
				       on_timer, watch);
	/* Not sd_event_add_inotify, which would look each folder up on the loop's thread. */
	watch->survey.inotify = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (watch->survey.inotify < 0)
		log_warning("changed files will not be picked up: %s; raise the sysctl "
			    "fs.inotify.max_user_instances",
			    strerror(errno));
	else if (result >= 0)
		result = sd_event_add_io(loop, &watch->events, watch->survey.inotify, EPOLLIN,
					 on_events, watch);
	return result >= 0 || error_set_errno(error, -result, "cannot watch files");
}

struct watch *watch_create(sd_event *loop, const struct watch_parts *parts, struct error *error)
{
	struct watch *watch = calloc(1, sizeof *watch);
	if (!watch) {
		error_no_memory(error);
		return NULL;
	}
	watch->job = (struct job){ .run = run_survey, .done = finish_survey };
	watch->parts = *parts;
	watch->survey.root = store_library(parts->store);
	if (listen_to(watch, loop, error) && (watch->worker = worker_create(loop, "watch", error)))
		return watch;
	watch_destroy(watch);
	return NULL;
}

void watch_destroy(struct watch *watch)
{
	if (!watch)
		return;
	watch->stopping = true;
	worker_destroy(watch->worker);
	sd_event_source_disable_unref(watch->events);
	sd_event_source_disable_unref(watch->timer);
	if (watch->survey.inotify >= 0)
		close(watch->survey.inotify);
	buffer_finish(&watch->survey.watched);
	free(watch);
}
