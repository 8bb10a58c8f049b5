/* The tables of commands and settings as JSON. It needs no daemon, so rampctl uses it too. */
#pragma once

#include <jansson.h>

#include "base/error.h"

/*
 * A new {"commands": [...], "settings": [...]}, or NULL. `topic` is NULL for every command,
 * "settings" for every setting, or a name, which may be that of both a command and a setting.
 */
json_t *help_describe(const char *topic, struct error *error);
