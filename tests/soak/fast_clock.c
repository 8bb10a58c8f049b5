/*
 * Preloaded into a headless rampd: each frame moves the event loop's clock on by one refresh, so
 * the next is due at once. Fades, saves and retries take as many frames as ever. Time limits keep
 * the true time, as they are on other threads or on the coarse clock. preloads.py knows the layout.
 */
#include <GLES2/gl2.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/timerfd.h>
#include <time.h>

#include "base/macros.h"
#include "tests/support/preload.h"

#define NSEC_PER_SEC INT64_C(1000000000)
#define REFRESH_NSEC (NSEC_PER_SEC / 60)

static struct {
	/* Set by the test, but not during imports, which such frames would starve. */
	atomic_uint fast;
} * shared;

static _Thread_local int64_t ahead_nsec;
static bool is_monotonic[1024];

/* Never zero, which would disarm a timer. */
static struct timespec shifted(struct timespec time, int64_t by_nsec)
{
	int64_t nsec = MAX(time.tv_sec * NSEC_PER_SEC + time.tv_nsec + by_nsec, 1);
	return (struct timespec){ (time_t)(nsec / NSEC_PER_SEC), (long)(nsec % NSEC_PER_SEC) };
}

__attribute__((constructor)) static void start(void)
{
	shared = preload_share("RAMPD_FAST_CLOCK", sizeof *shared);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
int clock_gettime(clockid_t clock, struct timespec *time)
{
	int result = NEXT(clock_gettime)(clock, time);
	if (result == 0 && clock == CLOCK_MONOTONIC)
		*time = shifted(*time, ahead_nsec);
	return result;
}

int timerfd_create(clockid_t clock, int flags)
{
	int fd = NEXT(timerfd_create)(clock, flags);
	if ((size_t)fd < LENGTH(is_monotonic))
		is_monotonic[fd] = clock == CLOCK_MONOTONIC;
	return fd;
}

int timerfd_settime(int fd, int flags, const struct itimerspec *wanted, struct itimerspec *old)
{
	struct itimerspec real = *wanted;
	if ((size_t)fd < LENGTH(is_monotonic) && is_monotonic[fd] && flags & TFD_TIMER_ABSTIME &&
	    real.it_value.tv_sec > 0)
		real.it_value = shifted(real.it_value, -ahead_nsec);
	return NEXT(timerfd_settime)(fd, flags, &real, old);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* The headless display ends each frame so. */
void glFinish(void)
{
	NEXT(glFinish)();
	if (shared->fast)
		ahead_nsec += REFRESH_NSEC;
}
