/* Each line goes to a session. Every reply is one line of JSON, and an error changes nothing. */
#include <string.h>

#include "control/protocol/session.h"
#include "tests/fuzz/fuzz.h"

struct host {
	struct request *held;
	enum apply_result result;
	bool wants_screenshot, has_order, has_failed;
	unsigned applies, replies;
};

/* In turn it accepts, loads and then accepts, and refuses. */
static enum apply_result apply(void *data, UNUSED const struct settings *next,
			       UNUSED const bool named[SETTING_COUNT], struct request *request,
			       struct error *error)
{
	static const enum apply_result turns[] = { APPLY_DONE, APPLY_LOADING, APPLY_DONE,
						   APPLY_REFUSED };
	struct host *host = data;
	host->result = turns[host->applies++ % LENGTH(turns)];
	if (host->result == APPLY_REFUSED)
		error_set(error, ERROR_UNKNOWN_RAMP, "there is no such ramp");
	else
		host->held = request;
	return host->result;
}

static bool screenshot(void *data, struct request *request, UNUSED struct error *error)
{
	struct host *host = data;
	host->held = request;
	host->wants_screenshot = true;
	return true;
}

static bool take_order(void *data, UNUSED const struct order *order, struct request *request,
		       UNUSED struct error *error)
{
	struct host *host = data;
	host->held = request;
	host->has_order = true;
	return true;
}

static void client_left(UNUSED void *data, UNUSED uint64_t client)
{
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

static void answer(struct host *host)
{
	for (struct request *request; (request = host->held);) {
		bool has_order = host->has_order;
		host->held = NULL;
		host->has_order = false;
		if (has_order)
			request_carry_on(request, json_object());
		else if (host->wants_screenshot)
			request_send_screenshot(
				request, 1, 1,
				&(struct shared_bytes){ { .data = "AAAA", .size = 4 }, 1 });
		else if (host->result == APPLY_LOADING)
			request_retry(request);
		else
			request_shown(request, "a warning\n");
		host->wants_screenshot = false;
	}
}

static void converse(struct session *session, struct host *host, const struct store *store,
		     const uint8_t *line, size_t size)
{
	struct buffer before = { 0 }, after = { 0 };
	store_format_saved(store, &before);
	host->replies = 0;
	host->has_failed = false;
	bool answered = session_handle_line(session, (const char *)line, size);
	REQUIRE(answered == (host->held == NULL));
	answer(host);
	REQUIRE(host->replies == 1 || (answered && host->replies == 0));
	store_format_saved(store, &after);
	REQUIRE(!host->has_failed || strcmp(before.data, after.data) == 0);
	buffer_finish(&before);
	buffer_finish(&after);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct host host = { 0 };
	struct control_host hooks = { .data = &host,
				      .apply = apply,
				      .screenshot = screenshot,
				      .status = status,
				      .list = list,
				      .store_changed = ignore,
				      .order = take_order,
				      .client_left = client_left };
	struct store *store = store_create(NULL);
	struct control *control = control_create(store, &hooks);
	struct session_output output = { .data = &host, .send = receive, .resume = ignore };
	struct session *session = session_create(control, &output);
	for (size_t start = 0, length; start < size; start += length + 1) {
		const uint8_t *end = memchr(data + start, '\n', size - start);
		length = end ? (size_t)(end - data) - start : size - start;
		converse(session, &host, store, data + start, length);
	}
	session_destroy(session);
	control_destroy(control);
	store_destroy(store);
	return 0;
}
