/* A clock that jumps to whatever is due next. */
#include <sys/timerfd.h>
#include <time.h>

#include "base/clock.h"
#include "tests/fake-drm/model.h"

#define MAX_TURNS_AT_ONE_TIME 10000

static sd_event *loop;
static uint64_t now_usec, timer_usec;

int clock_gettime(UNUSED clockid_t clock, struct timespec *time)
{
	time->tv_sec = (time_t)(now_usec / USEC_PER_SEC);
	time->tv_nsec = (long)(now_usec % USEC_PER_SEC * 1000);
	return 0;
}

/* sd-event compares its timers with the clock on each turn, so the timerfd need never fire. */
int timerfd_settime(UNUSED int fd, UNUSED int flags, const struct itimerspec *value,
		    UNUSED struct itimerspec *old)
{
	timer_usec = (uint64_t)value->it_value.tv_sec * USEC_PER_SEC +
		     (uint64_t)value->it_value.tv_nsec / 1000;
	return 0;
}

sd_event *fake_init(const struct fake_board *board)
{
	now_usec = 1000 * USEC_PER_SEC;
	timer_usec = 0;
	fake_board_init(board);
	if (sd_event_new(&loop) < 0)
		abort();
	return loop;
}

void fake_finish(void)
{
	fake_board_finish();
	loop = sd_event_unref(loop);
}

int fake_loop_attach(sd_event *event)
{
	return event == loop ? 0 : fake_reject(EINVAL, "not the fake's loop");
}

void fake_loop_detach(void)
{
}

void fake_run(uint64_t usec)
{
	uint64_t end = now_usec + usec;
	for (unsigned turns = 0; turns < MAX_TURNS_AT_ONE_TIME; turns++) {
		uint64_t next = fake_complete_due_flips();
		if (sd_event_run(loop, 0) > 0) {
			fake_counts.wakeups++;
			continue;
		}
		if (now_usec >= end)
			return;
		if (timer_usec > now_usec)
			next = MIN(next, timer_usec);
		now_usec = MIN(next, end);
		turns = 0;
	}
	fake_reject(ELOOP, "the loop spins");
}
