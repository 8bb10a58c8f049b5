#include "control/protocol/server.h"

static void send_to_client(void *client, const char *line, size_t size)
{
	socket_client_send(client, line, size);
}

static void send_around(void *client, const char *line, size_t size, size_t gap,
			struct shared_bytes *shared)
{
	socket_client_send(client, line, gap);
	socket_client_send_shared(client, shared);
	socket_client_send(client, line + gap, size - gap);
}

static bool listens(void *client)
{
	return socket_client_listens(client);
}

static void resume_client(void *client)
{
	socket_client_resume(client);
}

static int take_descriptor(void *client)
{
	return socket_client_take_descriptor(client);
}

static void *open_session(void *sessions, struct socket_client *client)
{
	struct session_output output = {
		.data = client,
		.send = send_to_client,
		.resume = resume_client,
		.take_descriptor = take_descriptor,
		.send_around = send_around,
		.listens = listens,
	};
	return session_create(sessions, &output);
}

static void close_session(void *session)
{
	session_destroy(session);
}

static bool handle_line(void *session, const char *line, size_t size)
{
	return session_handle_line(session, line, size);
}

static void refuse(void *session, const struct error *error)
{
	session_refuse(session, error);
}

static bool is_subscribed(void *session)
{
	return session_is_subscribed(session);
}

struct socket_server *server_create(sd_event *loop, const char *path, struct sessions *sessions,
				    struct error *error)
{
	struct socket_handler handler = {
		.data = sessions,
		.open = open_session,
		.close = close_session,
		.line = handle_line,
		.refuse = refuse,
		.is_subscribed = is_subscribed,
	};
	return socket_server_create(loop, path, &handler, NULL, error);
}
