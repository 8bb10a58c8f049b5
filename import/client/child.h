/*
 * A run of rampd-import. The child writes an asset to its standard output and exits with 0, or
 * writes an error's code, a space and its message, and exits with 1.
 */
#pragma once

#include <stdatomic.h>

#include "base/buffer.h"
#include "base/error.h"

struct child_job {
	/* The program first, and NULL last. */
	const char *const *arguments;
	/* The file that errors name. */
	const char *subject;
	unsigned timeout_seconds;
	/* May be NULL. */
	const atomic_bool *cancelled;
};

/* Fills the empty `output`, which is unchecked. The child has been reaped when this returns. */
bool child_run(const struct child_job *job, struct buffer *output, struct error *error);
