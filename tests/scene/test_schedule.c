#include "tests/support/unit.h"

#include <stdlib.h>

#include "base/buffer.h"
#include "scene/schedule.h"

#define HOUR ((time_t)3600)
#define DAY (24 * HOUR)
#define MOST_RULES 3

/* As rules, so that no zone files are needed. */
#define BERLIN "CET-1CEST,M3.5.0,M10.5.0/3"
static const char *const zones[] = {
	"UTC0",
	BERLIN,
	"EST5EDT,M3.2.0,M11.1.0",
	"<+0545>-5:45",
	/* Lord Howe moves its clocks by half an hour, and Santiago at midnight. */
	"<+1030>-10:30<+11>-11,M10.1.0,M4.1.0",
	"<-04>4<-03>,M9.1.6/24,M4.1.6/24",
};

struct rule {
	int first_day, last_day, from, to;
};

static void use_zone(const char *zone)
{
	setenv("TZ", zone, true);
	tzset();
}

static time_t utc(int month, int day, int hour, int minute)
{
	return timegm(&(struct tm){ .tm_year = 126,
				    .tm_mon = month - 1,
				    .tm_mday = day,
				    .tm_hour = hour,
				    .tm_min = minute });
}

static struct schedule parse(const char *text)
{
	struct schedule schedule;
	struct error error;
	if (!schedule_parse(text, &schedule, &error))
		fail_msg("%s: %s", text, error.message);
	return schedule;
}

static void spellings_agree(void **state UNUSED)
{
	static const char *const pairs[][2] = {
		{ "mon-fri 08:00-20:00", "Weekdays: 8am to 8 PM;" },
		{ "mon-fri 08:00-20:00", "MONDAY \u2013 Friday 8.00 - 20.00, sat, sun closed" },
		{ "mon-fri 08:00-20:00", "mo,tues wed-thurs 8-12, 12-20 fri 8-20" },
		{ "fri-mon 10:00-02:00", "fri,weekends,mon 10am-2am" },
		{ "sun 22:00-01:00", "sun 22:00-24:00; mon 00:00-01:00" },
		{ "daily 12:00-00:00", "12pm-12am" },
		{ "00:00-24:00", "" },
	};
	for (size_t i = 0; i < LENGTH(pairs); i++) {
		struct schedule a = parse(pairs[i][0]), b = parse(pairs[i][1]);
		assert_memory_equal(&a, &b, sizeof a);
	}
}

static void faults_are_named(void **state UNUSED)
{
	static const char *const cases[][2] = {
		{ "mon-fry 8-20", "did you mean 'fri'" },
		{ "mon 9-5", "17:00" },
		{ "mon 9:00-5:30", "17:00" },
		{ "mon 1-5pm", "for both" },
		{ "mon 8-8", "00:00-24:00" },
		{ "mon 08:60-20:00", "at '08:60" },
		{ "mon 8-24:01", "at '24:01" },
		{ "mon 0800-2000", "at '0800" },
		{ "mon 13pm-2am", "at '13pm" },
		{ "mon-fri", "must follow" },
		{ "mon 08:00", "closing time" },
		{ "daily 8-20; sun closed", "sunday is closed and has hours" },
		{ "sun closed", "no hours" },
		{ ";", "no hours" },
		{ "mon 8-20 !", "at '!'" },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct error error;
		assert_false(schedule_check(cases[i][0], &error));
		assert_contains(error.message, cases[i][1]);
	}
}

static void daylight_saving_follows_the_wall_clock(void **state UNUSED)
{
	use_zone(BERLIN);
	struct schedule bar = parse("sat 20:00-02:30"), skipped = parse("sun 02:10-02:50");
	assert_int_equal(schedule_next_change(&bar, utc(3, 28, 22, 0)), utc(3, 29, 1, 0));
	assert_int_equal(schedule_next_change(&skipped, utc(3, 22, 12, 0)), utc(4, 5, 0, 10));
	assert_int_equal(schedule_next_change(&bar, utc(10, 24, 22, 0)), utc(10, 25, 0, 30));
	assert_int_equal(schedule_next_change(&bar, utc(10, 25, 0, 30)), utc(10, 25, 1, 0));
	struct schedule always = parse("0-24");
	assert_int_equal(schedule_next_change(&always, utc(10, 24, 22, 0)), 0);
}

