#include "base/clock.h"

static uint64_t read_usec(clockid_t clock)
{
	struct timespec now;
	clock_gettime(clock, &now);
	return (uint64_t)now.tv_sec * USEC_PER_SEC + (uint64_t)now.tv_nsec / 1000;
}

uint64_t clock_now_usec(void)
{
	return read_usec(CLOCK_MONOTONIC);
}

uint64_t clock_coarse_usec(void)
{
	return read_usec(CLOCK_MONOTONIC_COARSE);
}

int64_t clock_timespec_nsec(struct timespec time)
{
	return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

int64_t clock_files_nsec(void)
{
	struct timespec now;
	clock_gettime(CLOCK_REALTIME, &now);
	return clock_timespec_nsec(now);
}
