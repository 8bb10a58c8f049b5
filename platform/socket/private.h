/* Shared by the server, which weighs clients against each other, and its clients. */
#pragma once

#include <sys/queue.h>

#include "base/buffer.h"
#include "platform/socket/listener.h"
#include "platform/socket/loop.h"
#include "platform/socket/queue.h"
#include "platform/socket/server.h"

struct socket_client {
	struct socket_server *server;
	LIST_ENTRY(socket_client) link;
	void *peer;
	int fd;
	/* The open file that it last sent, until that is taken. Otherwise -1. */
	int passed_fd;
	sd_event_source *io;
	/* Gives the next turn when there is work in hand, and otherwise marks a stall. */
	sd_event_source *timer;

	struct buffer input;
	/* How much of `input` has been dealt with. */
	size_t consumed;
	struct socket_queue output;
	/* When input last arrived, and when output last moved or began to wait. */
	uint64_t input_usec, output_usec;

	/* A request waits for its answer. */
	bool held;
	/* In the rest of an over-long line. */
	bool skipping;
	bool input_ended;
	/* Output can no longer reach it, but what it sent still counts. */
	bool output_ended;
	/* Closed in both directions, so that polling it would never wait. */
	bool hung_up;
	/* To be destroyed on its next turn. */
	bool dropped;
};

struct socket_server {
	struct socket_loop loop;
	struct socket_handler handler;
	struct socket_limits limits;
	struct socket_listener listener;
	sd_event_source *accept_io, *accept_retry;
	LIST_HEAD(, socket_client) clients;
	size_t client_count;
};

/* Drops stalled clients until `size` more bytes fit. `sender` may be among them. */
void socket_server_make_output_room(struct socket_server *server, struct socket_client *sender,
				    size_t size);

/* Takes over `fd`, even on failure. */
struct socket_client *socket_client_create(struct socket_server *server, int fd);
/* Sends what it can first. Calls the `close` hook, so is never called from within a hook. */
void socket_client_destroy(struct socket_client *client);
/* Frees its output now and leaves the rest to the loop, so is safe anywhere. */
void socket_client_drop(struct socket_client *client, const char *reason);
/* Whether closing it would lose no request, reply or event. */
bool socket_client_is_idle(const struct socket_client *client);
