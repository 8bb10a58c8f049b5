/* What rampd can do in place of running as the daemon. */
#pragma once

#include "app/rampd/options.h"
#include "control/store/store.h"

/* --render and --sheet: one picture from the daemon's own renderer, to a file. */
bool render_once(const struct options *options, struct store *store, struct error *error);

/*
 * --bench: times frames off screen, and prints a Markdown report. It times what `store` holds if
 * the command line names settings, and otherwise every built-in look and model. A scene that fails
 * is logged and marked, and fails the run once the table is done.
 */
bool bench_run(const struct options *options, struct store *store, struct error *error);

/* --probe: whether the daemon would get a display, found without showing anything. */
bool probe_display(const struct store *store, struct error *error);

/* --shaders: draws with every shader variant, naming each on standard error first. */
bool shader_check(const struct store *store, struct error *error);
