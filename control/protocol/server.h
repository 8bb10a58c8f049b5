/* Joins the control socket to the protocol. */
#pragma once

#include <systemd/sd-event.h>

#include "control/protocol/session.h"
#include "platform/socket/server.h"

/* As socket_server_create, with a session for each client. */
struct socket_server *server_create(sd_event *loop, const char *path, struct sessions *sessions,
				    struct error *error);
