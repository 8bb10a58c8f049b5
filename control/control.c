#include "control/control.h"

#include <stdlib.h>
#include <string.h>

#include "control/protocol/wire.h"
#include "control/request.h"

struct control *control_create(struct store *store, const struct control_host *host)
{
	struct control *control = calloc(1, sizeof *control);
	if (!control)
		return NULL;
	control->store = store;
	control->host = *host;
	LIST_INIT(&control->sessions);
	return control;
}

void control_destroy(struct control *control)
{
	free(control);
}

static bool format_event(struct buffer *line, const char *name, json_t *details)
{
	json_t *event = json_pack("{ss}", "event", name);
	bool formatted = event && (!details || json_object_update_missing(event, details) == 0) &&
			 wire_append_line(line, event);
	json_decref(event);
	return formatted;
}

void control_publish(struct control *control, const char *name, json_t *details)
{
	struct buffer line = { 0 };
	struct session *session;
	LIST_FOREACH(session, &control->sessions, link) {
		if (!session->subscribed)
			continue;
		if (line.size == 0 && !format_event(&line, name, details))
			break;
		session->output.send(session->output.data, line.data, line.size);
	}
	buffer_finish(&line);
	json_decref(details);
}

void control_publish_error(struct control *control, const char *source, const struct error *error)
{
	json_t *details = wire_error(error);
	json_object_set_new(details, "source", json_string(source));
	control_publish(control, "error", details);
}

void control_note_look_fault(struct control *control, const char *name, const struct error *fault)
{
	struct error before = { 0 }, after;
	store_look_is_sound(control->store, &before);
	store_note_look_fault(control->store, name, fault);
	if (!store_look_is_sound(control->store, &after) &&
	    strcmp(before.message, after.message) != 0)
		control_publish_error(control, "load", &after);
}
