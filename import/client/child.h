/*
 * Both ends of a run of rampd-import. The child writes an asset to its standard output and exits
 * with 0, or writes an error's code, a space and its message, and exits with 1.
 */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

struct child_job {
	/* The program first, and NULL last. */
	const char *const *arguments;
	/* The file that errors name. */
	const char *subject;
	unsigned timeout_seconds;
	/* The job is cancelled once this is readable. */
	int cancel_fd;
};

/* Fills the empty `output`, which is unchecked. The child has been reaped when this returns. */
bool child_run(const struct child_job *job, struct buffer *output, struct error *error);

/*
 * In the child, first: limits its memory and priority and ties its life to the parent's. Returns
 * the descriptor for child_reply, which no library's printing can reach, or -1.
 */
int child_confine(void);
/* In the child, last. `asset` is NULL after an error. Returns the exit status. */
int child_reply(int fd, const struct buffer *asset, const struct error *error);
