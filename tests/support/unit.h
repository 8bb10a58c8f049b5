/* cmocka with the headers that it needs, and a seeded generator for property tests. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/macros.h"

#define assert_contains(text, part)                                                                \
	do {                                                                                       \
		if (!strstr(text, part))                                                           \
			fail_msg("\"%s\" does not contain \"%s\"", text, part);                    \
	} while (0)

/* SplitMix64: the same sequence on every CPU. */
static inline uint32_t random_next(uint64_t *seed)
{
	uint64_t mixed = *seed += UINT64_C(0x9e3779b97f4a7c15);
	mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
	mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
	return (uint32_t)((mixed ^ mixed >> 31) >> 32);
}

static inline uint32_t random_below(uint64_t *seed, uint32_t limit)
{
	return random_next(seed) % limit;
}

static inline float random_between(uint64_t *seed, float low, float high)
{
	return low + (high - low) * (float)(random_next(seed) >> 8) / (float)(1 << 24);
}
