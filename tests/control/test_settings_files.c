/* The configuration, look and saved files, as people and failing disks leave them. */
#include <stdio.h>
#include <sys/stat.h>

#include "assets/builtin.h"
#include "base/text.h"
#include "control/store/settings_file.h"
#include "tests/control/fixture.h"

static void reads_what_people_write(void **state UNUSED)
{
	static const struct {
		const char *text, *key, *expected;
	} cases[] = {
		{ "color=#102030", "color", "#102030 (config)" },
		{ "color = #102030 # dark\n", "color", "#102030 (config)" },
		{ "spin = 5 ; slow\n", "spin", "5 (config)" },
		{ "spin: 5\t#slow = good\n", "spin", "5 (config)" },
		{ "ramp = #a02040, #c080c0 # two\n", "ramp", "#a02040, #c080c0 (config)" },
		{ "ramp = #a02040 #c080c0\n", "ramp", "#a02040 #c080c0 (config)" },
		{ "clip = Take #2\n", "clip", "Take #2 (config)" },
		{ "clip = a;b=c:d\n", "clip", "a;b=c:d (config)" },
		{ "clip = it's\n", "clip", "it's (config)" },
		{ "clip = \"é ; \\\"b\\\"\" # c\n", "clip", "é ; \"b\" (config)" },
		{ "clip = 'a\\b # c'\n", "clip", "a\\b # c (config)" },
		{ "clip = a\n   spin = 5\n", "spin", "5 (config)" },
		{ "\xef\xbb\xbfSPIN = 5\r\nclip = a\r\n", "spin", "5 (config)" },
		{ "[ Camera ] ; where: here\nYaw = 5\n", "camera.yaw", "5 (config)" },
		{ "[camera]\ncamera.yaw = 5\n", "camera.yaw", "5 (config)" },
		{ "[outline]\ncolor = #102030\n", "outline.color", "#102030 (config)" },
		{ "[ramp]\nramp = two\n", "ramp", "two (config)" },
		{ "[camera]\n[rampd]\nspin = 5\n", "spin", "5 (config)" },
		{ "spin = 1\nspin = 2\n#spin = 3\n", "spin", "2 (config)" },
		{ "spin = 5\nlook = PLAIN\n", "spin", "5 (config)" },
		{ "look = PLAIN\n", "look", "plain (config)" },
		{ "", "rotate", "0 (default)" },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		fixture_start(cases[i].text);
		assert_setting(cases[i].key, cases[i].expected);
	}
}

static void a_comment_that_may_be_text_gets_a_warning(void **state UNUSED)
{
	static const struct {
		const char *line, *remedy;
	} cases[] = {
		{ "caption = Follow us #shoplocal", "caption = \"Follow us #shoplocal\"" },
		{ "caption = Room # 5", "caption = \"Room # 5\"" },
		{ "caption = A \"B\" ; C", "caption = \"A \\\"B\\\" ; C\"" },
		{ "model = a #b.obj", "model = \"a #b.obj\"" },
		{ "ramp.materials = A=ink ; B=gold", "\"A=ink ; B=gold\"" },
		{ "caption = Hello   # in spring", NULL },
		{ "caption = \"Hello\" #shoplocal", NULL },
		{ "model = cube # for now", NULL },
		{ "spin = 5 #slow", NULL },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct settings_file file = { 0 };
		struct buffer warnings = { 0 };
		write_text("a.conf", cases[i].line);
		assert_true(settings_file_read_config(&file, "a.conf", &warnings, NULL));
		if (cases[i].remedy) {
			assert_contains(warnings.data, "a.conf: line 1: ");
			assert_contains(warnings.data, cases[i].remedy);
		} else {
			assert_null(warnings.data);
		}
		buffer_finish(&warnings);
		settings_file_finish(&file);
	}
}

static void long_lines_stay_whole(void **state UNUSED)
{
	char text[8192], expected[4096];
	snprintf(text, sizeof text, "# %03000d spin = 9\nclip = %03000d\n", 0, 7);
	snprintf(expected, sizeof expected, "%03000d (config)", 7);
	fixture_start(text);
	assert_setting("clip", expected);
	assert_true(store_settings(fixture.store)->spin != 9);
}

static void errors_name_the_line_and_change_nothing(void **state UNUSED)
{
	static const struct {
		const char *text, *part;
		enum error_code code;
	} cases[] = {
		{ "spinn = 1", "'spin'?", ERROR_UNKNOWN_SETTING },
		{ "spin = fast\nworse", "'fast'", ERROR_BAD_VALUE },
		{ "spin =", "spin cannot be ''", ERROR_BAD_VALUE },
		{ "spin 5\nspinn = 1", "KEY = VALUE", ERROR_BAD_FILE },
		{ "[camera", "[section]", ERROR_BAD_FILE },
		{ "clip = \"open", "unclosed quote", ERROR_BAD_FILE },
		{ "clip = 'a' b", "follows the closing", ERROR_BAD_FILE },
		{ "clip = caf\xe9", "UTF-8", ERROR_BAD_FILE },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		char text[256];
		snprintf(text, sizeof text, "rotate = 90\n\n%s\n", cases[i].text);
		write_text("bad.conf", text);
		struct error error;
		assert_false(load_config(fixture.store, "bad.conf", &error));
		assert_contains(error.message, "bad.conf: line 3");
		assert_contains(error.message, cases[i].part);
		assert_int_equal(error.code, cases[i].code);
		assert_setting("rotate", "0 (default)");
	}
}

