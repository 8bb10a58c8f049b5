#include "platform/display/pacer.h"

#include <time.h>

#include "base/clock.h"

/* sd-event takes 0 to mean a quarter of a second. */
#define TIMER_ACCURACY_USEC 1

static void begin_frame(struct pacer *pacer, uint64_t expected_usec)
{
	pacer->wanted = false;
	pacer->held = true;
	pacer->expected_usec = MAX(pacer->expected_usec, expected_usec);
	pacer->draw(pacer->data, pacer->expected_usec);
}

static int on_timer(UNUSED sd_event_source *source, UNUSED uint64_t usec, void *data)
{
	struct pacer *pacer = data;
	uint64_t now = clock_now_usec();
	/* After a stall, go on from now rather than catch up. */
	if (now > pacer->start_usec + pacer->period_usec)
		pacer->start_usec = now;
	/*
	 * Real flips must never wait for the timer, or frames would start late in their refresh. So
	 * they get one period of slack, and a limit just above the rate that the mode claims.
	 */
	uint64_t period = pacer->period_usec;
	if (pacer->clock == PACER_TIMER)
		pacer->earliest_usec = pacer->start_usec + period;
	else
		pacer->earliest_usec =
			MAX(pacer->earliest_usec + period, pacer->start_usec) - period / 256;
	begin_frame(pacer, pacer->start_usec + period);
	return 0;
}

static void schedule(struct pacer *pacer, uint64_t ready_usec)
{
	pacer->start_usec = MAX(pacer->earliest_usec, ready_usec);
	sd_event_source_set_time(pacer->timer, pacer->start_usec);
	sd_event_source_set_enabled(pacer->timer, SD_EVENT_ONESHOT);
}

bool pacer_init(struct pacer *pacer, sd_event *loop, enum pacer_clock clock, pacer_draw_fn *draw,
		void *data, struct error *error)
{
	*pacer = (struct pacer){ .draw = draw, .data = data, .clock = clock };
	int result = sd_event_add_time(loop, &pacer->timer, CLOCK_MONOTONIC, 0, TIMER_ACCURACY_USEC,
				       on_timer, pacer);
	if (result < 0)
		return error_set_errno(error, -result, "cannot make the frame timer");
	pacer_stop(pacer);
	return true;
}

void pacer_finish(struct pacer *pacer)
{
	pacer->timer = sd_event_source_disable_unref(pacer->timer);
}

void pacer_start(struct pacer *pacer, unsigned refresh_millihertz)
{
	pacer->period_usec = 1000 * USEC_PER_SEC / refresh_millihertz;
	pacer->held = false;
	pacer->wanted = true;
	schedule(pacer, clock_now_usec());
}

void pacer_stop(struct pacer *pacer)
{
	pacer->held = true;
	if (pacer->timer)
		sd_event_source_set_enabled(pacer->timer, SD_EVENT_OFF);
}

void pacer_request(struct pacer *pacer)
{
	if (!pacer->wanted && !pacer->held)
		schedule(pacer, clock_now_usec());
	pacer->wanted = true;
}

void pacer_draw_now(struct pacer *pacer)
{
	pacer_stop(pacer);
	begin_frame(pacer, clock_now_usec());
}

struct display_feedback pacer_shown(struct pacer *pacer, uint64_t time_usec)
{
	uint64_t late = time_usec - MIN(time_usec, pacer->expected_usec);
	pacer->held = false;
	if (pacer->wanted)
		schedule(pacer, time_usec);
	return (struct display_feedback){
		.time_usec = time_usec,
		.missed = (unsigned)((late + pacer->period_usec / 2) / pacer->period_usec),
	};
}
