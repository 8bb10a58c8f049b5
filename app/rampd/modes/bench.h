/* rampd --bench: times frames off screen, and prints a Markdown report. */
#pragma once

#include "app/rampd/options.h"
#include "control/store/store.h"

/*
 * Times what `store` holds if the command line names settings, and otherwise every built-in look
 * and model. A scene that fails is logged and marked, and fails the run once the table is done.
 */
bool bench_run(const struct options *options, struct store *store, struct error *error);
