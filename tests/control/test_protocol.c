/* Lines in and lines out. In the expected text here, ` stands for ". */
#include <stdio.h>

#include "tests/control/fixture.h"

struct exchange {
	const char *line, *part;
};

static const char *quoted(const char *text, char out[512])
{
	snprintf(out, 512, "%s", text);
	for (char *at = out; (at = strchr(at, '`'));)
		*at = '"';
	return out;
}

static void assert_exchanges(const struct exchange *exchanges, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		char line[512], part[512];
		const char *reply = ask(quoted(exchanges[i].line, line));
		quoted(exchanges[i].part, part);
		assert_contains(reply, part);
	}
}

static void answers_commands(void **state UNUSED)
{
	static const struct exchange exchanges[] = {
		{ "ramp #202040,#8080c0\r",
		  "{`ok`:true,`result`:{`settings`:{`ramp`:{`key`:`ramp`,`value`:`#202040,#8080c0`,"
		  "`source`:`socket`}},`warnings`:[]}}\n" },
		{ "ramp", "`result`:{`key`:`ramp`,`value`:`#202040,#8080c0`" },
		{ "ramp one", "`value`:`one`" },
		{ "ramp next", "`value`:`one+1`" },
		{ "RAMP Prev", "`value`:`one+1-1`" },
		{ "override ramp x", "`value`:`x`,`source`:`override`" },
		{ "ramp next", "an override hides it" },
		{ "release ramp", "`value`:`one+1-1+1`,`source`:`socket`" },
		{ "ramp TWO", "`ok`:true" },
		{ "list ramps", "{`name`:`one`,`current`:false},{`name`:`two`,`current`:true}" },
		{ "set clip 2", "`value`:`2`" },
		{ "list clips", "{`name`:`three`,`current`:true}" },
		{ "list models", "`result`:[]" },
		{ "look Plain", "`outline.width`:{`key`:`outline.width`,`value`:0," },
		{ "list looks", "{`name`:`one`,`current`:false}" },
		{ "set spin 0.4 light -1,0,1 rotate 90", "`value`:0.4," },
		{ "get LIGHT", "`value`:[-1,0,1]" },
		{ "get", "`rotate`:{`key`:`rotate`,`value`:90,`source`:`socket`}" },
		{ "\t set  clip  a\\ 'b `c'`\\`d\\e`", "`value`:`a b \\`c\\`d\\\\e`" },
		{ "\xef\xbb\xbfstatus", "`rate`:59.94006" },
		{ "screenshot", "{`width`:4,`height`:3,`format`:`png`,`data`:`iVBORw0KGgr//g==`}" },
		{ "help", "`name`:`subscribe`" },
		{ "help settings", "`name`:`camera.yaw`,`type`:`number`" },
		{ "{`id`:7,`command`:[`set`,`spin`,0.1]}", "{`ok`:true,`id`:7," },
		{ "{`id`:null,`command`:[`get`,`spin`]}",
		  "null,`result`:{`key`:`spin`,`value`:0.1," },
		{ "{`command`:[`set`,`light`,[1,0.5,2]]}", "`value`:[1,0.5,2]" },
		{ "{`command`:[`set`,`clip`,true]}", "`value`:`true`" },
		{ "{`id`:{`a`:[0.30000000000000004]},`command`:[`look`]}",
		  "`id`:{`a`:[0.30000000000000004]}" },
	};
	assert_exchanges(exchanges, LENGTH(exchanges));
	assert_string_equal(ask(""), "");
	assert_string_equal(ask(" \t\r"), "");
}

static void refuses_and_changes_nothing(void **state UNUSED)
{
	static const struct exchange exchanges[] = {
		{ "stauts",
		  "`unknown_command`,`message`:`there is no command 'stauts' (did you mean "
		  "'status'?)" },
		{ "spin 5", "use 'set spin VALUE'" },
		{ "''", "unknown_command" },
		{ "set", "`usage`" },
		{ "set spin 1 clip", "'clip' has no value; usage: set KEY VALUE" },
		{ "set spin=1", "put a space" },
		{ "status now", "'now' is one argument too many; usage: status`" },
		{ "screenshot /tmp/a.png", "`usage`" },
		{ "list ramp", "'ramps'?" },
		{ "help spinn", "'spin'?" },
		{ "reset spinn", "unknown_setting" },
		{ "get spinn", "unknown_setting" },
		{ "set spin 1 rotate 45", "bad_value" },
		{ "override spin 1 clip", "'clip' has no value" },
		{ "release spinn", "unknown_setting" },
		{ "set spin 1 ramp missing", "unknown_ramp" },
		{ "ramp 'open", "bad_request" },
		{ "ramp a\\", "bad_request" },
		{ "ramp \xff", "bad_encoding" },
		{ "{`id`:1", "bad_request" },
		{ "[`status`]", "bad_request" },
		{ "{`id`:`x`}", "{`ok`:false,`id`:`x`,`error`:{`code`:`bad_request`" },
		{ "{`id`:2,`command`:[]}", "`id`:2,`error`:{`code`:`bad_request`" },
		{ "{`id`:3,`command`:[`ramp`,null]}", "`id`:3,`error`:{`code`:`bad_request`" },
		{ "{`id`:4,`command`:[`ramp`,`a\\u0000`]}",
		  "`id`:4,`error`:{`code`:`bad_encoding`" },
		{ "{`id`:5,`command`:[`ramp`,``]}", "`id`:5,`error`:{`code`:`bad_value`" },
	};
	struct settings before = *store_settings(fixture.store);
	assert_exchanges(exchanges, LENGTH(exchanges));
	assert_true(session_handle_line(fixture.peer.session, "status\0x", 8));
	assert_contains(fixture.peer.received.data, "bad_encoding");
	for (size_t i = 0; i < SETTING_COUNT; i++)
		assert_true(
			setting_equal(&settings_table[i], &before, store_settings(fixture.store)));
	assert_int_equal(fixture.saves, 0);
	assert_int_equal(fixture.peer.resumes, 0);
}

