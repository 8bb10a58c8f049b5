#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "platform/socket/private.h"

#define READ_SIZE 16384
#define LINES_PER_TURN 8
/* With this much output waiting, no more requests are taken. */
#define BACKLOG_SIZE 65536
#define NEVER UINT64_MAX

static size_t unread_size(const struct socket_client *client)
{
	return client->input.size - client->consumed;
}

static const char *find_line_end(const struct socket_client *client)
{
	size_t size = unread_size(client);
	return size ? memchr(client->input.data + client->consumed, '\n', size) : NULL;
}

static bool takes_requests(const struct socket_client *client)
{
	return !client->held && !client->dropped && client->output.size < BACKLOG_SIZE;
}

/* Whether take_line has something to act on. */
static bool has_line(const struct socket_client *client)
{
	size_t size = unread_size(client);
	return size > 0 && (client->input_ended || client->skipping ||
			    size > client->server->limits.line_size || find_line_end(client));
}

static bool wants_input(const struct socket_client *client)
{
	return takes_requests(client) && !client->input_ended && !has_line(client);
}

static bool is_subscribed(const struct socket_client *client)
{
	return client->server->handler.is_subscribed(client->peer);
}

static uint64_t output_deadline(const struct socket_client *client)
{
	return client->output.size ? client->output_usec + client->server->limits.stall_usec
				   : NEVER;
}

static uint64_t input_deadline(const struct socket_client *client)
{
	bool mid_line = wants_input(client) && (client->skipping || unread_size(client) > 0);
	return mid_line ? client->input_usec + client->server->limits.stall_usec : NEVER;
}

/*
 * Turns come from a timer that has already expired, not from a deferred source: sd-event serves
 * timers and descriptors of one priority in rotation, but lets a deferred source jump the queue.
 */
static void wake_at(struct socket_client *client, uint64_t usec)
{
	sd_event_source_set_time(client->timer, usec);
	sd_event_source_set_enabled(client->timer, usec == NEVER ? SD_EVENT_OFF : SD_EVENT_ONESHOT);
}

static void wake(struct socket_client *client)
{
	wake_at(client, 0);
	socket_loop_wake(&client->server->loop);
}

static void schedule(struct socket_client *client)
{
	bool reading = wants_input(client);
	if (client->hung_up)
		sd_event_source_set_enabled(client->io, SD_EVENT_OFF);
	else
		sd_event_source_set_io_events(client->io,
					      (reading ? EPOLLIN : 0u) |
						      (client->output.size ? EPOLLOUT : 0u));
	bool has_work =
		(takes_requests(client) && has_line(client)) || (reading && client->hung_up);
	wake_at(client, has_work ? 0 : MIN(input_deadline(client), output_deadline(client)));
}

static void stop_output(struct socket_client *client)
{
	client->output_ended = true;
	socket_queue_finish(&client->output);
}

static void write_output(struct socket_client *client)
{
	if (client->output.size == 0)
		return;
	if (socket_queue_send(&client->output, client->fd) >= 0)
		client->output_usec = clock_now_usec();
	else if (errno != EAGAIN && errno != EINTR)
		stop_output(client);
}

int socket_client_take_descriptor(struct socket_client *client)
{
	int fd = client->passed_fd;
	client->passed_fd = -1;
	return fd;
}

static void keep_descriptor(struct socket_client *client, int fd)
{
	if (client->passed_fd >= 0)
		close(client->passed_fd);
	client->passed_fd = fd;
}

