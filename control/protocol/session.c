/* The life of a request, from its line to its reply. */
#include "control/protocol/session.h"

#include <stdlib.h>
#include <string.h>

#include "control/protocol/wire.h"
#include "control/protocol/words.h"
#include "control/request.h"

struct session *session_create(struct control *control, const struct session_output *output)
{
	struct session *session = calloc(1, sizeof *session);
	if (!session)
		return NULL;
	session->control = control;
	session->output = *output;
	session->client = ++control->last_client;
	LIST_INSERT_HEAD(&control->sessions, session, link);
	return session;
}

void session_destroy(struct session *session)
{
	if (!session)
		return;
	if (session->waiting)
		session->waiting->session = NULL;
	const struct control_host *host = &session->control->host;
	if (session->has_uploaded)
		host->client_left(host->data, session->client);
	LIST_REMOVE(session, link);
	free(session);
}

bool session_is_subscribed(const struct session *session)
{
	return session->subscribed;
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

static void request_destroy(struct request *request)
{
	json_decref(request->words);
	json_decref(request->id);
	json_decref(request->result);
	json_decref(request->outcome);
	json_decref(request->looks);
	json_decref(request->wanted_look);
	buffer_finish(&request->text);
	config_finish(&request->config);
	playlist_finish(&request->playlist);
	free(request);
}

/* Frees the request, and lets its client go on. */
static void conclude(struct request *request)
{
	struct session *session = request->session;
	bool was_waiting = session && session->waiting;
	request_destroy(request);
	if (was_waiting) {
		session->waiting = NULL;
		session->output.resume(session->output.data);
	}
}

static const struct command look_renewal = { .name = "look", .run = change_renew_look };

/* Sends the error, or the result if there is none, and frees the request. */
static void answer(struct request *request, const struct error *error)
{
	struct session *session = request->session;
	if (error && request->command == &look_renewal)
		control_note_look_fault(request->control, words_get(request->words, 1), error);
	const struct control_host *host = &request->control->host;
	if (request->command && request->command->run == run_reload && host->reloaded)
		host->reloaded(host->data, error);
	if (error && request->outcome) {
		request_set_result(request, json_incref(request->outcome), NULL);
		order_append_warnings(request->result, error->message);
		error = NULL;
	}
	if (session)
		send_reply(session,
			   error ? wire_failure(request->id, error)
				 : wire_success(request->id, json_incref(request->result)));
	conclude(request);
}

/* True if the request was answered. */
static bool run(struct request *request)
{
	struct error error;
	request->waits = false;
	bool succeeded = request->command->run(request, &error);
	if (succeeded && request->waits)
		return false;
	answer(request, succeeded ? NULL : &error);
	return true;
}

/* A client that has gone may leave thousands of questions behind. Only its changes still count. */
static bool is_pointless(const struct request *request)
{
	const struct session_output *output = &request->session->output;
	return output->listens && !output->listens(output->data) &&
	       command_only_tells(request->command);
}

bool session_handle_line(struct session *session, const char *line, size_t size)
{
	struct error error;
	struct request *request = malloc(sizeof *request);
	if (!request) {
		send_reply(session, NULL);
		return true;
	}
	*request = (struct request){ .control = session->control,
				     .session = session,
				     .client = session->client,
				     .words = json_array() };
	if (wire_parse_request(line, size, request->words, &request->id, &error)) {
		if (json_array_size(request->words) == 0) {
			request_destroy(request);
			return true;
		}
		request->command = command_check(request->words, &error);
	}
	if (!request->command)
		answer(request, &error);
	else if (is_pointless(request))
		request_destroy(request);
	else if (!run(request))
		session->waiting = request;
	return !session->waiting;
}

bool request_set_result(struct request *request, json_t *result, struct error *error)
{
	json_decref(request->result);
	request->result = result;
	return result || error_no_memory(error);
}

void control_run(struct control *control, json_t *words)
{
	const struct command *command = words ? command_check(words, NULL) : NULL;
	struct request *request = command ? malloc(sizeof *request) : NULL;
	if (!request) {
		json_decref(words);
		return;
	}
	*request = (struct request){ .control = control, .command = command, .words = words };
	run(request);
}

void control_renew_look(struct control *control, const char *name, json_t *values)
{
	if (strcmp(name, store_settings(control->store)->look) != 0 ||
	    store_look_has(control->store, values))
		return;
	struct request *request = malloc(sizeof *request);
	if (!request)
		return;
	*request = (struct request){ .control = control,
				     .command = &look_renewal,
				     .words = json_pack("[ss]", "look", name),
				     .looks = json_pack("{sO}", name, values) };
	if (request->words)
		run(request);
	else
		request_destroy(request);
}

void request_carry_on(struct request *request, json_t *outcome)
{
	if (request->wanted_look) {
		json_object_set_new(request->looks, json_string_value(request->wanted_look),
				    outcome);
		json_decref(request->wanted_look);
		request->wanted_look = NULL;
	} else {
		request->outcome = outcome;
	}
	run(request);
}

void request_retry(struct request *request)
{
	run(request);
}

void request_fail(struct request *request, const struct error *error)
{
	answer(request, error);
}

void request_shown(struct request *request, const char *warnings)
{
	order_append_warnings(request->result, warnings);
	answer(request, NULL);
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
	conclude(request);
}
