/*
 * Puts the saved settings aside when rampd keeps crashing soon after it starts with them.
 *
 * Only the dying process itself records a crash, so SIGKILL and power cuts cannot count, and a
 * start writes nothing. The record lies in the runtime folder, which is in memory.
 */
#pragma once

#include <systemd/sd-event.h>

#include "base/error.h"

struct crash_guard {
	sd_event_source *timer;
	/* The saved settings could not be moved, so they must be neither read nor overwritten. */
	bool is_stuck;
	/* Says that the saved settings were passed over, or ERROR_NONE. */
	struct error problem;
};

/* Before the saved settings are read. One to a process, as it catches signals. */
void crash_guard_init(struct crash_guard *guard, const char *state_dir, const char *socket);
/* Starts the time after which this start counts as healthy. */
void crash_guard_serving(struct crash_guard *guard, sd_event *loop);
/* `failure` is NULL after a clean stop. Takes a zeroed guard too. */
void crash_guard_finish(struct crash_guard *guard, const struct error *failure);
