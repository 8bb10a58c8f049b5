/*
 * Decides when a frame starts: when one is wanted, none is in flight, and starting would not
 * outrun the refresh rate. Its timer is off at all other times.
 */
#pragma once

#include "platform/display/display.h"

enum pacer_clock {
	/* Only the timer sets the pace. */
	PACER_TIMER,
	/* Page flips set the pace, and the timer holds back those that do not wait for a refresh.
	 */
	PACER_FLIPS,
};

/* `time_usec` is when the frame is expected on the screen. */
typedef void pacer_draw_fn(void *data, uint64_t time_usec);

struct pacer {
	sd_event_source *timer;
	pacer_draw_fn *draw;
	void *data;
	enum pacer_clock clock;
	bool wanted, held;
	uint64_t period_usec;
	/* No frame starts before this. */
	uint64_t earliest_usec;
	/* When the next frame starts, and when the last one was expected on the screen. */
	uint64_t start_usec, expected_usec;
};

/* It starts stopped. */
bool pacer_init(struct pacer *pacer, sd_event *loop, enum pacer_clock clock, pacer_draw_fn *draw,
		void *data, struct error *error);
void pacer_finish(struct pacer *pacer);

/* Forgets any frame in flight, and asks for a new one. */
void pacer_start(struct pacer *pacer, unsigned refresh_millihertz);
void pacer_stop(struct pacer *pacer);
void pacer_request(struct pacer *pacer);
/* Calls `draw` before it returns, whatever the pace. */
void pacer_draw_now(struct pacer *pacer);
/* Ends the frame in flight. */
struct display_feedback pacer_shown(struct pacer *pacer, uint64_t time_usec);
