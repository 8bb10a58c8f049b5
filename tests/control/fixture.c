#include "tests/control/fixture.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "control/commands/setting_commands.h"
#include "control/store/settings_file.h"

struct fixture fixture;

void fixture_apply(struct request *request)
{
	struct store *draft = store_copy(fixture.store, LAYER_COUNT, NULL);
	assert_true(edit_apply(&fixture.edit, draft, NULL));
	if (strcmp(store_settings(draft)->ramp, "missing") == 0) {
		request_fail(request,
			     &(struct error){ ERROR_UNKNOWN_RAMP, "there is no such ramp" });
	} else {
		bool changed[SETTING_COUNT];
		for (size_t i = 0; i < SETTING_COUNT; i++)
			changed[i] = !setting_equal(&settings_table[i], store_settings(draft),
						    store_settings(fixture.store));
		fixture.saves += store_commit(fixture.store, draft);
		command_publish_changes(&fixture.sessions, fixture.store, changed);
		command_report_edit(request, fixture.store, &fixture.edit, changed);
		fixture.held = request;
	}
	store_destroy(draft);
	edit_finish(&fixture.edit);
}

static void change(void *data UNUSED, struct edit *edit, struct request *request)
{
	fixture.edit = *edit;
	if (fixture.is_loading)
		fixture.held = request;
	else
		fixture_apply(request);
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

static const char *step_ramp(void *data UNUSED, const char *ramp, int direction)
{
	static char name[64];
	snprintf(name, sizeof name, "%.50s%+d", path_name(ramp), direction);
	return name;
}

static void dispatch(void *data UNUSED, struct request *request)
{
	struct command_host host = { .store = fixture.store,
				     .change = change,
				     .screenshot = screenshot,
				     .status = status,
				     .list = list,
				     .step_ramp = step_ramp };
	command_dispatch(&host, request);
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
	*peer = (struct peer){ .session = session_create(&fixture.sessions, &output) };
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
	store_destroy(fixture.store);
}

static void start(void)
{
	fixture.store = store_create(NULL);
	assert_non_null(fixture.store);
	peer_init(&fixture.peer);
}

int fixture_init(void **state UNUSED)
{
	char folder[] = "/tmp/rampd-control-XXXXXX";
	fixture = (struct fixture){ .sessions.dispatch = dispatch };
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
	if (request && fixture.held_screenshot) {
		request_send_screenshot(request, 4, 3, &(struct shared_bytes){ png, 1 });
	} else if (request) {
		request_warn(request, fixture.warnings);
		request_reply(request, NULL);
	}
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

bool load_config(struct store *store, const char *path, struct error *error)
{
	struct settings_file file = { 0 };
	bool is_read = settings_file_read_config(&file, path, NULL, error);
	assert_true(store_put_config(store, is_read ? file.values : NULL, NULL));
	settings_file_finish(&file);
	return is_read;
}

bool fixture_start(const char *config)
{
	stop();
	start();
	write_text("rampd.conf", config);
	struct error error;
	if (!load_config(fixture.store, "rampd.conf", &error))
		fail_msg("%s", error.message);
	return saved_load(fixture.store, "saved.ini");
}

bool fixture_restart(const char *config)
{
	struct buffer text = { 0 };
	assert_true(saved_format(fixture.store, &text));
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
		 store_source_name(fixture.store, setting_id_of(setting)));
	return text;
}
