/* The tables of commands and settings as JSON. */
#pragma once

#include "control/commands/command.h"

/*
 * A new {"commands": [...], "settings": [...]}, or NULL. `topic` is NULL for every command,
 * "settings" for every setting, or a name, which may be that of both a command and a setting.
 */
json_t *help_describe(const struct command *table, const char *topic, struct error *error);
