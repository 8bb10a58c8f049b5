/* Counts frames and keeps the timings of the latest, with no allocation. */
#pragma once

#include "platform/display/display.h"

#define FRAME_STATS_WINDOW 512

/* The latest values. Zeroed, it is empty. */
struct samples {
	uint32_t usec[FRAME_STATS_WINDOW];
	uint64_t count;
};

/* Zeroed, it is ready. */
struct frame_stats {
	uint64_t shown, missed;
	/* Between frames while the picture moves, and spent issuing each frame's GL calls. */
	struct samples interval, cpu;
	/* Zero while the picture is still. */
	uint64_t last_shown_usec;
};

void samples_add(struct samples *samples, uint64_t usec);
/* The nearest rank, in milliseconds; zero if there are no samples. */
double samples_percentile(const struct samples *samples, unsigned percent);

/* `moving` tells whether another frame follows at once. */
void frame_stats_shown(struct frame_stats *stats, const struct display_feedback *feedback,
		       bool moving);
/* Over about the last second; zero while the picture is still. */
double frame_stats_rate(const struct frame_stats *stats);
