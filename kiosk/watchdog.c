#include "kiosk/watchdog.h"

#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/log.h"

/* A passing fault may cost a feed or two. */
#define FEEDS_PER_TIMEOUT 4

static int on_timer(sd_event_source *source, UNUSED uint64_t usec, void *data)
{
	struct watchdog *watchdog = data;
	bool is_failing = display_is_failing(watchdog->display);
	if (!is_failing)
		sd_notify(0, "WATCHDOG=1");
	else if (!watchdog->is_starved)
		log_warning("the display is failing; the service restarts unless it recovers");
	watchdog->is_starved = is_failing;
	sd_event_source_set_time_relative(source, watchdog->interval_usec);
	return sd_event_source_set_enabled(source, SD_EVENT_ONESHOT);
}

bool watchdog_init(struct watchdog *watchdog, sd_event *loop, const struct display *display,
		   struct error *error)
{
	uint64_t timeout_usec = 0;
	*watchdog = (struct watchdog){ .display = display };
	if (sd_watchdog_enabled(0, &timeout_usec) <= 0)
		return true;
	watchdog->interval_usec = timeout_usec / FEEDS_PER_TIMEOUT;
	int result = sd_event_add_time(loop, &watchdog->timer, CLOCK_MONOTONIC, 0, USEC_PER_MSEC,
				       on_timer, watchdog);
	/* A loop that is only busy is not hung. */
	if (result >= 0)
		result = sd_event_source_set_priority(watchdog->timer, SD_EVENT_PRIORITY_IMPORTANT);
	return result >= 0 || error_set_errno(error, -result, "cannot make the watchdog's timer");
}

void watchdog_finish(struct watchdog *watchdog)
{
	watchdog->timer = sd_event_source_disable_unref(watchdog->timer);
}
