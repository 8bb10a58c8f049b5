/* Which source wins. */
#include "tests/control/fixture.h"

static void argument(const char *assignment)
{
	assert_true(store_add_argument(fixture.store, assignment, NULL));
}

static void each_layer_overrides_the_last(void **state UNUSED)
{
	assert_contains(described("spin"), "(look)");
	fixture_start("spin = 1");
	assert_setting("spin", "1 (config)");
	ask("set spin 2");
	fixture_restart("spin = 1");
	assert_setting("spin", "2 (saved)");
	argument("spin=3");
	assert_setting("spin", "3 (command-line)");
	ask("set spin 4");
	assert_setting("spin", "4 (socket)");
	ask("reset spin");
	assert_setting("spin", "3 (command-line)");
	fixture_restart("spin = 1");
	assert_setting("spin", "1 (config)");
}

static void a_look_removes_what_came_before(void **state UNUSED)
{
	fixture_start("spin = 1\nrotate = 90");
	argument("camera.yaw=2");
	argument("look=plain");
	argument("camera.pitch=3");
	assert_setting("spin", "0 (default)");
	assert_setting("camera.yaw", "0 (default)");
	assert_setting("camera.pitch", "3 (command-line)");
	assert_setting("rotate", "90 (config)");
	ask("set camera.zoom 2 look plain spin 4");
	assert_setting("camera.zoom", "1 (default)");
	assert_setting("camera.pitch", "0 (default)");
	assert_setting("spin", "4 (socket)");
	ask("reset");
	assert_setting("camera.pitch", "3 (command-line)");
}

static void bad_arguments_are_refused(void **state UNUSED)
{
	struct error error;
	assert_false(store_add_argument(fixture.store, "spin", &error));
	assert_int_equal(error.code, ERROR_USAGE);
	assert_false(store_add_argument(fixture.store, "=1", &error));
	assert_int_equal(error.code, ERROR_UNKNOWN_SETTING);
	argument(" clip = a=b");
	assert_setting("clip", "a=b (command-line)");
}

static void an_edit_wins_over_its_saved_value(void **state UNUSED)
{
	fixture_start("spin = 1\nrotate = 90\nclip = a");
	ask("set spin 2 rotate 180 clip b camera.zoom 2");
	assert_false(fixture_restart("# a new comment\nspin = 1.0\nrotate = 90\nclip = a"));
	assert_setting("spin", "2 (saved)");
	assert_true(fixture_restart("spin = 3\nclip = a\ncamera.zoom = 4"));
	assert_setting("spin", "3 (config)");
	assert_setting("rotate", "0 (default)");
	assert_setting("camera.zoom", "4 (config)");
	assert_setting("clip", "b (saved)");
}

static void an_edit_wins_over_a_saved_look_for_good(void **state UNUSED)
{
	const char *edited = "spin = 2\ncamera.zoom = 2";
	fixture_start("spin = 1\ncamera.zoom = 2");
	ask("look plain");
	for (int start = 0; start < 2; start++) {
		assert_int_equal(fixture_restart(edited), start == 0);
		assert_setting("spin", "2 (config)");
		assert_setting("camera.zoom", "1 (default)");
	}
	ask("look plain");
	assert_setting("spin", "0 (default)");
	fixture_restart(edited);
	assert_setting("spin", "0 (default)");
}

static void an_edited_look_has_no_leftovers(void **state UNUSED)
{
	ask("set look toon spin 5 rotate 90");
	fixture_restart("look = plain");
	assert_setting("look", "plain (config)");
	assert_setting("spin", "0 (default)");
	assert_setting("rotate", "90 (saved)");
}

static void a_broken_configuration_is_not_an_edit(void **state UNUSED)
{
	fixture_start("spin = 1");
	ask("set spin 2");
	fixture_restart("spin = 1");
	write_text("rampd.conf", "spin = 1\noops");
	struct store *store = store_create(NULL);
	assert_false(load_config(store, "rampd.conf", NULL));
	assert_false(saved_load(store, "saved.ini"));
	assert_true(store_settings(store)->spin == 2);
	store_destroy(store);
}

