#include "tests/control/fixture.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "control/store/looks.h"

struct fixture fixture;

static enum apply_result apply(void *data UNUSED, const struct settings *next,
			       const bool named[SETTING_COUNT], struct request *request,
			       struct error *error)
{
	if (strcmp(next->ramp, "missing") == 0) {
		error_set(error, ERROR_UNKNOWN_RAMP, "there is no such ramp");
		return APPLY_REFUSED;
	}
	memcpy(fixture.named, named, sizeof fixture.named);
	fixture.held = request;
	return fixture.next_result;
}

static bool screenshot(void *data UNUSED, struct request *request, struct error *error UNUSED)
{
	fixture.held = request;
	fixture.held_screenshot = true;
	return true;
}

static json_t *status(void *data UNUSED)
{
	return json_pack("{ss s{sf s{si}} s[{ss ss}]}", "model", "a\x1b[2J\xc2\x9b", "frames",
			 "rate", 59.94006, "later", "depth", 2, "problems", "code", "no_display",
			 "message", "unplugged");
}

static json_t *list(void *data UNUSED, enum setting_names kind)
{
	if (kind == NAMES_MODEL)
		return json_array();
	return json_pack("[{ss} {ss} {ss}]", "name", "one", "name", "two", "name", "three");
}

static void store_changed(void *data UNUSED)
{
	fixture.saves++;
}

/* The library is empty. */
static bool order(void *data UNUSED, const struct order *order, struct request *request UNUSED,
		  struct error *error)
{
	assert_int_equal(order->verb, ORDER_READ_LOOK);
	assert_null(looks_load(NULL, order->name, error));
	return false;
}

static void receive(void *data, const char *line, size_t size)
{
	assert_ptr_equal(memchr(line, '\n', size), line + size - 1);
	buffer_append(&((struct peer *)data)->received, line, size);
}

static void resume(void *data)
{
	((struct peer *)data)->resumes++;
}

void peer_init(struct peer *peer)
{
	struct session_output output = { .data = peer, .send = receive, .resume = resume };
	*peer = (struct peer){ .session = session_create(fixture.control, &output) };
	buffer_append_text(&peer->received, "");
}

void peer_finish(struct peer *peer)
{
	session_destroy(peer->session);
	buffer_finish(&peer->received);
	peer->session = NULL;
}

static void stop(void)
{
	peer_finish(&fixture.peer);
	control_destroy(fixture.control);
	store_destroy(fixture.store);
}

static void start(void)
{
	static const struct control_host host = { NULL, apply,	       screenshot, status,
						  list, store_changed, order,	   NULL,
						  NULL, NULL,	       NULL };
	fixture.store = store_create(NULL);
	assert_non_null(fixture.store);
	fixture.control = control_create(fixture.store, &host);
	peer_init(&fixture.peer);
}

int fixture_init(void **state UNUSED)
{
	char folder[] = "/tmp/rampd-control-XXXXXX";
	fixture = (struct fixture){ .next_result = APPLY_DONE };
	if (!mkdtemp(folder) || chdir(folder) != 0 || !realpath(folder, fixture.folder))
		return -1;
	start();
	return 0;
}

static int remove_entry(const char *path, const struct stat *about UNUSED, int type UNUSED,
			struct FTW *walk UNUSED)
{
	return remove(path);
}

int fixture_finish(void **state UNUSED)
{
	stop();
	return chdir("/") == 0 ? nftw(fixture.folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) : -1;
}

void write_text(const char *path, const char *text)
{
	FILE *file = fopen(path, "w");
	assert_non_null(file);
	fputs(text, file);
	assert_int_equal(fclose(file), 0);
}

void fixture_show_frame(void)
{
	struct request *request = fixture.held;
	struct buffer png = { 0 };
	buffer_append_text(&png, "iVBORw0KGgr//g==");
	fixture.held = NULL;
	if (request && fixture.held_screenshot)
		request_send_screenshot(request, 4, 3, &(struct shared_bytes){ png, 1 });
	else if (request)
		request_shown(request, fixture.warnings);
	fixture.held_screenshot = false;
	buffer_finish(&png);
}

const char *ask(const char *line)
{
	buffer_truncate(&fixture.peer.received, 0);
	bool answered = session_handle_line(fixture.peer.session, line, strlen(line));
	assert_int_equal(answered, fixture.held == NULL);
	fixture_show_frame();
	return fixture.peer.received.data;
}

bool fixture_start(const char *config)
{
	stop();
	start();
	write_text("rampd.conf", config);
	struct error error;
	if (!store_load_config(fixture.store, "rampd.conf", &error))
		fail_msg("%s", error.message);
	return store_load_saved(fixture.store, "saved.ini");
}

bool fixture_restart(const char *config)
{
	struct buffer text = { 0 };
	assert_true(store_format_saved(fixture.store, &text));
	write_text("saved.ini", text.data);
	buffer_finish(&text);
	return fixture_start(config);
}

const char *described(const char *key)
{
	static char text[SETTING_TEXT_SIZE + 32];
	const struct setting *setting = setting_find(key, NULL);
	assert_non_null(setting);
	setting_format(setting, store_settings(fixture.store), text);
	snprintf(text + strlen(text), 32, " (%s)",
		 store_source(fixture.store, (enum setting_id)(setting - settings_table)));
	return text;
}
