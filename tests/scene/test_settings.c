#include "tests/support/unit.h"

#include <stdio.h>

#include "scene/settings.h"

static struct settings first, second;

static void assert_round_trip(const struct setting *setting, const char *typed)
{
	char text[SETTING_TEXT_SIZE];
	struct error error = { 0 };
	setting_parse(setting, typed, &first, &error);
	assert_string_equal(error.message, "");
	setting_format(setting, &first, text);
	assert_true(setting_parse(setting, text, &second, NULL));
	assert_true(setting_equal(setting, &first, &second));
}

static void every_default_and_number_round_trips(void **state UNUSED)
{
	uint64_t seed = 1;
	for (const struct setting *row = settings_table; row < settings_table + SETTING_COUNT;
	     row++) {
		assert_ptr_equal(setting_find(row->name, NULL), row);
		assert_round_trip(row, row->default_text);
		for (int round = 0; row->type == SETTING_NUMBER && round < 200; round++) {
			char typed[40];
			snprintf(typed, sizeof typed, "%.17g",
				 row->min + (row->max - row->min) * random_between(&seed, 0, 1));
			assert_round_trip(row, typed);
		}
	}
}

static void values_are_read_as_people_type_them(void **state UNUSED)
{
	static const char *const cases[][3] = {
		{ "Color", " #FA0 ", "#ffaa00" },
		{ "color", "FFAA00", "#ffaa00" },
		{ "light", "1, -2 ,.5", "1,-2,0.5" },
		{ "ramp.mapping", "CLAMP", "clamp" },
		{ "spin", "+1e2", "100" },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		char text[SETTING_TEXT_SIZE];
		const struct setting *setting = setting_find(cases[i][0], NULL);
		assert_true(setting_parse(setting, cases[i][1], &first, NULL));
		setting_format(setting, &first, text);
		assert_string_equal(text, cases[i][2]);
	}
}

static void a_bad_value_changes_nothing(void **state UNUSED)
{
	static const char *const cases[][2] = {
		{ "spin", "nan" },     { "spin", "1e999" }, { "spin", "0x10" },
		{ "spin", "1,5" },     { "spin", "" },	    { "camera.pitch", "91" },
		{ "light", "0,0,0" },  { "light", "1,2" },  { "light", "1,2,3,4" },
		{ "color", "#12345" }, { "rotate", "45" },  { "model", "" },
		{ "model", "\xff" },
	};
	settings_init(&first);
	settings_init(&second);
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct error error;
		const struct setting *setting = setting_find(cases[i][0], NULL);
		assert_false(setting_parse(setting, cases[i][1], &first, &error));
		assert_int_equal(error.code, ERROR_BAD_VALUE);
		assert_contains(error.message, cases[i][0]);
		assert_true(setting_equal(setting, &first, &second));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_default_and_number_round_trips),
		cmocka_unit_test(values_are_read_as_people_type_them),
		cmocka_unit_test(a_bad_value_changes_nothing),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