/* There is room for one descriptor. The kernel closes any more. */
static ssize_t receive(struct socket_client *client, void *bytes, size_t size)
{
	_Alignas(struct cmsghdr) char extra[CMSG_SPACE(sizeof(int))];
	struct msghdr message = { .msg_iov = &(struct iovec){ bytes, size },
				  .msg_iovlen = 1,
				  .msg_control = extra,
				  .msg_controllen = CMSG_LEN(sizeof(int)) };
	ssize_t count = recvmsg(client->fd, &message, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
	const struct cmsghdr *header = count >= 0 ? CMSG_FIRSTHDR(&message) : NULL;
	if (header && header->cmsg_level == SOL_SOCKET && header->cmsg_type == SCM_RIGHTS &&
	    header->cmsg_len == CMSG_LEN(sizeof(int))) {
		int fd;
		memcpy(&fd, CMSG_DATA(header), sizeof fd);
		keep_descriptor(client, fd);
	}
	return count;
}

static void read_input(struct socket_client *client)
{
	char bytes[READ_SIZE];
	ssize_t size = receive(client, bytes, sizeof(bytes));
	if (size <= 0) {
		client->input_ended = size == 0 || (errno != EAGAIN && errno != EINTR);
		return;
	}
	if (client->consumed > 0) {
		size_t kept = unread_size(client);
		memmove(client->input.data, client->input.data + client->consumed, kept);
		buffer_truncate(&client->input, kept);
		client->consumed = 0;
	}
	client->input_usec = clock_now_usec();
	if (!buffer_append(&client->input, bytes, (size_t)size))
		socket_client_drop(client, "memory ran out");
}

static void take_line(struct socket_client *client)
{
	const struct socket_server *server = client->server;
	const char *line = client->input.data + client->consumed, *end = find_line_end(client);
	size_t size = end ? (size_t)(end - line) : unread_size(client);
	client->consumed += end ? size + 1 : size;

	if (client->skipping) {
		client->skipping = !end;
	} else if (size > server->limits.line_size) {
		struct error error;
		error_set(&error, ERROR_LINE_TOO_LONG,
			  "a request may be at most %zu bytes long, so this one was ignored",
			  server->limits.line_size);
		server->handler.refuse(client->peer, &error);
		client->skipping = !end;
	} else {
		client->held = !server->handler.line(client->peer, line, size);
	}
}

static void check_for_stall(struct socket_client *client)
{
	uint64_t now = clock_now_usec();
	if (now >= output_deadline(client)) {
		socket_client_drop(client, "it stopped reading");
	} else if (now >= input_deadline(client)) {
		struct error error;
		error_set(&error, ERROR_BAD_REQUEST,
			  "the request was never finished: end each one with a newline");
		/* An over-long line has had its reply. */
		if (!client->skipping)
			client->server->handler.refuse(client->peer, &error);
		write_output(client);
		socket_client_drop(client, "it stopped in the middle of a line");
	}
}

static bool is_finished(const struct socket_client *client)
{
	if (!client->input_ended || unread_size(client) > 0 || client->output.size > 0)
		return false;
	return client->output_ended || (!client->held && !is_subscribed(client));
}

static int take_turn(struct socket_client *client)
{
	if (wants_input(client))
		read_input(client);
	/* Most of what a vanished client left behind is only read, and is soon over. */
	int most_lines = client->output_ended ? READ_SIZE : LINES_PER_TURN;
	for (int i = 0; i < most_lines && takes_requests(client) && has_line(client); i++) {
		take_line(client);
		if (socket_loop_slice_is_over(&client->server->loop))
			break;
	}
	if (unread_size(client) == 0) {
		buffer_finish(&client->input);
		client->consumed = 0;
	}
	write_output(client);
	check_for_stall(client);

	if (client->dropped || is_finished(client))
		socket_client_destroy(client);
	else
		schedule(client);
	return 0;
}

static int on_io(sd_event_source *source UNUSED, int fd UNUSED, uint32_t events, void *data)
{
	struct socket_client *client = data;
	if (events & (EPOLLHUP | EPOLLERR)) {
		client->hung_up = true;
		stop_output(client);
	}
	return take_turn(client);
}

static int on_timer(sd_event_source *source UNUSED, uint64_t usec UNUSED, void *data)
{
	return take_turn(data);
}

struct socket_client *socket_client_create(struct socket_server *server, int fd)
{
	struct socket_client *client = malloc(sizeof(*client));
	if (!client) {
		close(fd);
		return NULL;
	}
	*client = (struct socket_client){ .server = server, .fd = fd, .passed_fd = -1 };
	client->input_usec = clock_now_usec();
	LIST_INSERT_HEAD(&server->clients, client, link);
	server->client_count++;
	sd_event *loop = server->loop.inner;
	if (sd_event_add_io(loop, &client->io, fd, EPOLLIN, on_io, client) >= 0 &&
	    sd_event_add_time(loop, &client->timer, CLOCK_MONOTONIC, NEVER, 1, on_timer, client) >=
		    0)
		client->peer = server->handler.open(server->handler.data, client);
	if (!client->peer) {
		socket_client_destroy(client);
		return NULL;
	}
	return client;
}

void socket_client_destroy(struct socket_client *client)
{
	while (client->output.size > 0 && socket_queue_send(&client->output, client->fd) > 0)
		continue;
	stop_output(client);
	LIST_REMOVE(client, link);
	client->server->client_count--;
	if (client->peer)
		client->server->handler.close(client->peer);
	sd_event_source_disable_unref(client->io);
	sd_event_source_disable_unref(client->timer);
	close(client->fd);
	keep_descriptor(client, -1);
	buffer_finish(&client->input);
	free(client);
}

void socket_client_drop(struct socket_client *client, const char *reason)
{
	log_debug("dropped a client: %s", reason);
	client->dropped = true;
	stop_output(client);
	wake(client);
}

bool socket_client_is_idle(const struct socket_client *client)
{
	char byte;
	return !client->held && client->output.size == 0 && !has_line(client) &&
	       !is_subscribed(client) && recv(client->fd, &byte, 1, MSG_PEEK | MSG_DONTWAIT) <= 0;
}

/* For `size` bytes of output that take `memory` more. False if they are not to be sent. */
static bool make_room(struct socket_client *client, size_t size, size_t memory)
{
	if (client->output_ended || size == 0)
		return false;
	if (client->output.size + size > client->server->limits.client_output) {
		socket_client_drop(client, "too much output was waiting for it");
		return false;
	}
	if (client->output.size == 0)
		client->output_usec = clock_now_usec();
	socket_server_make_output_room(client->server, client, memory);
	return !client->dropped;
}

static void note_push(struct socket_client *client, bool pushed)
{
	if (pushed)
		wake(client);
	else
		socket_client_drop(client, "memory ran out");
}

void socket_client_send(struct socket_client *client, const char *bytes, size_t size)
{
	if (make_room(client, size, size))
		note_push(client, socket_queue_push(&client->output, bytes, size));
}

void socket_client_send_shared(struct socket_client *client, struct shared_bytes *shared)
{
	if (make_room(client, shared->bytes.size, shared->bytes.size / shared->holders))
		note_push(client, socket_queue_push_shared(&client->output, shared));
}

bool socket_client_listens(const struct socket_client *client)
{
	return !client->output_ended;
}

void socket_client_resume(struct socket_client *client)
{
	client->held = false;
	wake(client);
}
