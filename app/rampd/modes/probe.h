/* rampd --probe: whether the daemon would get a display, found without showing anything. */
#pragma once

#include "control/store/store.h"

bool probe_display(const struct store *store, struct error *error);
