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
	assert_false(store_add_argument(fixture.store, "look=none", &error));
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
	assert_false(store_load_config(store, "rampd.conf", NULL));
	assert_false(store_load_saved(store, "saved.ini"));
	assert_true(store_settings(store)->spin == 2);
	store_destroy(store);
}

static void falls_back_layer_by_layer(void **state UNUSED)
{
	fixture_start("model = b");
	ask("set model a");
	struct settings settings = *store_settings(fixture.store);
	unsigned step = 0;
	assert_true(store_fall_back(fixture.store, SETTING_ID_model, &step, &settings));
	assert_string_equal(settings.model, "b");
	assert_true(store_fall_back(fixture.store, SETTING_ID_model, &step, &settings));
	assert_string_equal(settings.model, settings_table[SETTING_ID_model].default_text);
	assert_false(store_fall_back(fixture.store, SETTING_ID_model, &step, &settings));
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
	assert_false(store_load_config(fixture.store, "broken.conf", &(struct error){ 0 }));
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

static void a_missing_look_is_a_problem_and_loses_nothing(void **state UNUSED)
{
	write_text("saved.ini", "[saved]\nlook = plian\nspin = 5\n");
	fixture_start("");
	fixture_restart("");
	assert_setting("look", "plian (saved)");
	assert_setting("spin", "5 (saved)");
	struct error problem;
	assert_false(store_look_is_sound(fixture.store, &problem));
	assert_contains(problem.message, "'plain'?");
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
		FIXTURE_TEST(a_missing_look_is_a_problem_and_loses_nothing),
		FIXTURE_TEST(falls_back_layer_by_layer),
		FIXTURE_TEST(a_restart_changes_nothing),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
