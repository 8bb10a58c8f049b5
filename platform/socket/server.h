/*
 * Serves lines over a Unix stream socket, to many clients, without ever blocking the loop. It
 * knows no protocol. Its work runs in short slices between the loop's other events.
 */
#pragma once

#include <stdint.h>
#include <systemd/sd-event.h>

#include "base/error.h"
#include "base/shared_bytes.h"

struct socket_server;
struct socket_client;

/* Zero means the default. */
struct socket_limits {
	/* 256. Past it, the longest-silent idle client makes room, or the newcomer is refused. */
	size_t clients;
	/* 64 KiB, without the \n. */
	size_t line_size;
	/* 48 MiB waiting for one client, which is dropped past that. */
	size_t client_output;
	/* 96 MiB waiting for them all. Past it, the one that has not read for longest is dropped.
	 */
	size_t total_output;
	/* 10 seconds without reading what waits for it, or silent in the middle of a line. */
	uint64_t stall_usec;
};

/* `peer` is what `open` returned. */
struct socket_handler {
	void *data;
	/* NULL turns the client away. */
	void *(*open)(void *data, struct socket_client *client);
	void (*close)(void *peer);
	/* `line` has no \n and no NUL after it. False holds the client until socket_client_resume.
	 */
	bool (*line)(void *peer, const char *line, size_t size);
	/* The client has met a limit, and should be told. */
	void (*refuse)(void *peer, const struct error *error);
	/* A subscriber never makes room for another, and stays after closing its sending side. */
	bool (*is_subscribed)(void *peer);
};

/* Listens as socket_listener_init does. Copies `handler` and `limits`, which may be NULL. */
struct socket_server *socket_server_create(sd_event *loop, const char *path,
					   const struct socket_handler *handler,
					   const struct socket_limits *limits, struct error *error);
/* Sends what it can without waiting, and closes every client. */
void socket_server_destroy(struct socket_server *server);
size_t socket_server_client_count(const struct socket_server *server);

/* These may be called at any time between `open` and `close`, and call no hook themselves. */
void socket_client_send(struct socket_client *client, const char *bytes, size_t size);
/* Holds the bytes. However many clients wait for them, they count once toward total_output. */
void socket_client_send_shared(struct socket_client *client, struct shared_bytes *shared);
/* False once output can no longer reach it. The lines that it sent still arrive. */
bool socket_client_listens(const struct socket_client *client);
void socket_client_resume(struct socket_client *client);
/* Hands over the open file that the client last sent, or gives -1. */
int socket_client_take_descriptor(struct socket_client *client);
