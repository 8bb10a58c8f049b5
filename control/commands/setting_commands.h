/* The commands that change settings. Each makes an edit, and hands it to the host. */
#pragma once

#include "control/commands/command.h"

command_function run_set, run_reset, run_override, run_release, run_reload;
/* With no argument, each of these tells its setting. */
command_function run_ramp, run_look, run_power, run_playlist;
bool check_pairs(const json_t *words, struct error *error);

/* Sends the event "change" for each of those settings. */
void command_publish_changes(struct sessions *sessions, const struct store *store,
			     const bool changed[SETTING_COUNT]);
/* Once the edit is in the store: gives the request the settings that it named or has changed. */
void command_report_edit(struct request *request, const struct store *store,
			 const struct edit *edit, const bool changed[SETTING_COUNT]);
