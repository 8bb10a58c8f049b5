/* rampctl opens the files of an add itself, so that the daemon need not be able to read them. */
#pragma once

#include "app/rampctl/options.h"
#include "control/commands/order.h"

/* Adds the file at `path` with the options in `order`. The daemon's reply, or NULL. */
json_t *add_file(const struct options *options, const struct order *order, const char *path,
		 struct error *error);
