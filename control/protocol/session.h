/*
 * The protocol, apart from any transport and any command: lines become requests, and replies and
 * events become lines. Everything here runs on the loop's thread.
 */
#pragma once

#include <jansson.h>
#include <stdint.h>
#include <sys/queue.h>

#include "base/error.h"
#include "base/shared_bytes.h"

/* One client's conversation. */
struct session;

/* It outlives its session, so whoever holds it always answers it, at once or later. */
struct request {
	/* NULL once the client has gone. */
	struct session *session;
	/* Tells one connection from every other. */
	uint64_t client;
	/* An array of strings, the first of which is the command's name. */
	json_t *words;
	json_t *id, *result;
	/* For whoever holds it. */
	STAILQ_ENTRY(request) link;
};

/* Every session. The caller sets the first three members, and zeroes the rest. */
struct sessions {
	void *data;
	/* Takes over the request. */
	void (*dispatch)(void *data, struct request *request);
	/* A client that had sent files has gone. */
	void (*uploader_left)(void *data, uint64_t client);
	LIST_HEAD(, session) all;
	uint64_t last_client;
};

/* Sends {"event": name, ...details} to subscribers. Takes over `details`, an object or NULL. */
void sessions_publish(struct sessions *sessions, const char *name, json_t *details);
/* Sends the event "error", for a failure that is no reply. `source` says of what. */
void sessions_publish_error(struct sessions *sessions, const char *source,
			    const struct error *error);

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
struct session *session_create(struct sessions *sessions, const struct session_output *output);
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

/* These three are for use during `dispatch`. */
void session_subscribe(struct session *session);
bool session_listens(const struct session *session);
/* The open file that came with the request, or -1. */
int session_take_descriptor(struct session *session);

/* These two build up a result that has "warnings". The first takes over `value`. */
void request_add_result(struct request *request, const char *key, json_t *value);
/* `lines` may be NULL. A repeated one is left out. */
void request_warn(struct request *request, const char *lines);

/* Each of these frees the request. This one takes over `result`; NULL sends what was built up. */
void request_reply(struct request *request, json_t *result);
/* A request with a result has had its effect already, so it succeeds, with this as a warning. */
void request_fail(struct request *request, const struct error *error);
/* `png_base64` is held until it has been sent. */
void request_send_screenshot(struct request *request, int width, int height,
			     struct shared_bytes *png_base64);
/* Sends nothing. */
void request_drop(struct request *request);
