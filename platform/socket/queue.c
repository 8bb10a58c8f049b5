#include "platform/socket/queue.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#define MESSAGES_PER_SEND 64

struct socket_message {
	struct socket_message *next;
	size_t size;
	/* `copy`, or the queue's shared bytes. */
	char *bytes;
	char copy[];
};

static void append(struct socket_queue *queue, struct socket_message *message, char *bytes,
		   size_t size)
{
	message->next = NULL;
	message->size = size;
	message->bytes = bytes;
	if (queue->first)
		queue->last->next = message;
	else
		queue->first = message;
	queue->last = message;
	queue->size += size;
}

bool socket_queue_push(struct socket_queue *queue, const char *bytes, size_t size)
{
	struct socket_message *message = malloc(sizeof(*message) + size);
	if (!message)
		return false;
	append(queue, message, memcpy(message->copy, bytes, size), size);
	return true;
}

bool socket_queue_push_shared(struct socket_queue *queue, struct shared_bytes *shared)
{
	if (queue->shared)
		return socket_queue_push(queue, shared->bytes.data, shared->bytes.size);
	struct socket_message *message = malloc(sizeof(*message));
	if (!message)
		return false;
	queue->shared = shared_bytes_hold(shared);
	append(queue, message, shared->bytes.data, shared->bytes.size);
	return true;
}

size_t socket_queue_memory(const struct socket_queue *queue)
{
	const struct shared_bytes *shared = queue->shared;
	return shared ? queue->size - shared->bytes.size + shared->bytes.size / shared->holders
		      : queue->size;
}

static void advance(struct socket_queue *queue, size_t size)
{
	queue->sent += size;
	while (queue->first && queue->sent >= queue->first->size) {
		struct socket_message *message = queue->first;
		queue->first = message->next;
		queue->sent -= message->size;
		queue->size -= message->size;
		if (message->bytes != message->copy) {
			shared_bytes_release(queue->shared);
			queue->shared = NULL;
		}
		free(message);
	}
}

ssize_t socket_queue_send(struct socket_queue *queue, int fd)
{
	struct iovec parts[MESSAGES_PER_SEND];
	struct msghdr header = { .msg_iov = parts };
	size_t skip = queue->sent;
	for (struct socket_message *message = queue->first;
	     message && header.msg_iovlen < MESSAGES_PER_SEND; message = message->next) {
		parts[header.msg_iovlen++] =
			(struct iovec){ message->bytes + skip, message->size - skip };
		skip = 0;
	}
	ssize_t sent = sendmsg(fd, &header, MSG_DONTWAIT | MSG_NOSIGNAL);
	if (sent >= 0)
		advance(queue, (size_t)sent);
	return sent;
}

void socket_queue_finish(struct socket_queue *queue)
{
	advance(queue, queue->size - queue->sent);
}
