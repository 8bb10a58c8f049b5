/*
 * Takes a change of settings to the screen: it loads what the change names beside the drawing,
 * puts it on the stage, and answers the client once a frame with it has been shown.
 */
#pragma once

#include "control/control.h"
#include "platform/worker.h"
#include "stage/stage.h"

struct waiter;

/* Of the content in a slot. */
struct showing {
	/* Never 0, and another for each content. */
	unsigned serial;
	/* When its files began to be read, on the clock that stamps files. */
	int64_t read_nsec;
};

struct changes {
	struct stage *stage;
	struct display *display;
	struct importer *importer;
	/* One for each kind, so that a slow model holds up nothing else. */
	struct worker *loaders[CONTENT_KIND_COUNT];
	/* While a request is tried again: what has just been loaded for it. */
	const struct content_set *fresh;
	/* Requests that wait for the next frame to be drawn, and for the last to be shown. */
	struct waiter *undrawn, *unshown;
	unsigned loading;
	struct showing showings[SLOT_COUNT];
	/* For what `fresh` holds. */
	int64_t fresh_nsec;
	/* Each change is answered with this as a warning, while it has a code. May be NULL. */
	const struct error *saving_problem;
	/* Called when something was put on the stage. May be NULL. */
	void (*staged)(void *data);
	/* Called when a load that no request waits for has failed. May be NULL. */
	void (*failed)(void *data, const struct error *error);
	void *data;
};

/* The caller has set `stage`, `display`, `importer` and the hooks, and zeroed the rest. */
bool changes_init(struct changes *changes, sd_event *loop, struct error *error);
/* Cancels the loads and answers every request. */
void changes_finish(struct changes *changes);

/* See control_host.apply. */
enum apply_result changes_apply(struct changes *changes, const struct settings *next,
				const bool named[SETTING_COUNT], struct request *request,
				struct error *error);
/*
 * Brings what is on show up to date with the GPU's profile, and reads again the files of the
 * settings that `named`, which may be NULL, marks. A failure is logged, and becomes the problem
 * of the content, which stays on show.
 */
void changes_refresh(struct changes *changes, const bool named[SETTING_COUNT]);
/* Leaves it to the caller to answer the request of the change just made. */
void changes_withdraw(struct changes *changes);
void changes_frame_drawn(struct changes *changes);
void changes_frame_shown(struct changes *changes);
/* Answers those that wait for a frame, when none can come. */
void changes_release(struct changes *changes);

struct display_choice display_choice_from(const struct settings *settings);
