/* Each line goes to a session. Every reply is one line of JSON, and an error changes nothing. */
#include <string.h>

#include "control/commands/commands.h"
#include "control/commands/setting_commands.h"
#include "control/store/saved.h"
#include "tests/fuzz/fuzz.h"

struct host {
	struct store *store;
	struct sessions sessions;
	struct request *held;
	bool wants_screenshot, has_failed;
	unsigned changes, replies;
};

/* It refuses every third. */
static void change(void *data, struct edit *edit, struct request *request)
{
	struct host *host = data;
	struct store *draft = store_copy(host->store, LAYER_COUNT, NULL);
	REQUIRE(edit_apply(edit, draft, NULL));
	if (++host->changes % 3 == 0) {
		request_fail(request, &(struct error){ ERROR_UNKNOWN_RAMP, "no such ramp" });
	} else {
		store_commit(host->store, draft);
		command_publish_changes(&host->sessions, host->store, edit->named);
		command_report_edit(request, host->store, edit, edit->named);
		host->held = request;
	}
	store_destroy(draft);
	edit_finish(edit);
}

static bool screenshot(void *data, struct request *request, UNUSED struct error *error)
{
	struct host *host = data;
	host->held = request;
	host->wants_screenshot = true;
	return true;
}

static bool step(void *data, UNUSED int direction, struct request *request,
		 UNUSED struct error *error)
{
	((struct host *)data)->held = request;
	return true;
}

static void library(void *data, UNUSED const struct library_operation *operation,
		    struct request *request)
{
	((struct host *)data)->held = request;
}

static const char *step_ramp(UNUSED void *data, const char *ramp UNUSED, int direction)
{
	return direction > 0 ? "one" : "two";
}

static json_t *status(UNUSED void *data)
{
	return json_object();
}

static json_t *list(UNUSED void *data, UNUSED enum setting_names kind)
{
	return json_pack("[{ss} {ss}]", "name", "one", "name", "two");
}

static void ignore(UNUSED void *data)
{
}

static void receive(void *data, const char *line, size_t size)
{
	struct host *host = data;
	REQUIRE(memchr(line, '\n', size) == line + size - 1);
	json_t *message = json_loadb(line, size, JSON_ALLOW_NUL, NULL);
	const json_t *ok = json_object_get(message, "ok");
	REQUIRE(json_is_boolean(ok) || json_object_get(message, "event"));
	host->replies += ok != NULL;
	host->has_failed |= json_is_false(ok);
	json_decref(message);
}

static void dispatch(void *data, struct request *request)
{
	struct host *host = data;
	command_dispatch(&(struct command_host){ host, host->store, change, library, step,
						 screenshot, status, list, step_ramp },
			 request);
}

static void answer(struct host *host)
{
	if (host->wants_screenshot) {
		request_send_screenshot(host->held, 1, 1,
					&(struct shared_bytes){ { .data = "AAAA", .size = 4 }, 1 });
	} else if (host->held) {
		request_warn(host->held, "a warning\n");
		request_reply(host->held, NULL);
	}
	host->held = NULL;
	host->wants_screenshot = false;
}

static void converse(struct session *session, struct host *host, const struct store *store,
		     const uint8_t *line, size_t size)
{
	struct buffer before = { 0 }, after = { 0 };
	saved_format(store, &before);
	host->replies = 0;
	host->has_failed = false;
	bool answered = session_handle_line(session, (const char *)line, size);
	REQUIRE(answered == (host->held == NULL));
	answer(host);
	REQUIRE(host->replies == 1 || (answered && host->replies == 0));
	saved_format(store, &after);
	REQUIRE(!host->has_failed || strcmp(before.data, after.data) == 0);
	buffer_finish(&before);
	buffer_finish(&after);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct store *store = store_create(NULL);
	struct host host = { store, .sessions = { .data = &host, .dispatch = dispatch } };
	struct session_output output = { .data = &host, .send = receive, .resume = ignore };
	struct session *session = session_create(&host.sessions, &output);
	for (size_t start = 0, length; start < size; start += length + 1) {
		const uint8_t *end = memchr(data + start, '\n', size - start);
		length = end ? (size_t)(end - data) - start : size - start;
		converse(session, &host, store, data + start, length);
	}
	session_destroy(session);
	store_destroy(store);
	return 0;
}
