#include "scene/schedule.h"

#define SECONDS_PER_DAY ((time_t)MINUTES_PER_DAY * 60)
/* Hours that daylight saving skips altogether come round again a week later. */
#define HORIZON (15 * SECONDS_PER_DAY)

static struct tm wall_clock(time_t time)
{
	struct tm wall = { 0 };
	localtime_r(&time, &wall);
	return wall;
}

static int minute_of_week(const struct tm *wall)
{
	return (wall->tm_wday + 6) % 7 * MINUTES_PER_DAY + wall->tm_hour * 60 + wall->tm_min;
}

static bool is_open_at(const struct schedule *schedule, int minute)
{
	minute %= MINUTES_PER_WEEK;
	return schedule->open[minute / 8] >> minute % 8 & 1;
}

bool schedule_is_open(const struct schedule *schedule, time_t time)
{
	struct tm wall = wall_clock(time);
	return is_open_at(schedule, minute_of_week(&wall));
}

/* The first second up to `end` with another offset from UTC than `start` has, or else `end`. */
static time_t end_of_offset(time_t start, time_t end)
{
	long offset = wall_clock(start).tm_gmtoff;
	while (end - start > 1) {
		time_t middle = start + (end - start) / 2;
		if (wall_clock(middle).tm_gmtoff == offset)
			start = middle;
		else
			end = middle;
	}
	return end;
}

time_t schedule_next_change(const struct schedule *schedule, time_t time)
{
	bool is_open = schedule_is_open(schedule, time);
	for (time_t at = time; at - time < HORIZON;) {
		/* Only an edge of the hours or a move of the clocks can be a change. Look a day
		 * ahead. */
		struct tm wall = wall_clock(at);
		int minute = minute_of_week(&wall), ahead = 1;
		while (ahead < MINUTES_PER_DAY &&
		       is_open_at(schedule, minute + ahead) == is_open_at(schedule, minute))
			ahead++;
		at = end_of_offset(at, at + (time_t)ahead * 60 - MIN(wall.tm_sec, 59));
		if (schedule_is_open(schedule, at) != is_open)
			return at;
	}
	return 0;
}
