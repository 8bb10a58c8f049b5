#include "app/rampctl/client.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/config.h"
#include "base/text.h"
#include "control/protocol/wire.h"

/* Above a screenshot of noise at 8192x8192. */
#define LONGEST_REPLY (512 * (size_t)MIB)
#define PULSE_SECONDS 15
/* A quarter of an hour in all. */
#define MOST_EXTENSIONS 59

static bool refuse_late(const struct client *client, struct error *error)
{
	return error_set(error, ERROR_TIMEOUT,
			 "rampd did not answer on %s within %g s, though it may yet carry out the "
			 "command; see 'systemctl status rampd', or allow longer with --timeout",
			 client->path, client->timeout * (client->extended + 1));
}

static bool explain_connect(const struct client *client, int number, struct error *error)
{
	if (number == ENOENT || number == ECONNREFUSED)
		return error_set(error, ERROR_NOT_RUNNING,
				 "rampd is not running: nothing listens on %s; start it with 'sudo "
				 "systemctl start rampd', or name its socket with --socket or "
				 "RAMPD_SOCKET",
				 client->path);
	if (number == EACCES || number == EPERM)
		return error_set(error, ERROR_PERMISSION,
				 "no permission to use %s; join the group rampd with 'sudo usermod "
				 "-aG rampd $USER' and log in again, or use sudo",
				 client->path);
	if (number == EAGAIN)
		return refuse_late(client, error);
	return error_set_errno(error, number, "cannot connect to %s", client->path);
}

bool client_would_start_service(const char *socket)
{
	/* The second is the RuntimeDirectory of rampd.service. */
	return strcmp(socket, RAMPD_DEFAULT_SOCKET) == 0 &&
	       access("/run/systemd/system", F_OK) == 0 && access("/run/rampd/running", F_OK) != 0;
}

static uint64_t timeout_usec(const struct client *client)
{
	return client->timeout > 0 ? (uint64_t)(client->timeout * (double)USEC_PER_SEC) + 1 : 0;
}

void client_restart_timeout(struct client *client)
{
	uint64_t span = timeout_usec(client);
	client->deadline = span ? clock_now_usec() + span : 0;
	client->extended = 0;
}

bool client_init(struct client *client, const char *path, double timeout, struct error *error)
{
	*client = (struct client){ .fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0),
				   .path = path,
				   .timeout = timeout < 0 ? PULSE_SECONDS : timeout,
				   .is_patient = timeout < 0 };
	client_restart_timeout(client);
	uint64_t span = timeout_usec(client);
	if (client->fd < 0)
		return error_set_errno(error, errno, "cannot make a socket");
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	if (!text_copy(address.sun_path, sizeof address.sun_path, path))
		return error_set(error, ERROR_TOO_LARGE,
				 "the socket's path %s is longer than %zu bytes; use a shorter one",
				 path, sizeof address.sun_path - 1);
	/* This bounds connect too, which waits while a stopped daemon's queue is full. */
	struct timeval limit = { (time_t)(span / USEC_PER_SEC),
				 (suseconds_t)(span % USEC_PER_SEC) };
	setsockopt(client->fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
	return connect(client->fd, (struct sockaddr *)&address, sizeof address) == 0 ||
	       explain_connect(client, errno, error);
}

void client_finish(struct client *client)
{
	if (client->fd >= 0)
		close(client->fd);
	buffer_finish(&client->input);
}

static ssize_t send_with(int fd, struct iovec bytes, int descriptor)
{
	_Alignas(struct cmsghdr) char extra[CMSG_SPACE(sizeof descriptor)] = { 0 };
	struct msghdr message = { .msg_iov = &bytes,
				  .msg_iovlen = 1,
				  .msg_control = extra,
				  .msg_controllen = sizeof extra };
	struct cmsghdr *header = CMSG_FIRSTHDR(&message);
	*header = (struct cmsghdr){ .cmsg_len = CMSG_LEN(sizeof descriptor),
				    .cmsg_level = SOL_SOCKET,
				    .cmsg_type = SCM_RIGHTS };
	memcpy(CMSG_DATA(header), &descriptor, sizeof descriptor);
	if (descriptor < 0)
		message.msg_controllen = 0;
	return sendmsg(fd, &message, MSG_NOSIGNAL);
}

