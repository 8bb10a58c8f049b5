/*
 * Finds the largest scale that holds the frame rate, from the times between frames alone. Those
 * come in whole refreshes, so neither the room to spare nor the gain from one step can be seen:
 * the governor has to try, and each try that fails makes it wait four times as long for the next.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define GOVERNOR_LEVELS 5
#define GOVERNOR_WINDOW 32

enum governor_state {
	GOVERNOR_HOLDING,
	/* Going down a level at a time, from `origin`. */
	GOVERNOR_SEARCHING,
	/* Trying the level above `origin`. */
	GOVERNOR_PROBING,
};

/* Zeroed, it is at full size. A cost is the time between frames, in refreshes. */
struct governor {
	enum governor_state state;
	/* Level 0 is the largest. */
	int level, origin;
	float window[GOVERNOR_WINDOW];
	unsigned frames, slow_windows;
	uint64_t window_usec, held_usec;
	/* The latest at each level. */
	float costs[GOVERNOR_LEVELS];
	/* The cost that the last search could not better. */
	float tolerated;
	/* How often each level has proved too slow, and how often shrinking has not helped. */
	unsigned failures[GOVERNOR_LEVELS], vain_searches;
};

/* Takes the time between two frames of a moving picture, and the screen's refresh period. */
void governor_add_frame(struct governor *governor, uint64_t interval_usec, uint64_t period_usec);
float governor_scale(const struct governor *governor);