static void the_reply_waits_for_the_frame(void **state UNUSED)
{
	fixture.warnings = "first\nsecond \xff\n";
	assert_false(session_handle_line(fixture.peer.session, "look plain", 10));
	assert_int_equal(fixture.peer.received.size, 0);
	assert_true(fixture.edit.named[SETTING_ID_look] && !fixture.edit.named[SETTING_ID_spin]);
	fixture_show_frame();
	assert_contains(fixture.peer.received.data, "[\"first\",\"second \\\\xff\"]");
	assert_int_equal(fixture.peer.resumes, 1);
	ask("look plain");
	assert_int_equal(fixture.saves, 1);
}

/* Leaves the host loading for `peer`. */
static struct request *begin_loading(struct peer *peer)
{
	peer_init(peer);
	fixture.is_loading = true;
	assert_false(session_handle_line(peer->session, "set model a spin 2", 18));
	struct request *request = fixture.held;
	fixture.held = NULL;
	fixture.is_loading = false;
	return request;
}

static void a_load_keeps_changes_made_meanwhile(void **state UNUSED)
{
	struct peer other;
	struct request *loading = begin_loading(&other);
	assert_contains(described("model"), "(default)");
	struct edit waiting = fixture.edit;
	ask("set rotate 90");
	fixture.edit = waiting;
	peer_finish(&other);
	fixture_apply(loading);
	fixture_show_frame();
	assert_setting("model", "a (socket)");
	assert_setting("rotate", "90 (socket)");
}

static void a_failed_load_changes_nothing(void **state UNUSED)
{
	struct peer other;
	request_fail(begin_loading(&other), &(struct error){ ERROR_BAD_FILE, "cut short" });
	assert_string_equal(other.received.data, "{\"ok\":false,\"error\":{\"code\":\"bad_file\","
						 "\"message\":\"cut short\"}}\n");
	edit_finish(&fixture.edit);
	assert_int_equal(other.resumes, 1);
	assert_contains(described("spin"), "(look)");
	peer_finish(&other);
}

static void subscribers_hear_of_real_changes(void **state UNUSED)
{
	struct peer other;
	peer_init(&other);
	assert_true(session_handle_line(other.session, "subscribe", 9));
	assert_true(session_is_subscribed(other.session));
	buffer_truncate(&other.received, 0);
	assert_null(strstr(ask("set spin 2 rotate 0"), "event"));
	ask("set spin 2");
	ask("set spin 3 ramp missing");
	sessions_publish(&fixture.sessions, "display", NULL);
	assert_string_equal(other.received.data,
			    "{\"event\":\"change\",\"key\":\"spin\",\"value\":2,"
			    "\"source\":\"socket\"}\n{\"event\":\"display\"}\n");
	peer_finish(&other);
}

static void any_line_gets_one_line_of_json(void **state UNUSED)
{
	static const char *const starts[] = { "set ",  "get ", "ramp ",
					      "help ", "x",    "{\"id\":1,\"command\":[\"set\"," };
	static const char *const pieces[] = { "clip ", "spin ", "1", " ",  "'",	   "\"", "\\", "é",
					      "\xc3",  ",",	"[", "]}", "\x1b", "%s", "\r" };
	uint64_t seed = 3;
	for (int round = 0; round < 5000; round++) {
		struct buffer line = { 0 };
		buffer_append_text(&line, starts[random_below(&seed, LENGTH(starts))]);
		for (uint32_t left = random_below(&seed, round % 20 ? 6 : 400); left > 0; left--)
			buffer_append_text(&line, pieces[random_below(&seed, LENGTH(pieces))]);
		json_t *reply = json_loads(ask(line.data), 0, NULL);
		assert_true(json_is_boolean(json_object_get(reply, "ok")));
		assert_null(strstr(fixture.peer.received.data, "out_of_memory"));
		json_decref(reply);
		buffer_finish(&line);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(answers_commands),
		FIXTURE_TEST(refuses_and_changes_nothing),
		FIXTURE_TEST(the_reply_waits_for_the_frame),
		FIXTURE_TEST(a_load_keeps_changes_made_meanwhile),
		FIXTURE_TEST(a_failed_load_changes_nothing),
		FIXTURE_TEST(subscribers_hear_of_real_changes),
		FIXTURE_TEST(any_line_gets_one_line_of_json),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
