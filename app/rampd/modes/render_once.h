/* rampd --render: one frame from the daemon's own renderer, to a file. */
#pragma once

#include "app/rampd/options.h"
#include "control/store/store.h"

bool render_once(const struct options *options, struct store *store, struct error *error);
