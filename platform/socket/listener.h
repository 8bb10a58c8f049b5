/* A listening Unix stream socket: systemd's, or one of our own. */
#pragma once

#include <sys/types.h>
#include <sys/un.h>

#include "base/error.h"

struct socket_listener {
	/* Does not block. */
	int fd;
	/* Whether we made the file, and which file it was. */
	bool bound;
	struct sockaddr_un address;
	dev_t device;
	ino_t inode;
};

/*
 * Takes the socket that systemd passed, or else binds `path` with mode 0660, making its folder and
 * replacing a stale socket. Fails with ERROR_BUSY if something answers there.
 */
bool socket_listener_init(struct socket_listener *listener, const char *path, struct error *error);
/* Removes the file if it is still the one that we made. Safe after a failed init. */
void socket_listener_finish(struct socket_listener *listener);
