#include "scene/screen.h"
#include "tests/support/unit.h"

static struct screen describe(int turns, int left, int right, int bottom, int top)
{
	struct settings settings = { .rotate = turns,
				     .overscan_left = left,
				     .overscan_right = right,
				     .overscan_bottom = bottom,
				     .overscan_top = top };
	return screen_describe(&settings, 800, 600);
}

static void assert_area(struct area area, float x, float y, float width, float height)
{
	assert_float_equal(area.x, x, 1e-3);
	assert_float_equal(area.y, y, 1e-3);
	assert_float_equal(area.width, width, 1e-3);
	assert_float_equal(area.height, height, 1e-3);
}

static void assert_within(struct area inner, struct area outer)
{
	assert_true(inner.x >= outer.x - 1 && inner.y >= outer.y - 1);
	assert_true(inner.x + inner.width <= outer.x + outer.width + 0.01f);
	assert_true(inner.y + inner.height <= outer.y + outer.height + 0.01f);
}

static void margins_are_those_that_the_viewer_sees(void **state UNUSED)
{
	assert_area(describe(2, 10, 20, 30, 40).safe, 10, 30, 770, 530);
	assert_area(describe(1, 10, 20, 30, 40).whole, 0, 0, 600, 800);
	assert_area(describe(3, 10, 20, 30, 40).safe, 10, 30, 570, 730);
}

static void huge_margins_leave_a_quarter(void **state UNUSED)
{
	assert_area(describe(0, 2048, 2048, 0, 2048).safe, 300, 0, 200, 150);
}

static void the_top_right_corner_goes_round_clockwise(void **state UNUSED)
{
	static const float corners[4][2] = { { 1, 1 }, { 1, -1 }, { -1, -1 }, { -1, 1 } };
	for (int turns = 0; turns < 4; turns++) {
		struct screen screen = describe(turns, 0, 0, 0, 0);
		float width = screen.whole.width / 4, height = screen.whole.height / 4;
		mat4 place;
		screen_place(&screen, (struct area){ 3 * width, 3 * height, width, height }, place);
		for (int axis = 0; axis < 2; axis++) {
			assert_float_equal(place[3][axis], 0.75f * corners[turns][axis], 1e-6);
			assert_float_equal(place[0][axis] + place[1][axis] + place[3][axis],
					   corners[turns][axis], 1e-6);
		}
	}
}

static void anchors_keep_a_margin_of_four_percent(void **state UNUSED)
{
	struct screen screen = describe(0, 0, 0, 0, 0);
	assert_area(screen_anchor(&screen, ANCHOR_BOTTOM_LEFT, 100, 50), 24, 24, 100, 50);
	assert_area(screen_anchor(&screen, ANCHOR_TOP_RIGHT, 100, 50), 676, 526, 100, 50);
	assert_area(screen_anchor(&screen, ANCHOR_CENTER, 101, 50), 349, 275, 101, 50);
	assert_area(screen_anchor(&screen, ANCHOR_TOP, 1504, 100), 24, 526, 752, 50);
	assert_int_equal(screen_percent(&screen, 10), 60);
	assert_int_equal(screen_percent(&screen, 0.01), 1);
}

static void whatever_is_anchored_is_safe_and_keeps_its_shape(void **state UNUSED)
{
	uint64_t seed = 1;
	for (int i = 0; i < 2000; i++) {
		int margins[4];
		for (size_t side = 0; side < LENGTH(margins); side++)
			margins[side] = (int)random_below(&seed, i % 3 ? 100 : 2049);
		struct screen screen =
			describe(i % 4, margins[0], margins[1], margins[2], margins[3]);
		float width = random_between(&seed, 1, 2000),
		      height = random_between(&seed, 1, 900);
		struct area area = screen_anchor(&screen, (enum anchor)(i % 9), width, height);
		assert_within(screen.safe, screen.whole);
		assert_within(area, screen.safe);
		assert_true(area.width <= width && area.x == floorf(area.x));
		assert_float_equal(area.width / width, area.height / height, 1e-5);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(margins_are_those_that_the_viewer_sees),
		cmocka_unit_test(huge_margins_leave_a_quarter),
		cmocka_unit_test(the_top_right_corner_goes_round_clockwise),
		cmocka_unit_test(anchors_keep_a_margin_of_four_percent),
		cmocka_unit_test(whatever_is_anchored_is_safe_and_keeps_its_shape),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
