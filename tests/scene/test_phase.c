#include "tests/support/unit.h"

#include "base/clock.h"
#include "scene/phase.h"

static void a_year_of_whole_turns_changes_nothing(void **state UNUSED)
{
	uint64_t seed = 1;
	for (int round = 0; round < 1000; round++) {
		struct phase phase = { 0 };
		phase_set_speed(&phase, (int)random_below(&seed, 7201) - 3600, 0);
		uint64_t time = random_next(&seed), later = time + 400 * USEC_PER_SEC * 86400;
		assert_float_equal(phase_at(&phase, time), phase_at(&phase, later), 0);
	}
}

static void a_change_of_speed_does_not_jump(void **state UNUSED)
{
	struct phase phase = { 0 };
	phase_set_speed(&phase, 90, USEC_PER_SEC);
	phase_set_speed(&phase, -45, 2 * USEC_PER_SEC);
	assert_float_equal(phase_at(&phase, 2 * USEC_PER_SEC), 0.25f, 1e-6f);
	assert_float_equal(phase_at(&phase, 5 * USEC_PER_SEC), 0.875f, 1e-6f);
	phase_set_speed(&phase, 0, 5 * USEC_PER_SEC);
	assert_float_equal(phase_at(&phase, 6 * USEC_PER_SEC), 0, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_year_of_whole_turns_changes_nothing),
		cmocka_unit_test(a_change_of_speed_does_not_jump),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
