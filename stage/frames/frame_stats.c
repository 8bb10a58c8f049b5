#include "stage/frames/frame_stats.h"

#include <stdlib.h>

#include "base/clock.h"

void samples_add(struct samples *samples, uint64_t usec)
{
	samples->usec[samples->count++ % FRAME_STATS_WINDOW] = (uint32_t)MIN(usec, UINT32_MAX);
}

static int compare(const void *a, const void *b)
{
	uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
	return (left > right) - (left < right);
}

double samples_percentile(const struct samples *samples, unsigned percent)
{
	size_t count = (size_t)MIN(samples->count, FRAME_STATS_WINDOW);
	if (count == 0)
		return 0;
	struct samples sorted = *samples;
	qsort(sorted.usec, count, sizeof sorted.usec[0], compare);
	size_t rank = MAX((count * percent + 99) / 100, 1);
	return sorted.usec[rank - 1] / 1000.0;
}

void frame_stats_shown(struct frame_stats *stats, const struct display_feedback *feedback,
		       bool moving)
{
	stats->shown++;
	stats->missed += feedback->missed;
	if (stats->last_shown_usec && feedback->time_usec > stats->last_shown_usec)
		samples_add(&stats->interval, feedback->time_usec - stats->last_shown_usec);
	stats->last_shown_usec = moving ? feedback->time_usec : 0;
}

double frame_stats_rate(const struct frame_stats *stats)
{
	const struct samples *interval = &stats->interval;
	uint64_t frames = 0, usec = 0;
	while (frames < MIN(interval->count, FRAME_STATS_WINDOW) && usec < USEC_PER_SEC)
		usec += interval->usec[(interval->count - ++frames) % FRAME_STATS_WINDOW];
	return stats->last_shown_usec && usec ? (double)frames * USEC_PER_SEC / (double)usec : 0;
}
