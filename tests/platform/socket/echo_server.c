#include "tests/platform/socket/echo_server.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/support/unit.h"

struct echo_server echo;
static bool is_client[1024];

static void *open_peer(void *data UNUSED, struct socket_client *client)
{
	return client;
}

static void close_peer(void *peer)
{
	if (echo.held == peer)
		echo.held = NULL;
	if (echo.subscriber == peer)
		echo.subscriber = NULL;
}

static bool answer(void *peer, const char *line, size_t size)
{
	struct buffer text = { 0 };
	buffer_append(&text, line, size);
	buffer_append_text(&text, "\n");
	echo.lines++;
	if (strcmp(text.data, "subscribe\n") == 0)
		echo.subscriber = peer;
	if (strncmp(text.data, "big ", 4) == 0)
		buffer_extend(&text, strtoul(text.data + 4, NULL, 10) - text.size);
	if (strcmp(text.data, "hold\n") == 0)
		echo.held = peer;
	else
		socket_client_send(peer, text.data, text.size);
	buffer_finish(&text);
	return echo.held != peer;
}

static void refuse(void *peer, const struct error *error)
{
	const char *name = error_code_name(error->code);
	socket_client_send(peer, name, strlen(name));
	socket_client_send(peer, "\n", 1);
}

static bool is_subscribed(void *peer)
{
	return echo.subscriber == peer;
}

void echo_start(struct socket_limits limits)
{
	const struct socket_handler handler = { NULL,	open_peer, close_peer,
						answer, refuse,	   is_subscribed };
	echo = (struct echo_server){ .folder = "/tmp/rampd-test-XXXXXX" };
	assert_non_null(mkdtemp(echo.folder));
	echo.address.sun_family = AF_UNIX;
	snprintf(echo.address.sun_path, sizeof(echo.address.sun_path), "%s/s", echo.folder);
	assert_true(sd_event_new(&echo.loop) >= 0);
	echo.server =
		socket_server_create(echo.loop, echo.address.sun_path, &handler, &limits, NULL);
	assert_non_null(echo.server);
}

int echo_stop(void **state UNUSED)
{
	socket_server_destroy(echo.server);
	sd_event_unref(echo.loop);
	for (int fd = 0; fd < (int)LENGTH(is_client); fd++) {
		if (is_client[fd])
			client_close(fd);
	}
	return rmdir(echo.folder);
}

void echo_settle(void)
{
	for (int turns = 0; sd_event_run(echo.loop, 0) > 0; turns++)
		assert_true(turns < 100000);
}

void echo_release(void)
{
	struct socket_client *client = echo.held;
	assert_non_null(client);
	echo.held = NULL;
	socket_client_send(client, "released\n", 9);
	socket_client_resume(client);
}

int client_connect(void)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);
	assert_in_range(fd, 0, LENGTH(is_client) - 1);
	assert_int_equal(connect(fd, (struct sockaddr *)&echo.address, sizeof(echo.address)), 0);
	is_client[fd] = true;
	return fd;
}

void client_write(int fd, const char *text)
{
	assert_int_equal(send(fd, text, strlen(text), MSG_NOSIGNAL), strlen(text));
}

bool client_read(int fd, struct buffer *received)
{
	for (;;) {
		char bytes[65536];
		echo_settle();
		ssize_t size = read(fd, bytes, sizeof(bytes));
		if (size <= 0)
			return size == 0 || errno != EAGAIN;
		buffer_append(received, bytes, (size_t)size);
	}
}

bool client_expect(int fd, const char *expected)
{
	struct buffer received = { 0 };
	bool closed = client_read(fd, &received);
	assert_string_equal(received.size ? received.data : "", expected);
	buffer_finish(&received);
	return closed;
}

void client_close(int fd)
{
	is_client[fd] = false;
	close(fd);
}
