#include "base/clock.h"

uint64_t clock_now_usec(void)
{
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * USEC_PER_SEC + (uint64_t)now.tv_nsec / 1000;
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
