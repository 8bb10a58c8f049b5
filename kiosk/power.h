/* Switches the screen by the settings power and schedule. It sleeps until the answer can change. */
#pragma once

#include "scene/schedule.h"
#include "stage/change.h"

struct power {
	struct display *display;
	struct change_queue *changes;
	const struct store *store;
	/* A timerfd of its own, as only that reports a jump of the clock. */
	sd_event_source *clock, *zone;
	enum power_mode mode;
	struct schedule schedule;
	bool has_schedule;
	bool is_on, is_open, clock_is_set;
	/* Of the schedule, or 0. */
	time_t next_change;
};

/* The caller has set `display`, `changes` and `store`, and zeroed the rest. */
bool power_init(struct power *power, sd_event *loop, struct error *error);
/* Takes a zeroed one too. */
void power_finish(struct power *power);
void power_follow(struct power *power, const struct settings *settings);
/* A new object. */
json_t *power_describe(const struct power *power);
/* False, with the remedy, while a schedule cannot be followed. */
bool power_is_sound(const struct power *power, struct error *problem);
