/* The commands that take more of rampctl than a request and the printing of its reply. */
#pragma once

#include "app/rampctl/options.h"
#include "control/commands/library_commands.h"

/*
 * Adds the file at `path` with the options in `operation`. The daemon's reply, or NULL. rampctl
 * opens the files itself, so that the daemon need not be able to read them.
 */
json_t *add_file(const struct options *options, const struct library_operation *operation,
		 const char *path, struct error *error);

/*
 * Writes the result's picture to `path`, or to standard output for "-", and drops its "data". The
 * daemon never writes to a path that a client names.
 */
bool screenshot_save(json_t *result, const char *path, struct error *error);

/* For node_exporter's textfile collector. `status` is NULL if the daemon did not answer. */
void metrics_print(const json_t *status);

/*
 * `arguments` are those typed so far, without the word at the cursor. Prints what may stand there,
 * each on a line as NAME, a tab and a description. A line with no NAME means that a file may too.
 */
void complete(char **arguments);