static void falls_back_layer_by_layer(void **state UNUSED)
{
	fixture_start("model = b");
	ask("set model a");
	const char *values[LAYER_COUNT + 1];
	assert_int_equal(store_lower_values(fixture.store, SETTING_ID_model, values), 3);
	assert_string_equal(values[0], "a");
	assert_string_equal(values[1], "b");
	assert_string_equal(values[2], settings_table[SETTING_ID_model].default_text);
	assert_setting("model", "a (socket)");
}

static void a_restart_changes_nothing(void **state UNUSED)
{
	static const char *const commands[] = {
		"look plain",		"look toon",	   "set spin 7",
		"set rotate 180",	"reset",	   "reset look",
		"reset spin",		"set light 1,2,3", "ramp next",
		"set spin 1 look toon",
	};
	static const char *const configs[] = { "", "spin = 2", "look = plain\nspin = 3",
					       "rotate = 90\nramp = two", "look = toon" };
	uint64_t seed = 2;
	const char *config = "";
	for (int round = 0; round < 300; round++) {
		if (random_below(&seed, 4) == 0)
			fixture_restart(config = configs[random_below(&seed, LENGTH(configs))]);
		for (uint32_t left = random_below(&seed, 4); left > 0; left--)
			assert_contains(ask(commands[random_below(&seed, LENGTH(commands))]),
					"\"ok\":true");
		struct settings before = *store_settings(fixture.store);
		assert_false(fixture_restart(config));
		for (size_t i = 0; i < SETTING_COUNT; i++)
			assert_true(setting_equal(&settings_table[i], &before,
						  store_settings(fixture.store)));
	}
}

static void what_is_set_under_a_broken_configuration_survives_its_repair(void **state UNUSED)
{
	write_text("broken.conf", "spin = 1\nrotate = 90\noops\n");
	assert_false(load_config(fixture.store, "broken.conf", &(struct error){ 0 }));
	ask("set spin 7");
	fixture_restart("look = plain\nspin = 1\nrotate = 90\n");
	assert_setting("spin", "7 (saved)");
	assert_setting("rotate", "90 (config)");
	fixture_restart("look = plain\nspin = 2\n");
	assert_setting("spin", "2 (config)");
}

static void the_model_of_a_look_stands_in_until_one_is_set(void **state UNUSED)
{
	ask("set model cube look.model sphere");
	fixture_restart("");
	assert_setting("model", "sphere (look)");
	ask("look plain");
	assert_setting("model", "cube (saved)");
	ask("set look.model sphere model cube");
	fixture_restart("");
	assert_setting("model", "cube (saved)");
}

static void only_the_user_chooses_a_ramp(void **state UNUSED)
{
	assert_false(store_settings(fixture.store)->ramp_is_chosen);
	ask("ramp 3-step");
	assert_true(store_settings(fixture.store)->ramp_is_chosen);
	ask("look plain");
	assert_false(store_settings(fixture.store)->ramp_is_chosen);
}

static void a_missing_look_loses_nothing(void **state UNUSED)
{
	write_text("saved.ini", "[saved]\nlook = plian\nspin = 5\n");
	fixture_start("");
	fixture_restart("");
	assert_setting("look", "plian (saved)");
	assert_setting("spin", "5 (saved)");
	assert_contains(described("outline.width"), "(look)");
}

static void apply(struct edit edit)
{
	assert_true(edit_apply(&edit, fixture.store, NULL));
	edit_finish(&edit);
}

/* Of a key and a value, or of the key alone if the value is NULL. */
static struct edit edit_of(enum edit_kind kind, const char *key, const char *value)
{
	struct edit edit = { .kind = kind };
	if (value)
		assert_true(edit_add(&edit, key, value, NULL));
	else if (key)
		edit.named[setting_id_of(setting_find(key, NULL))] = true;
	return edit;
}

static void a_set_during_an_entry_lasts_until_a_reset_or_the_next_entry(void **state UNUSED)
{
	ask("set playlist p");
	apply(edit_of(EDIT_ENTRY, "spin", "5"));
	ask("set spin 77");
	assert_setting("spin", "77 (socket)");
	ask("reset spin");
	assert_setting("spin", "5 (playlist)");
	ask("set spin 78");
	apply(edit_of(EDIT_ENTRY, "spin", "6"));
	assert_setting("spin", "6 (playlist)");
	ask("playlist stop");
	assert_setting("spin", "78 (socket)");
}