static void a_key_under_the_wrong_section_is_explained(void **state UNUSED)
{
	struct error error;
	write_text("bad.conf", "[camera]\ncolor = #000000\n");
	assert_false(load_config(fixture.store, "bad.conf", &error));
	assert_contains(error.message, "move it above [camera]");
}

static void paths_are_relative_to_the_file(void **state UNUSED)
{
	char expected[PATH_MAX];
	assert_int_equal(mkdir("etc", 0755), 0);
	write_text("etc/cat.obj", "");
	write_text("etc/a.conf", "model = cat.obj\nramp = ramps/a.png\nclip = a/b\n");
	assert_true(load_config(fixture.store, "etc/a.conf", NULL));
	path_format(expected, NULL, "%s/etc/cat.obj (config)", fixture.folder);
	assert_setting("model", expected);
	path_format(expected, NULL, "%s/etc/ramps/a.png (config)", fixture.folder);
	assert_setting("ramp", expected);
	assert_setting("clip", "a/b (config)");
	fixture_start("model = etc\n");
	assert_setting("model", "etc (config)");
}

static void every_builtin_look_reads(void **state UNUSED)
{
	struct error error;
	assert_true(builtin_looks.count >= 2);
	for (size_t i = 0; i < builtin_looks.count; i++) {
		json_t *look = look_parse(builtin_looks.files[i].data, &error);
		if (!look)
			fail_msg("%s: %s", builtin_looks.files[i].name, error.message);
		json_decref(look);
	}
	assert_null(look_parse("look = toon\n", &error));
	assert_contains(error.message, "a look cannot hold look");
}

static void any_text_survives_saving(void **state UNUSED)
{
	static const char *const pieces[] = { "a",  " ",  "#",	  ";",	    "\"",     "'",  "\\",
					      "\n", "\r", "\t",	  "=",	    ":",      "[",  "]",
					      "é",  "😀",  "\x1b", "\u00a0", "\ufeff", "12", "," };
	uint64_t seed = 1;
	for (int round = 0; round < 300; round++) {
		struct buffer text = { 0 };
		for (uint32_t left = random_below(&seed, round % 10 ? 6 : 900) + 1; left > 0;
		     left--)
			buffer_append_text(&text, pieces[random_below(&seed, LENGTH(pieces))]);
		const char *value = text_trim(text.data);
		if (value[0]) {
			struct edit edit = { .kind = EDIT_SET };
			assert_true(edit_add(&edit, "clip", value, NULL) &&
				    edit_apply(&edit, fixture.store, NULL));
			edit_finish(&edit);
			assert_false(fixture_restart(""));
			assert_string_equal(store_settings(fixture.store)->clip, value);
		}
		buffer_finish(&text);
	}
}

static void assert_file(const char *path, const char *expected)
{
	struct buffer text = { 0 };
	assert_true(file_read(path, MIB, &text, NULL));
	assert_string_equal(text.data, expected);
	buffer_finish(&text);
}

static void keeps_what_a_later_release_saved(void **state UNUSED)
{
	write_text("saved.ini", "[rampd]\nformat = 1\n[saved]\nfog = \"a b\"\n[playlist]\n1 = x\n");
	assert_false(fixture_start(""));
	ask("set spin 5");
	fixture_restart("");
	assert_file("saved.ini", "# rampd writes this file. Change it with 'rampctl set' and "
				 "'rampctl reset'.\n\n[rampd]\nformat = 1\n\n"
				 "[saved]\nfog = \"a b\"\nspin = 5\n\n[playlist]\n1 = x\n");
}

static void a_damaged_file_is_used_and_kept(void **state UNUSED)
{
	static const char *const damaged[] = {
		"[saved]\nrotate = 45\nspin = 5\n",   "[saved]\n\xff\xfe\nspin = 5\n",
		"[saved]\nspin = 5\nclip = \"cut",    "[saved]\nlook =\nspin = 5\n",
		"[rampd]\nformat=2\n[saved]\nspin=5",
	};
	for (size_t i = 0; i < LENGTH(damaged); i++) {
		write_text("saved.ini", damaged[i]);
		assert_true(fixture_start(""));
		assert_true(fixture_start(""));
		assert_setting("spin", "5 (saved)");
		assert_false(fixture_restart(""));
	}
	for (size_t i = 0; i < LENGTH(damaged); i++) {
		char path[PATH_MAX];
		path_format(path, NULL, "saved.ini.damaged-%zu", i + 1);
		assert_file(path, damaged[i]);
	}
}

static void an_unreadable_file_is_moved_aside(void **state UNUSED)
{
	assert_int_equal(mkdir("saved.ini", 0755), 0);
	write_text("saved.ini/inside", "kept");
	assert_false(fixture_start(""));
	assert_file("saved.ini.damaged-1/inside", "kept");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(reads_what_people_write),
		FIXTURE_TEST(a_comment_that_may_be_text_gets_a_warning),
		FIXTURE_TEST(long_lines_stay_whole),
		FIXTURE_TEST(errors_name_the_line_and_change_nothing),
		FIXTURE_TEST(a_key_under_the_wrong_section_is_explained),
		FIXTURE_TEST(paths_are_relative_to_the_file),
		FIXTURE_TEST(every_builtin_look_reads),
		FIXTURE_TEST(any_text_survives_saving),
		FIXTURE_TEST(keeps_what_a_later_release_saved),
		FIXTURE_TEST(a_damaged_file_is_used_and_kept),
		FIXTURE_TEST(an_unreadable_file_is_moved_aside),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
