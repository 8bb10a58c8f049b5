/* The commands that change nothing. */
#pragma once

#include "control/commands/command.h"

command_function run_get, run_list, run_status, run_screenshot, run_subscribe;
bool check_list(const json_t *words, struct error *error);

/* A new {"key", "value", "source"}. */
json_t *query_setting(const struct store *store, const struct setting *setting);
/* A new object that has one of those under the name of each chosen setting; NULL chooses all. */
json_t *query_settings(const struct store *store, const bool chosen[SETTING_COUNT]);
