#include "control/store/saver.h"

#include "base/clock.h"
#include "base/log.h"

/* Counted from the first unsaved change, so a stream of changes cannot put the write off. */
#define DELAY_USEC (1200 * USEC_PER_MSEC)
#define RETRY_USEC (60 * USEC_PER_SEC)

static void schedule(struct saver *saver, uint64_t delay_usec)
{
	uint64_t due = clock_now_usec() + delay_usec, already;
	if (sd_event_source_get_enabled(saver->timer, NULL) > 0 &&
	    sd_event_source_get_time(saver->timer, &already) >= 0 && already < due)
		return;
	sd_event_source_set_time(saver->timer, due);
	sd_event_source_set_enabled(saver->timer, SD_EVENT_ONESHOT);
}

static void take_snapshot(struct saver *saver)
{
	saver->dirty = false;
	saver->writing = true;
	saver->outcome.code = ERROR_NONE;
	if (saver->leaves_file_alone)
		error_set(&saver->outcome, ERROR_CRASH_LOOP, "%s could not be moved aside",
			  saver->path);
	else if (!saved_format(saver->store, &saver->text))
		error_no_memory(&saver->outcome);
}

static void write_file(struct job *job)
{
	struct saver *saver = (struct saver *)job;
	char folder[PATH_MAX];
	path_folder(folder, saver->path);
	if (!saver->outcome.code && file_make_folders(folder, &saver->outcome))
		file_write_atomic(saver->path, saver->text.data, saver->text.size, &saver->outcome);
}

static void finish_write(struct job *job, const struct error *timeout UNUSED)
{
	struct saver *saver = (struct saver *)job;
	buffer_finish(&saver->text);
	saver->writing = false;
	if (saver->outcome.code) {
		error_set(&saver->outcome, saver->outcome.code,
			  "settings are not saved: %s; check the disk and its permissions",
			  saver->outcome.message);
		if (!saver->problem.code)
			log_warning("%s", saver->outcome.message);
		saver->failed(saver->data, &saver->outcome);
		schedule(saver, RETRY_USEC);
	}
	saver->problem = saver->outcome;
	saver->dirty |= saver->problem.code != ERROR_NONE;
	saver->writes += !saver->problem.code;
}

static int on_timer(sd_event_source *source UNUSED, uint64_t usec UNUSED, void *data)
{
	struct saver *saver = data;
	if (saver->writing) {
		schedule(saver, DELAY_USEC / 4);
	} else if (saver->dirty) {
		take_snapshot(saver);
		pool_submit(saver->pool, &saver->job);
	}
	return 0;
}

bool saver_init(struct saver *saver, sd_event *loop, struct pool *pool, struct store *store,
		const char *state_dir, struct error *error)
{
	saver->job = (struct job){ .run = write_file, .done = finish_write };
	saver->pool = pool;
	saver->store = store;
	if (!path_format(saver->path, error, "%s/" SAVED_FILE, state_dir))
		return false;
	int result = sd_event_add_time(loop, &saver->timer, CLOCK_MONOTONIC, 0, 50 * USEC_PER_MSEC,
				       on_timer, saver);
	if (result < 0)
		return error_set_errno(error, -result, "cannot make a timer");
	sd_event_source_set_enabled(saver->timer, SD_EVENT_OFF);
	if (!saver->leaves_file_alone && saved_load(store, saver->path))
		saver_note_change(saver);
	return true;
}

void saver_finish(struct saver *saver)
{
	if (saver->writing) {
		job_withdraw(&saver->job);
		buffer_finish(&saver->text);
	}
	if (saver->dirty || saver->writing) {
		take_snapshot(saver);
		write_file(&saver->job);
		finish_write(&saver->job, NULL);
	}
	sd_event_source_disable_unref(saver->timer);
}

void saver_note_change(struct saver *saver)
{
	saver->dirty = true;
	schedule(saver, DELAY_USEC);
}
