/* rampctl opens the files of an add itself, so that the daemon need not be able to read them. */
#pragma once

#include "app/rampctl/options.h"
#include "control/commands/library_commands.h"

/* Adds the file at `path` with the options in `operation`. The daemon's reply, or NULL. */
json_t *add_file(const struct options *options, const struct library_operation *operation,
		 const char *path, struct error *error);
