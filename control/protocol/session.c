#include "control/protocol/session.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "control/protocol/wire.h"
#include "control/protocol/words.h"

struct session {
	struct sessions *sessions;
	struct session_output output;
	uint64_t client;
	bool is_subscribed, has_uploaded, is_dispatching;
	/* The one that has yet to be answered, or NULL. */
	struct request *request;
	LIST_ENTRY(session) link;
};

struct session *session_create(struct sessions *sessions, const struct session_output *output)
{
	struct session *session = malloc(sizeof *session);
	if (!session)
		return NULL;
	*session = (struct session){ sessions, *output, .client = ++sessions->last_client };
	LIST_INSERT_HEAD(&sessions->all, session, link);
	return session;
}

void session_destroy(struct session *session)
{
	if (!session)
		return;
	if (session->request)
		session->request->session = NULL;
	if (session->has_uploaded)
		session->sessions->uploader_left(session->sessions->data, session->client);
	LIST_REMOVE(session, link);
	free(session);
}

void session_subscribe(struct session *session)
{
	session->is_subscribed = true;
}

bool session_is_subscribed(const struct session *session)
{
	return session->is_subscribed;
}

bool session_listens(const struct session *session)
{
	return !session->output.listens || session->output.listens(session->output.data);
}

int session_take_descriptor(struct session *session)
{
	const struct session_output *output = &session->output;
	int fd = output->take_descriptor ? output->take_descriptor(output->data) : -1;
	session->has_uploaded |= fd >= 0;
	return fd;
}

static bool format_event(struct buffer *line, const char *name, json_t *details)
{
	json_t *event = json_pack("{ss}", "event", name);
	bool formatted = event && (!details || json_object_update_missing(event, details) == 0) &&
			 wire_append_line(line, event);
	json_decref(event);
	return formatted;
}

void sessions_publish(struct sessions *sessions, const char *name, json_t *details)
{
	struct buffer line = { 0 };
	struct session *session;
	LIST_FOREACH(session, &sessions->all, link) {
		if (!session->is_subscribed)
			continue;
		if (line.size == 0 && !format_event(&line, name, details))
			break;
		session->output.send(session->output.data, line.data, line.size);
	}
	buffer_finish(&line);
	json_decref(details);
}

void sessions_publish_error(struct sessions *sessions, const char *source,
			    const struct error *error)
{
	json_t *details = wire_error(error);
	json_object_set_new(details, "source", json_string(source));
	sessions_publish(sessions, "error", details);
}

/* Takes over `reply`. Every request gets a line, even when there is no memory to make one. */
static void send_reply(struct session *session, json_t *reply)
{
	static const char no_memory[] = "{\"ok\":false,\"error\":{\"code\":\"out_of_memory\","
					"\"message\":\"out of memory for the reply\"}}\n";
	struct buffer line = { 0 };
	bool formatted = reply && wire_append_line(&line, reply);
	json_decref(reply);
	session->output.send(session->output.data, formatted ? line.data : no_memory,
			     formatted ? line.size : sizeof no_memory - 1);
	buffer_finish(&line);
}

void session_refuse(struct session *session, const struct error *error)
{
	send_reply(session, wire_failure(NULL, error));
}

bool session_handle_line(struct session *session, const char *line, size_t size)
{
	struct error error;
	struct request *request = malloc(sizeof *request);
	if (!request) {
		send_reply(session, NULL);
		return true;
	}
	*request = (struct request){ session, session->client, .words = json_array() };
	session->request = request;
	session->is_dispatching = true;
	if (!wire_parse_request(line, size, request->words, &request->id, &error))
		request_fail(request, &error);
	else if (json_array_size(request->words) == 0)
		request_drop(request);
	else
		session->sessions->dispatch(session->sessions->data, request);
	session->is_dispatching = false;
	return !session->request;
}

static json_t *result_of(struct request *request)
{
	if (!request->result)
		request->result = json_pack("{s[]}", "warnings");
	return request->result;
}

void request_add_result(struct request *request, const char *key, json_t *value)
{
	json_t *result = result_of(request);
	/* The warnings stay last, where a person reading the line finds them. */
	json_t *warnings = json_incref(json_object_get(result, "warnings"));
	json_object_del(result, "warnings");
	json_object_set_new(result, key, value);
	json_object_set_new(result, "warnings", warnings);
}

static bool holds_text(const json_t *list, const char *text)
{
	for (size_t i = 0; i < json_array_size(list); i++)
		if (strcmp(words_get(list, i), text) == 0)
			return true;
	return false;
}

void request_warn(struct request *request, const char *lines)
{
	json_t *list = json_object_get(result_of(request), "warnings");
	char *copy = lines ? strdup(lines) : NULL;
	for (char *rest = copy; rest;) {
		char line[ERROR_MESSAGE_SIZE];
		text_make_printable(line, sizeof line, strsep(&rest, "\n"));
		if (line[0] && !holds_text(list, line))
			json_array_append_new(list, json_string(line));
	}
	free(copy);
}

void request_drop(struct request *request)
{
	struct session *session = request->session;
	json_decref(request->words);
	json_decref(request->id);
	json_decref(request->result);
	free(request);
	if (session)
		session->request = NULL;
	if (session && !session->is_dispatching)
		session->output.resume(session->output.data);
}

void request_reply(struct request *request, json_t *result)
{
	result = result ? result : json_incref(request->result);
	if (request->session)
		send_reply(request->session, result ? wire_success(request->id, result) : NULL);
	else
		json_decref(result);
	request_drop(request);
}

void request_fail(struct request *request, const struct error *error)
{
	if (request->result) {
		request_warn(request, error->message);
		request_reply(request, NULL);
		return;
	}
	if (request->session)
		send_reply(request->session, wire_failure(request->id, error));
	request_drop(request);
}

static bool send_around(const struct session_output *output, const struct buffer *line, size_t gap,
			struct shared_bytes *shared)
{
	if (output->send_around) {
		output->send_around(output->data, line->data, line->size, gap, shared);
		return true;
	}
	struct buffer whole = { 0 };
	bool joined = buffer_append(&whole, line->data, gap) &&
		      buffer_append(&whole, shared->bytes.data, shared->bytes.size) &&
		      buffer_append(&whole, line->data + gap, line->size - gap);
	if (joined)
		output->send(output->data, whole.data, whole.size);
	buffer_finish(&whole);
	return joined;
}

/* Base64 needs no escapes, and a pass over it for each client would cost frames. */
void request_send_screenshot(struct request *request, int width, int height,
			     struct shared_bytes *png_base64)
{
	static const char after_data[] = "\"}}\n";
	json_t *reply =
		wire_success(request->id, json_pack("{si si ss ss}", "width", width, "height",
						    height, "format", "png", "data", ""));
	struct session *session = request->session;
	struct buffer line = { 0 };
	if (session &&
	    !(reply && wire_append_line(&line, reply) &&
	      send_around(&session->output, &line, line.size - strlen(after_data), png_base64)))
		send_reply(session, NULL);
	buffer_finish(&line);
	json_decref(reply);
	request_drop(request);
}
