/* Time is an integer count of microseconds everywhere, as in sd-event. */
#pragma once

#include <stdint.h>
#include <time.h>

#define USEC_PER_MSEC UINT64_C(1000)
#define USEC_PER_SEC UINT64_C(1000000)

/* CLOCK_MONOTONIC. */
uint64_t clock_now_usec(void);
/* CLOCK_MONOTONIC_COARSE, which is cheaper, and will do for time limits. */
uint64_t clock_coarse_usec(void);
/* The clock that stamps files. */
int64_t clock_files_nsec(void);
int64_t clock_timespec_nsec(struct timespec time);