static bool send_request(struct client *client, json_t *words, int descriptor, struct error *error)
{
	struct buffer line = { 0 };
	json_t *request = json_pack("{sO}", "command", words);
	bool good = wire_append_line(&line, request) || error_no_memory(error);
	json_decref(request);
	for (size_t sent = 0; good && sent < line.size;) {
		ssize_t count =
			send_with(client->fd, (struct iovec){ line.data + sent, line.size - sent },
				  sent ? -1 : descriptor);
		if (count >= 0)
			sent += (size_t)count;
		else if (errno == EAGAIN)
			good = refuse_late(client, error);
		else if (errno != EINTR)
			break; /* A daemon that hangs up says why first, so go on to read. */
	}
	buffer_finish(&line);
	return good;
}

static bool wait_for_input(const struct client *client)
{
	struct pollfd watch = { .fd = client->fd, .events = POLLIN };
	int ready;
	do {
		uint64_t now = clock_now_usec();
		uint64_t left = client->deadline > now ? client->deadline - now : 0;
		ready = poll(&watch, 1, client->deadline ? (int)(left / USEC_PER_MSEC) + 1 : -1);
	} while (ready < 0 && errno == EINTR);
	return ready != 0;
}

/* Replies come in order, so the question needs a connection of its own. */
static bool daemon_is_responsive(const char *path)
{
	struct client probe;
	json_t *words = json_pack("[ss]", "get", "power");
	bool answers = client_init(&probe, path, PULSE_SECONDS, NULL) &&
		       send_request(&probe, words, -1, NULL) && wait_for_input(&probe);
	client_finish(&probe);
	json_decref(words);
	return answers;
}

static bool refuse_stranger(const struct client *client, struct error *error)
{
	return error_set(error, ERROR_IO,
			 "what answers on %s does not speak rampd's protocol; check --socket and "
			 "RAMPD_SOCKET",
			 client->path);
}

static bool read_more(struct client *client, struct error *error)
{
	if (client->input.size > LONGEST_REPLY)
		return refuse_stranger(client, error);
	while (!wait_for_input(client)) {
		if (!client->is_patient || client->extended == MOST_EXTENSIONS)
			return refuse_late(client, error);
		client->extended++;
		client->deadline += timeout_usec(client);
		client->is_patient = daemon_is_responsive(client->path);
	}
	char chunk[64 * KIB];
	ssize_t count = read(client->fd, chunk, sizeof chunk);
	if (count <= 0)
		return error_set(error, ERROR_NOT_RUNNING,
				 "rampd closed the connection; 'journalctl -u rampd' may say why");
	return buffer_append(&client->input, chunk, (size_t)count) || error_no_memory(error);
}

json_t *client_receive(struct client *client, struct error *error)
{
	struct buffer *input = &client->input;
	const char *end = input->size ? memchr(input->data, '\n', input->size) : NULL;
	while (!end) {
		size_t searched = input->size;
		if (!read_more(client, error))
			return NULL;
		end = memchr(input->data + searched, '\n', input->size - searched);
	}
	size_t length = (size_t)(end - input->data) + 1;
	json_t *message = json_loadb(input->data, length, 0, NULL);
	memmove(input->data, end + 1, input->size - length);
	buffer_truncate(input, input->size - length);
	if (json_is_boolean(json_object_get(message, "ok")) ||
	    json_is_string(json_object_get(message, "event")))
		return message;
	json_decref(message);
	refuse_stranger(client, error);
	return NULL;
}

json_t *client_ask(struct client *client, json_t *words, int descriptor, struct error *error)
{
	return send_request(client, words, descriptor, error) ? client_receive(client, error)
							      : NULL;
}

json_t *client_ask_once(const char *path, double timeout, json_t *words, struct error *error)
{
	if (client_would_start_service(path)) {
		error_set(error, ERROR_NOT_RUNNING, "the service is stopped");
		return NULL;
	}
	struct client client;
	json_t *reply = client_init(&client, path, timeout, error)
				? client_ask(&client, words, -1, error)
				: NULL;
	client_finish(&client);
	return reply;
}

const char *member_text(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));
	return text ? text : "";
}
