/*
 * An event loop inside another, which runs in short slices. However many clients are ready, a frame
 * waits for at most one slice; however slow the frames, a slice runs between any two. Priorities
 * cannot give both: sd-event starves a lower one for as long as frames overrun their period.
 */
#pragma once

#include <stdbool.h>
#include <systemd/sd-event.h>

struct socket_loop {
	sd_event *inner;
	/* On the outer loop. Only one is enabled at a time. */
	sd_event_source *ready, *again;
	/* When this slice is to end, and when the last left work undone, or else zero. */
	uint64_t end_usec, paused_usec;
};

/* Returns 0 or a negative errno value. Either way, finish it afterwards. */
int socket_loop_init(struct socket_loop *loop, sd_event *outer);
void socket_loop_finish(struct socket_loop *loop);
/* For a callback that could go on with more work. */
bool socket_loop_slice_is_over(const struct socket_loop *loop);
/* Asks for a slice. A timer that was set from outside the inner loop is not armed until then. */
void socket_loop_wake(struct socket_loop *loop);
