/*
 * Feeds systemd's watchdog from the loop, unless the display is failing. So the service restarts if
 * the loop hangs or recovery gets nowhere, and never for want of frames to draw.
 */
#pragma once

#include "platform/display/display.h"

struct watchdog {
	const struct display *display;
	sd_event_source *timer;
	uint64_t interval_usec;
	bool is_starved;
};

/* Does nothing unless the service manager asks to be fed. */
bool watchdog_init(struct watchdog *watchdog, sd_event *loop, const struct display *display,
		   struct error *error);
void watchdog_finish(struct watchdog *watchdog);
