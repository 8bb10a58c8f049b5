#include <math.h>

#include "import/readers/ramp/fixed.h"
#include "tests/support/unit.h"

static void assert_fixed(int64_t fixed, double expected)
{
	assert_in_range(fixed, 0, FIXED_ONE);
	assert_true(fabs((double)fixed / FIXED_ONE - expected) < 1e-4);
}

static void the_curves_follow_libm(UNUSED void **state)
{
	for (int64_t fixed = 0; fixed <= FIXED_ONE; fixed += FIXED_ONE / 512) {
		double x = (double)fixed / FIXED_ONE;
		assert_fixed(fixed_circle(fixed), sqrt(1 - x * x));
		assert_fixed(fixed_sine_ease(fixed), (1 - cos(M_PI * x)) / 2);
		for (int64_t i = 1; i < 64; i += 2)
			assert_fixed(fixed_power_through(FIXED_ONE / 64 * i, fixed),
				     pow(x, log(0.5) / log((double)i / 64)));
	}
}

static void a_middle_may_lie_at_or_next_to_an_end(UNUSED void **state)
{
	assert_fixed(fixed_power_through(0, FIXED_ONE / 2), 1);
	assert_fixed(fixed_power_through(1, FIXED_ONE / 2), pow(0.5, 1.0 / 24));
	assert_fixed(fixed_power_through(FIXED_ONE - 1, FIXED_ONE / 2), 0);
	assert_fixed(fixed_power_through(FIXED_ONE, FIXED_ONE / 2), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_curves_follow_libm),
		cmocka_unit_test(a_middle_may_lie_at_or_next_to_an_end),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