static void overrides_lie_over_all_and_are_never_saved(void **state UNUSED)
{
	ask("set playlist p ramp own");
	unsigned saves = fixture.saves;
	ask("override ramp over spin 9");
	apply(edit_of(EDIT_ENTRY, "spin", "5"));
	apply(edit_of(EDIT_VISIT, "ramp", "visitors"));
	assert_setting("spin", "9 (override)");
	assert_setting("ramp", "visitors (override)");
	apply(edit_of(EDIT_LEAVE, NULL, NULL));
	assert_setting("ramp", "over (override)");
	ask("release spin");
	assert_setting("spin", "5 (playlist)");
	assert_int_equal(fixture.saves, saves);
	fixture_restart("");
	assert_setting("ramp", "own (saved)");
}

static void a_removed_name_is_forgotten_in_every_layer_of_commands(void **state UNUSED)
{
	fixture_start("pulse = gone");
	ask("set ramp GONE ramp.materials 'A=gone; B=gone2; C=Gone'");
	ask("override ramp other");
	apply((struct edit){ EDIT_FORGET, .values = json_pack("{ss ss ss}", "ramp", "gone", "pulse",
							      "gone", "ramp.materials", "gone") });
	fixture_restart("pulse = gone");
	assert_contains(described("ramp"), "(look)");
	assert_setting("ramp.materials", "B=gone2 (saved)");
	assert_setting("pulse", "gone (config)");
}

static void only_a_choice_that_replaces_it_cancels_a_load(void **state UNUSED)
{
	static const struct {
		const char *key, *value;
		enum edit_kind kind;
		bool supersedes;
	} cases[] = {
		{ "ramp", "b", EDIT_SET, true },     { "ramp", "a", EDIT_SET, false },
		{ "spin", "2", EDIT_SET, false },    { "look", "plain", EDIT_SET, true },
		{ "model", "b", EDIT_SET, false },   { "ramp", NULL, EDIT_RESET, true },
		{ NULL, NULL, EDIT_RESET, true },    { "ramp", "b", EDIT_OVERRIDE, false },
		{ "ramp", "b", EDIT_VISIT, false },  { "ramp", "b", EDIT_ENTRY, false },
		{ NULL, NULL, EDIT_NOTHING, false },
	};
	struct edit older = edit_of(EDIT_SET, "ramp", "a");
	assert_true(edit_add(&older, "spin", "1", NULL));
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct edit newer = edit_of(cases[i].kind, cases[i].key, cases[i].value);
		assert_int_equal(edit_supersedes(&newer, &older), cases[i].supersedes);
		edit_finish(&newer);
	}
	edit_finish(&older);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(each_layer_overrides_the_last),
		FIXTURE_TEST(a_look_removes_what_came_before),
		FIXTURE_TEST(bad_arguments_are_refused),
		FIXTURE_TEST(an_edit_wins_over_its_saved_value),
		FIXTURE_TEST(an_edit_wins_over_a_saved_look_for_good),
		FIXTURE_TEST(an_edited_look_has_no_leftovers),
		FIXTURE_TEST(a_broken_configuration_is_not_an_edit),
		FIXTURE_TEST(what_is_set_under_a_broken_configuration_survives_its_repair),
		FIXTURE_TEST(the_model_of_a_look_stands_in_until_one_is_set),
		FIXTURE_TEST(only_the_user_chooses_a_ramp),
		FIXTURE_TEST(a_missing_look_loses_nothing),
		FIXTURE_TEST(a_set_during_an_entry_lasts_until_a_reset_or_the_next_entry),
		FIXTURE_TEST(overrides_lie_over_all_and_are_never_saved),
		FIXTURE_TEST(a_removed_name_is_forgotten_in_every_layer_of_commands),
		FIXTURE_TEST(only_a_choice_that_replaces_it_cancels_a_load),
		FIXTURE_TEST(falls_back_layer_by_layer),
		FIXTURE_TEST(a_restart_changes_nothing),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