static bool has_day(const struct rule *rule, int day)
{
	return rule->first_day <= rule->last_day ? day >= rule->first_day && day <= rule->last_day
						 : day >= rule->first_day || day <= rule->last_day;
}

static bool reference_is_open(const struct rule rules[MOST_RULES], time_t time)
{
	struct tm wall;
	localtime_r(&time, &wall);
	int today = (wall.tm_wday + 6) % 7, now = wall.tm_hour * 60 + wall.tm_min;
	for (const struct rule *rule = rules; rule < rules + MOST_RULES; rule++) {
		bool overnight = rule->to < rule->from;
		if ((has_day(rule, today) && now >= rule->from && (overnight || now < rule->to)) ||
		    (overnight && has_day(rule, (today + 6) % 7) && now < rule->to))
			return true;
	}
	return false;
}

/* Half of them in the small hours, where clocks move. */
static int random_minute(uint64_t *seed)
{
	return (int)random_below(seed, random_below(seed, 2) ? MINUTES_PER_DAY : 4 * 60);
}

static struct schedule random_schedule(uint64_t *seed, struct rule rules[MOST_RULES])
{
	static const char *const days[] = { "mon", "tue", "wed", "thu", "fri", "sat", "sun" };
	struct buffer text = { 0 };
	for (struct rule *rule = rules; rule < rules + MOST_RULES; rule++) {
		rule->first_day = (int)random_below(seed, 7);
		rule->last_day = (int)random_below(seed, 7);
		rule->from = random_minute(seed);
		do
			rule->to = random_minute(seed);
		while (rule->to == rule->from);
		buffer_printf(&text, "%s-%s %02d:%02d-%02d:%02d; ", days[rule->first_day],
			      days[rule->last_day], rule->from / 60, rule->from % 60, rule->to / 60,
			      rule->to % 60);
	}
	struct schedule schedule = parse(text.data);
	buffer_finish(&text);
	return schedule;
}

/* Sleeping from one change to the next must see all that looking every minute does. */
static void walk(const struct schedule *schedule, const struct rule *rules, time_t start,
		 time_t second)
{
	bool is_open = schedule_is_open(schedule, start);
	time_t next = schedule_next_change(schedule, start + second);
	for (time_t time = start; time < start + 8 * DAY; time += 60) {
		if (time == next) {
			is_open = !is_open;
			next = schedule_next_change(schedule, time);
		}
		assert_true(next == 0 || next > time);
		assert_int_equal(is_open, reference_is_open(rules, time));
		assert_int_equal(is_open, schedule_is_open(schedule, time + 59));
	}
}

static void changes_agree_with_looking_every_minute(void **state UNUSED)
{
	/* The Sundays of 2026 on which those zones move their clocks, and the year's end. */
	static const int dates[][2] = { { 3, 8 },  { 3, 29 },  { 4, 5 },  { 9, 6 },
					{ 10, 4 }, { 10, 25 }, { 11, 1 }, { 12, 31 } };
	uint64_t seed = 1;
	for (size_t zone = 0; zone < LENGTH(zones); zone++) {
		use_zone(zones[zone]);
		for (size_t round = 0; round < 5 * LENGTH(dates); round++) {
			const int *date = dates[round % LENGTH(dates)];
			struct rule rules[MOST_RULES];
			struct schedule schedule = random_schedule(&seed, rules);
			time_t start = utc(date[0], date[1], 0, 0) - DAY -
				       (time_t)random_below(&seed, 5 * MINUTES_PER_DAY) * 60;
			walk(&schedule, rules, start, (time_t)random_below(&seed, 60));
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(spellings_agree),
		cmocka_unit_test(faults_are_named),
		cmocka_unit_test(daylight_saving_follows_the_wall_clock),
		cmocka_unit_test(changes_agree_with_looking_every_minute),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
