#include "scene/ramp/material_ramps.h"
#include "tests/support/unit.h"

#define EXAMPLE " Gold = metal ;; Eye*=#000000,#ffffff; Part[1]=ink; *=0 #000, 0.5 #fff;"

static void the_first_pattern_that_fits_wins(void **state UNUSED)
{
	static const struct {
		const char *material;
		int entry;
	} cases[] = { { "Gold", 0 },	{ "GOLD", 0 },	{ "eye.left", 1 }, { "Eye", 1 },
		      { "Part[1]", 2 }, { "Part1", 2 }, { "Golden", 3 },   { "", 3 } };
	for (size_t i = 0; i < LENGTH(cases); i++)
		assert_int_equal(material_ramps_find(EXAMPLE, cases[i].material), cases[i].entry);
	assert_int_equal(material_ramps_find("Gold=metal", "Silver"), -1);
	assert_int_equal(material_ramps_find("", ""), -1);
}

static void names_are_trimmed_and_may_be_inline_ramps(void **state UNUSED)
{
	static const char *const names[] = { "metal", "#000000,#ffffff", "ink", "0 #000, 0.5 #fff",
					     "" };
	assert_true(material_ramps_check(EXAMPLE, NULL));
	for (int i = 0; i < (int)LENGTH(names); i++) {
		char name[SETTING_TEXT_SIZE];
		material_ramps_name(EXAMPLE, i, name);
		assert_string_equal(name, names[i]);
	}
}

static void a_bad_entry_is_refused_with_an_example(void **state UNUSED)
{
	static const char *const texts[] = { "Gold", "=metal", "Gold=", "Gold= ; a=b", "a=b; c" };
	for (size_t i = 0; i < LENGTH(texts); i++) {
		struct error error = { 0 };
		assert_false(material_ramps_check(texts[i], &error));
		assert_int_equal(error.code, ERROR_BAD_VALUE);
		assert_contains(error.message, "Gold=metal");
	}
}

static void there_may_be_eight(void **state UNUSED)
{
	struct error error = { 0 };
	assert_int_equal(material_ramps_find("a=1;b=2;c=3;d=4;e=5;f=6;g=7;h=8;", "h"), 7);
	assert_false(material_ramps_check("a=1;b=2;c=3;d=4;e=5;f=6;g=7;h=8;i=9", &error));
	assert_contains(error.message, "more than 8");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_first_pattern_that_fits_wins),
		cmocka_unit_test(names_are_trimmed_and_may_be_inline_ramps),
		cmocka_unit_test(a_bad_entry_is_refused_with_an_example),
		cmocka_unit_test(there_may_be_eight),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
