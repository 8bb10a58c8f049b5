/* A connection to the daemon. Its errors say what to do next. */
#pragma once

#include <jansson.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

struct client {
	int fd;
	const char *path;
	double timeout;
	/* On the monotonic clock; 0 waits for ever. */
	uint64_t deadline;
	/* Whether a daemon that answers other clients gets the timeout anew, and how often it has.
	 */
	bool is_patient;
	int extended;
	/* What has arrived and is not yet a whole line. */
	struct buffer input;
};

/* Whether connecting would start a stopped service, which would take the screen. */
bool client_would_start_service(const char *socket);
/*
 * The timeout, in seconds, covers all that follows; 0 is no limit. A negative one lasts while the
 * daemon is responsive, as any change may wait for imports. Even on failure, client_finish is due.
 */
bool client_init(struct client *client, const char *path, double timeout, struct error *error);
void client_finish(struct client *client);
void client_restart_timeout(struct client *client);

/* Sends a request, with an open file unless `descriptor` is -1, and receives its reply. */
json_t *client_ask(struct client *client, json_t *words, int descriptor, struct error *error);
/* The same on a connection of its own. It never starts a stopped service. */
json_t *client_ask_once(const char *path, double timeout, json_t *words, struct error *error);
/* The next reply or event as a new object, or NULL. */
json_t *client_receive(struct client *client, struct error *error);

/* The member as a string, or "". */
const char *member_text(const json_t *object, const char *key);
