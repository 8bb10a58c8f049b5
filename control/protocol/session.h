/* One client's side of the protocol, for a transport to drive. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "base/shared_bytes.h"
#include "control/control.h"

/* No hook may call back into the session or destroy one: leave that to the loop. */
struct session_output {
	void *data;
	/* One whole line, with its \n. Events arrive here at any time. */
	void (*send)(void *data, const char *line, size_t size);
	/* The waiting request was answered. Never called from within session_handle_line. */
	void (*resume)(void *data);
	/* Hands over the open file that the client last sent, or gives -1. May be NULL. */
	int (*take_descriptor)(void *data);
	/* The line with `shared` put in at `gap`. May be NULL, for a copy through `send`. */
	void (*send_around)(void *data, const char *line, size_t size, size_t gap,
			    struct shared_bytes *shared);
	/* False once replies cannot reach the client. May be NULL. */
	bool (*listens)(void *data);
};

/* Copies `output`. NULL if memory ran out. */
struct session *session_create(struct control *control, const struct session_output *output);
/* A request that still waits is carried through, and its answer dropped. */
void session_destroy(struct session *session);

/*
 * `line` comes without its \n, and need not end in NUL. False means that the answer comes later:
 * feed no more lines until `resume`.
 */
bool session_handle_line(struct session *session, const char *line, size_t size);
/* Sends an error reply, for the transport's own limits. */
void session_refuse(struct session *session, const struct error *error);
bool session_is_subscribed(const struct session *session);
