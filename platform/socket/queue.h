/* Messages on their way to a socket. A zeroed queue is empty and ready. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#include "base/shared_bytes.h"

struct socket_queue {
	struct socket_message *first, *last;
	/* The bytes of every message that is not yet wholly sent. */
	size_t size;
	/* How much of the first has gone. */
	size_t sent;
	/* The one message that is held rather than copied, or NULL. */
	struct shared_bytes *shared;
};

/* Copies the bytes. False if memory ran out. */
bool socket_queue_push(struct socket_queue *queue, const char *bytes, size_t size);
/* Holds the bytes until they are sent, or copies them if it already holds some. */
bool socket_queue_push_shared(struct socket_queue *queue, struct shared_bytes *shared);
/* Its size, with only its own part of what it shares. */
size_t socket_queue_memory(const struct socket_queue *queue);
/* One send that neither blocks nor raises SIGPIPE, with its result and errno. */
ssize_t socket_queue_send(struct socket_queue *queue, int fd);
/* Leaves the queue empty and ready. */
void socket_queue_finish(struct socket_queue *queue);
