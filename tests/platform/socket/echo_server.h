/*
 * A socket server for tests, with clients in the same thread. It echoes each line but these: "hold"
 * waits for echo_release, "subscribe" makes a subscriber, and "big N" is answered with N bytes.
 * A refusal is the error's name.
 */
#pragma once

#include <sys/un.h>

#include "base/buffer.h"
#include "platform/socket/server.h"

struct echo_server {
	sd_event *loop;
	struct socket_server *server;
	char folder[32];
	struct sockaddr_un address;
	struct socket_client *held, *subscriber;
	size_t lines;
};

extern struct echo_server echo;

void echo_start(struct socket_limits limits);
/* A cmocka teardown, which closes the clients too. */
int echo_stop(void **state);
/* Runs the loop until nothing is ready. Fails if that never happens. */
void echo_settle(void);
/* Answers "hold" with "released". */
void echo_release(void);

/* Neither of these runs the loop. */
int client_connect(void);
void client_write(int fd, const char *text);
/* These run the loop. True if the server has closed the connection. */
bool client_read(int fd, struct buffer *received);
bool client_expect(int fd, const char *expected);
void client_close(int fd);
