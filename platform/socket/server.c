#include "platform/socket/server.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "platform/socket/private.h"

#define ACCEPT_RETRY_USEC (250 * USEC_PER_MSEC)

void socket_server_make_output_room(struct socket_server *server, struct socket_client *sender,
				    size_t size)
{
	while (!sender->dropped) {
		struct socket_client *client, *slowest = sender;
		size_t total = size;
		for (client = LIST_FIRST(&server->clients); client;
		     client = LIST_NEXT(client, link)) {
			total += socket_queue_memory(&client->output);
			if (client->output.size > 0 && client->output_usec <= slowest->output_usec)
				slowest = client;
		}
		if (total <= server->limits.total_output)
			return;
		socket_client_drop(slowest, "too much output was waiting for all clients");
	}
}

static bool close_longest_idle(struct socket_server *server)
{
	struct socket_client *client, *oldest = NULL;
	for (client = LIST_FIRST(&server->clients); client; client = LIST_NEXT(client, link)) {
		if ((!oldest || client->input_usec <= oldest->input_usec) &&
		    socket_client_is_idle(client))
			oldest = client;
	}
	if (!oldest)
		return false;
	socket_client_destroy(oldest);
	return true;
}

static void admit(struct socket_server *server, int fd)
{
	bool has_room = server->client_count < server->limits.clients || close_longest_idle(server);
	struct socket_client *client = socket_client_create(server, fd);
	if (!client || has_room)
		return;
	struct error error;
	error_set(&error, ERROR_BUSY, "all %zu connections are in use: close one, or try again",
		  server->limits.clients);
	server->handler.refuse(client->peer, &error);
	socket_client_destroy(client);
}

static int on_accept(sd_event_source *source, int listener, uint32_t events UNUSED, void *data)
{
	struct socket_server *server = data;
	int fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	if (fd >= 0) {
		admit(server, fd);
		return 0;
	}
	if (errno == EAGAIN || errno == EINTR || errno == ECONNABORTED)
		return 0;
	if (errno == EMFILE && close_longest_idle(server))
		return 0;
	/* The connection stays queued, and would wake the loop again at once. */
	sd_event_source_set_enabled(source, SD_EVENT_OFF);
	sd_event_source_set_time_relative(server->accept_retry, ACCEPT_RETRY_USEC);
	sd_event_source_set_enabled(server->accept_retry, SD_EVENT_ONESHOT);
	return 0;
}

static int on_accept_retry(sd_event_source *source UNUSED, uint64_t usec UNUSED, void *data)
{
	struct socket_server *server = data;
	sd_event_source_set_enabled(server->accept_io, SD_EVENT_ON);
	return 0;
}

static bool watch(struct socket_server *server, sd_event *loop, struct error *error)
{
	int result = socket_loop_init(&server->loop, loop);
	if (result >= 0)
		result = sd_event_add_io(server->loop.inner, &server->accept_io,
					 server->listener.fd, EPOLLIN, on_accept, server);
	if (result >= 0)
		result = sd_event_add_time(server->loop.inner, &server->accept_retry,
					   CLOCK_MONOTONIC, UINT64_MAX, 0, on_accept_retry, server);
	return result >= 0 || error_set_errno(error, -result, "cannot watch the socket");
}

struct socket_server *socket_server_create(sd_event *loop, const char *path,
					   const struct socket_handler *handler,
					   const struct socket_limits *limits, struct error *error)
{
	struct socket_server *server = calloc(1, sizeof(*server));
	if (!server) {
		error_no_memory(error);
		return NULL;
	}
	server->handler = *handler;
	struct socket_limits given = limits ? *limits : (struct socket_limits){ 0 };
	server->limits = (struct socket_limits){
		.clients = given.clients ? given.clients : 256,
		.line_size = given.line_size ? given.line_size : (size_t)64 * KIB,
		.client_output = given.client_output ? given.client_output : 48 * (size_t)MIB,
		.total_output = given.total_output ? given.total_output : 96 * (size_t)MIB,
		.stall_usec = given.stall_usec ? given.stall_usec : 10 * USEC_PER_SEC,
	};
	if (!socket_listener_init(&server->listener, path, error) || !watch(server, loop, error)) {
		socket_server_destroy(server);
		return NULL;
	}
	return server;
}

void socket_server_destroy(struct socket_server *server)
{
	if (!server)
		return;
	while (!LIST_EMPTY(&server->clients))
		socket_client_destroy(LIST_FIRST(&server->clients));
	sd_event_source_disable_unref(server->accept_io);
	sd_event_source_disable_unref(server->accept_retry);
	socket_loop_finish(&server->loop);
	socket_listener_finish(&server->listener);
	free(server);
}

size_t socket_server_client_count(const struct socket_server *server)
{
	return server->client_count;
}
