/* The saved settings file. rampd starts whatever it holds, and loses nothing that it held. */
#pragma once

#include "base/buffer.h"
#include "control/store/store.h"

/*
 * After the configuration. A missing file is fine. What cannot be read of a damaged one is logged
 * and skipped, and the file is first copied aside, so that the next save loses nothing.
 * Returns true if it should be saved again, as when the configuration was edited since.
 */
bool saved_load(struct store *store, const char *path);
bool saved_format(const struct store *store, struct buffer *text);
