#include "kiosk/power.h"

#include <errno.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/log.h"

/* 2025-01-01. A board with no RTC starts in 1970, or on the day that its systemd was built. */
#define EARLIEST_REAL_TIME 1735689600
/* An update of the zone's rules is announced by nothing. */
#define LONGEST_SLEEP_SECONDS 3600

static void read_clock(struct power *power)
{
	/* Not time(), which may lag behind the timer that has just expired. */
	struct timespec now;
	clock_gettime(CLOCK_REALTIME, &now);
	tzset();
	power->clock_is_set = now.tv_sec >= EARLIEST_REAL_TIME;
	bool follows = power->has_schedule && power->clock_is_set;
	power->is_open = !follows || schedule_is_open(&power->schedule, now.tv_sec);
	power->next_change = follows ? schedule_next_change(&power->schedule, now.tv_sec) : 0;

	struct itimerspec alarm = { 0 };
	if (power->has_schedule)
		alarm.it_value.tv_sec = now.tv_sec + LONGEST_SLEEP_SECONDS;
	if (power->next_change)
		alarm.it_value.tv_sec = MIN(alarm.it_value.tv_sec, power->next_change);
	timerfd_settime(sd_event_source_get_io_fd(power->clock),
			TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &alarm, NULL);
}

static void switch_screen(struct power *power)
{
	bool is_on = power->mode == POWER_AUTO ? power->is_open : power->mode == POWER_ON;
	if (is_on == power->is_on)
		return;
	power->is_on = is_on;
	display_set_power(power->display, is_on);
}

static bool was_set_by_hand(const struct power *power)
{
	enum layer source = store_source(power->store, SETTING_ID_power);
	return power->mode != POWER_AUTO && (source == LAYER_SAVED || source == LAYER_SOCKET ||
					     source == LAYER_SET_DURING_ENTRY);
}

/* A forgotten `power off` must not keep a shop dark, so it ends with the schedule's next change. */
static void follow_clock(struct power *power)
{
	bool was_open = power->is_open, was_set = power->clock_is_set;
	read_clock(power);
	switch_screen(power);
	if (was_set && power->clock_is_set && was_open != power->is_open && was_set_by_hand(power))
		change_queue_submit(power->changes,
				    &(struct edit){ EDIT_RESET, .named[SETTING_ID_power] = true },
				    NULL);
}

static int on_clock(sd_event_source *source UNUSED, int fd, uint32_t events UNUSED, void *data)
{
	uint64_t expirations;
	if (read(fd, &expirations, sizeof expirations) >= 0 || errno == ECANCELED)
		follow_clock(data);
	return 0;
}

static int on_etc(sd_event_source *source UNUSED, const struct inotify_event *event, void *data)
{
	if (event->len == 0 || strcmp(event->name, "localtime") == 0)
		follow_clock(data);
	return 0;
}

static void watch_zone(struct power *power)
{
	if (!power->has_schedule)
		power->zone = sd_event_source_disable_unref(power->zone);
	else if (!power->zone &&
		 sd_event_add_inotify(sd_event_source_get_event(power->clock), &power->zone, "/etc",
				      IN_CREATE | IN_MOVED_TO | IN_CLOSE_WRITE, on_etc, power) < 0)
		log_warning("cannot watch /etc; a new time zone will take up to an hour to count");
}

void power_follow(struct power *power, const struct settings *settings)
{
	struct schedule schedule;
	if (!power->clock || !schedule_parse(settings->schedule, &schedule, NULL))
		return;
	bool has_schedule = settings->schedule[0];
	power->mode = (enum power_mode)settings->power;
	if (has_schedule != power->has_schedule ||
	    memcmp(&schedule, &power->schedule, sizeof schedule) != 0) {
		power->schedule = schedule;
		power->has_schedule = has_schedule;
		watch_zone(power);
		read_clock(power);
	}
	switch_screen(power);
}

bool power_init(struct power *power, sd_event *loop, struct error *error)
{
	int fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
	if (fd < 0)
		return error_set_errno(error, errno, "cannot make a timer");
	int result = sd_event_add_io(loop, &power->clock, fd, EPOLLIN, on_clock, power);
	if (result < 0) {
		close(fd);
		return error_set_errno(error, -result, "cannot make a timer");
	}
	sd_event_source_set_io_fd_own(power->clock, true);
	power->is_on = true;
	power_follow(power, store_settings(power->store));
	return true;
}

void power_finish(struct power *power)
{
	power->zone = sd_event_source_disable_unref(power->zone);
	power->clock = sd_event_source_disable_unref(power->clock);
}

json_t *power_describe(const struct power *power)
{
	char when[40] = "";
	struct tm wall;
	if (power->next_change && localtime_r(&power->next_change, &wall))
		strftime(when, sizeof when, "%FT%T%z", &wall);
	const char *reason = power->mode != POWER_AUTO ? "manual"
			     : !power->has_schedule    ? "no-schedule"
			     : power->clock_is_set     ? "schedule"
						       : "clock-unset";
	return json_pack("{sb ss ss*}", "on", power->is_on, "reason", reason, "next_change",
			 when[0] ? when : NULL);
}

bool power_is_sound(const struct power *power, struct error *problem)
{
	return !power->has_schedule || power->clock_is_set ||
	       error_set(problem, ERROR_CLOCK_UNSET,
			 "the clock is not set, so the schedule is not followed; connect the "
			 "network, fit an RTC, or use 'timedatectl set-time'");
}
