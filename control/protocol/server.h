/* Joins the control socket to the protocol. */
#pragma once

#include <systemd/sd-event.h>

#include "base/error.h"
#include "control/control.h"

struct server;

/*
 * Serves the socket that systemd passed, or else listens on `path`. Fails with ERROR_BUSY if
 * another daemon answers there.
 */
struct server *server_create(sd_event *loop, const char *path, struct control *control,
			     struct error *error);
/* Sends what it can without waiting, drops every client, and removes a socket that it made. */
void server_destroy(struct server *server);
size_t server_client_count(const struct server *server);
