/*
 * The record has a character for each event since the last healthy start: CRASH, or the digit of
 * the name that the saved settings were given when they were put aside.
 */
#include "kiosk/crash_guard.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "control/store/saver.h"

#define CRASH 'x'
#define CRASHES_IN_A_LOOP 3
/* Longer than the watchdog takes to abort a daemon that hangs at its first frame. */
#define HEALTHY_USEC (90 * USEC_PER_SEC)
#define RECORD_LIMIT ((size_t)MIB)

static const int fatal_signals[] = { SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGSYS, SIGTRAP };
static struct sigaction earlier_actions[NSIG];
static char record_path[PATH_MAX];
static volatile sig_atomic_t is_armed;

/* Safe in a signal handler. */
static void record(char event)
{
	int fd = open(record_path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
	if (fd < 0)
		return;
	file_write_all(fd, &event, 1);
	close(fd);
}

static void on_fatal_signal(int number, siginfo_t *info, void *context UNUSED)
{
	if (is_armed)
		record(CRASH);
	is_armed = false;
	sigaction(number, &earlier_actions[number], NULL);
	/* A bad access comes again by itself, which keeps its address for the core dump. */
	if (info->si_code <= 0 || number == SIGSYS || number == SIGTRAP)
		raise(number);
}

static void arm(void)
{
	/* For a crash that is the stack's own overflow. */
	static char spare_stack[64 * KIB];
	stack_t stack;
	if (sigaltstack(NULL, &stack) == 0 && stack.ss_flags & SS_DISABLE)
		sigaltstack(&(stack_t){ .ss_sp = spare_stack, .ss_size = sizeof spare_stack },
			    NULL);
	struct sigaction action = { .sa_sigaction = on_fatal_signal,
				    .sa_flags = SA_SIGINFO | SA_ONSTACK };
	for (size_t i = 0; i < LENGTH(fatal_signals); i++)
		sigaction(fatal_signals[i], &action, &earlier_actions[fatal_signals[i]]);
	is_armed = true;
}

static bool name_aside(char aside[PATH_MAX], const char *saved, char digit)
{
	return path_format(aside, NULL, "%s.crashed-%c", saved, digit);
}

static void report_aside(struct crash_guard *guard, const char *aside)
{
	error_set(&guard->problem, ERROR_CRASH_LOOP,
		  "rampd kept crashing at start, so it runs without its saved settings; they are "
		  "kept in %s, from which you can set again what you need",
		  aside);
}

static void put_aside(struct crash_guard *guard, const char *saved)
{
	char aside[PATH_MAX], digit = '1';
	while (name_aside(aside, saved, digit) && digit < '9' && access(aside, F_OK) == 0)
		digit++;
	if (rename(saved, aside) == 0) {
		record(digit);
		report_aside(guard, aside);
		return;
	}
	guard->is_stuck = true;
	error_set(&guard->problem, ERROR_CRASH_LOOP,
		  "rampd kept crashing at start, so it runs without its saved settings; %s cannot "
		  "be moved aside (%s), so mend or remove it, and restart",
		  saved, strerror(errno));
}

static void bring_back(const char *saved, const char *aside)
{
	if (access(saved, F_OK) != 0 && rename(aside, saved) == 0)
		log_warning(
			"rampd crashed without its saved settings too, so they are back in use");
}

/* After 3 crashes, then 7, 15 and so on: a loop with another cause must not wear the disk. */
static bool is_time_to_try(size_t crashes)
{
	return crashes >= CRASHES_IN_A_LOOP && (crashes & (crashes + 1)) == 0;
}

static void judge(struct crash_guard *guard, const char *events, size_t count, const char *saved)
{
	char aside[PATH_MAX];
	size_t crashes = 0;
	for (size_t i = 0; i < count; i++)
		crashes += events[i] == CRASH;
	if (events[count - 1] != CRASH) {
		if (name_aside(aside, saved, events[count - 1]) && access(aside, F_OK) == 0)
			report_aside(guard, aside);
	} else if (count > 1 && events[count - 2] != CRASH) {
		if (name_aside(aside, saved, events[count - 2]))
			bring_back(saved, aside);
	} else if (is_time_to_try(crashes) && access(saved, F_OK) == 0) {
		put_aside(guard, saved);
	}
}

void crash_guard_init(struct crash_guard *guard, const char *state_dir, const char *socket)
{
	char saved[PATH_MAX];
	const char *runtime = getenv("RUNTIME_DIRECTORY");
	if (!path_format(saved, NULL, "%s/" SAVED_FILE, state_dir) ||
	    !(runtime ? path_format(record_path, NULL, "%s/crashes", runtime)
		      : path_format(record_path, NULL, "%s.crashes", socket)))
		return;
	struct buffer events = { 0 };
	if (file_read(record_path, RECORD_LIMIT, &events, NULL) && events.size > 0)
		judge(guard, events.data, events.size, saved);
	buffer_finish(&events);
	if (guard->problem.code)
		log_error("%s", guard->problem.message);
	arm();
}

/* Where the saved settings could not be moved, the record is what keeps the next start off them. */
static void stand_down(const struct crash_guard *guard)
{
	if (is_armed && !guard->is_stuck)
		unlink(record_path);
	is_armed = false;
}

static int on_healthy(sd_event_source *source UNUSED, uint64_t usec UNUSED, void *guard)
{
	stand_down(guard);
	return 0;
}

void crash_guard_serving(struct crash_guard *guard, sd_event *loop)
{
	if (sd_event_add_time(loop, &guard->timer, CLOCK_MONOTONIC, clock_now_usec() + HEALTHY_USEC,
			      USEC_PER_SEC, on_healthy, guard) < 0)
		stand_down(guard);
}

void crash_guard_finish(struct crash_guard *guard, const struct error *failure)
{
	/* Other failures are of the command line or the system, and no saved setting's doing. */
	if (!failure)
		stand_down(guard);
	else if (is_armed && (failure->code == ERROR_GPU || failure->code == ERROR_NO_MEMORY))
		record(CRASH);
	is_armed = false;
	guard->timer = sd_event_source_disable_unref(guard->timer);
}
