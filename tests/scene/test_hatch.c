#include "scene/ramp/hatch.h"
#include "tests/support/unit.h"

static void ink_covers_the_share_that_the_level_says(void **state UNUSED)
{
	uint8_t texels[HATCH_SIDE][HATCH_SIDE];
	for (enum hatch pattern = HATCH_LINES; pattern <= HATCH_DOTS; pattern++) {
		hatch_thresholds(pattern, texels);
		for (int level = 0; level < 256; level++) {
			int inked = 0;
			for (int y = 0; y < HATCH_SIDE; y++)
				for (int x = 0; x < HATCH_SIDE; x++)
					inked += texels[y][x] < level;
			/* A line widens by two rows at a time, so it may be out by one. */
			assert_float_equal((float)inked / (HATCH_SIDE * HATCH_SIDE),
					   (float)level / 255, 1.0f / HATCH_SIDE + 1.0f / 255);
		}
	}
}

static void cells_meet_without_a_seam(void **state UNUSED)
{
	uint8_t texels[HATCH_SIDE][HATCH_SIDE];
	for (enum hatch pattern = HATCH_LINES; pattern <= HATCH_DOTS; pattern++) {
		hatch_thresholds(pattern, texels);
		for (int i = 0; i < HATCH_SIDE; i++) {
			assert_int_equal(texels[i][0], texels[i][HATCH_SIDE - 1]);
			assert_int_equal(texels[0][i], texels[HATCH_SIDE - 1][i]);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ink_covers_the_share_that_the_level_says),
		cmocka_unit_test(cells_meet_without_a_seam),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
