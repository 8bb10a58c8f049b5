#include "tests/support/unit.h"

#include "base/clock.h"
#include "scene/gesture.h"

static struct contact finger(int slot, float x, float y, uint64_t msec)
{
	return (struct contact){ 1, slot, { x, y }, msec * USEC_PER_MSEC };
}

static void a_short_still_touch_is_a_tap(void **state UNUSED)
{
	struct gestures gestures = { 0 };
	gestures_down(&gestures, finger(0, 0, 0, 0));
	assert_int_equal(gestures_move(&gestures, finger(0, 0.01f, 0, 50)).kind, GESTURE_NONE);
	assert_int_equal(gestures_up(&gestures, finger(0, 0, 0, 100)).kind, GESTURE_TAP);

	gestures_down(&gestures, finger(0, 0, 0, 1000));
	gestures_move(&gestures, finger(0, 0.01f, 0, 1950));
	assert_int_equal(gestures_up(&gestures, finger(0, 0, 0, 2000)).kind, GESTURE_NONE);
}

static void a_drag_turns_by_its_whole_length(void **state UNUSED)
{
	struct gestures gestures = { 0 };
	struct view_offset sum = { 0 };
	gestures_down(&gestures, finger(0, 0, 0, 0));
	for (unsigned i = 1; i <= 100; i++) {
		struct contact next = finger(0, (float)i / 200, (float)i / -400, i);
		struct gesture gesture = gestures_move(&gestures, next);
		sum.yaw += gesture.by.yaw;
		sum.pitch += gesture.by.pitch;
	}
	assert_float_equal(sum.yaw, 90, 0.01f);
	assert_float_equal(sum.pitch, 45, 0.01f);
	/* It rested before it lifted. */
	assert_int_equal(gestures_up(&gestures, finger(0, 0, 0, 300)).kind, GESTURE_NONE);
}

static void a_throw_has_the_fingers_speed_at_any_rate_of_reports(void **state UNUSED)
{
	for (unsigned period = 1; period <= 32; period *= 2) {
		struct gestures gestures = { 0 };
		gestures_down(&gestures, finger(0, 0, 0, 0));
		for (unsigned msec = period; msec <= 320; msec += period)
			gestures_move(&gestures, finger(0, (float)msec / 1000, 0, msec));
		struct gesture gesture = gestures_up(&gestures, finger(0, 0, 0, 325));
		assert_int_equal(gesture.kind, GESTURE_THROW);
		assert_float_equal(gesture.by.yaw, GESTURE_DEGREES_PER_SIDE, 2);
	}
}

static void a_pinch_zooms_by_the_spread_and_ignores_a_third_finger(void **state UNUSED)
{
	struct gestures gestures = { 0 };
	gestures_down(&gestures, finger(0, -0.1f, 0, 0));
	gestures_down(&gestures, finger(1, 0.1f, 0, 0));
	gestures_down(&gestures, finger(2, 0, 0.3f, 0));
	assert_int_equal(gestures_move(&gestures, finger(2, 0.4f, 0, 5)).kind, GESTURE_NONE);
	struct gesture left = gestures_move(&gestures, finger(0, -0.2f, 0, 10));
	struct gesture right = gestures_move(&gestures, finger(1, 0.2f, 0, 10));
	assert_float_equal(left.by.zoom + right.by.zoom, 1, 1e-5f);
	assert_float_equal(left.by.yaw + right.by.yaw, 0, 1e-4f);
	for (int slot = 0; slot < 3; slot++)
		assert_int_equal(gestures_up(&gestures, finger(slot, 0, 0, 20)).kind, GESTURE_NONE);
}

static void an_unplugged_device_leaves_no_finger_behind(void **state UNUSED)
{
	struct gestures gestures = { 0 };
	struct contact other = { .device = 2 };
	gestures_down(&gestures, finger(0, 0, 0, 0));
	gestures_cancel(&gestures, 2);
	assert_int_equal(gestures_down(&gestures, other).kind, GESTURE_NONE);
	assert_int_equal(gestures_move(&gestures, finger(0, 0.2f, 0, 0)).kind, GESTURE_DRAG);
	gestures_cancel(&gestures, 1);
	gestures_down(&gestures, other);
	assert_int_equal(gestures_up(&gestures, other).kind, GESTURE_TAP);
}

/* Lifts are lost, fingers are doubled, and devices go in mid-drag. Returns the time at the end. */
static uint64_t maul(struct gestures *gestures, uint64_t *seed)
{
	static struct gesture (*const calls[])(struct gestures *,
					       struct contact) = { gestures_down, gestures_move,
								   gestures_move, gestures_up };
	uint64_t msec = 0;
	for (uint32_t left = random_below(seed, 60); left > 0; left--) {
		msec += (uint64_t)random_below(seed, 2) * random_below(seed, 300);
		struct contact contact = finger((int)random_below(seed, 4), 0, 0, msec);
		contact.device = 1 + (random_below(seed, 4) == 0);
		/* On a coarse grid, so that fingers meet. */
		for (int axis = 0; axis < 2; axis++)
			contact.at[axis] = (float)random_below(seed, 3) / 2;
		if (random_below(seed, 20) == 0)
			gestures_cancel(gestures, contact.device);
		struct gesture gesture =
			calls[random_below(seed, LENGTH(calls))](gestures, contact);
		assert_true(isfinite(gesture.by.yaw + gesture.by.pitch + gesture.by.zoom));
	}
	return msec;
}

static void after_any_mess_the_next_visitor_can_tap_and_drag(void **state UNUSED)
{
	uint64_t seed = 1;
	for (int round = 0; round < 5000; round++) {
		struct gestures gestures = { 0 };
		uint64_t msec = maul(&gestures, &seed) + 2001;
		int slot = (int)random_below(&seed, 5);
		gestures_down(&gestures, finger(slot, 0, 0, msec));
		struct gestures copy = gestures;
		assert_int_equal(gestures_up(&copy, finger(slot, 0, 0, msec)).kind, GESTURE_TAP);
		struct gesture drag = gestures_move(&gestures, finger(slot, 0.25f, 0, msec));
		assert_float_equal(drag.by.yaw, 45, 1e-4f);
		assert_float_equal(drag.by.zoom, 0, 0);
	}
}

static void a_touch_lands_on_what_is_drawn_under_it(void **state UNUSED)
{
	static struct settings settings;
	uint64_t seed = 2;
	for (int round = 0; round < 400; round++) {
		settings.rotate = round % 4;
		struct screen screen = screen_describe(&settings, 800, 480);
		mat4 clip_from_picture;
		screen_place(&screen, screen.whole, clip_from_picture);
		vec4 point = { random_between(&seed, -1, 1), random_between(&seed, -1, 1), 0, 1 };
		vec4 clip;
		glm_mat4_mulv(clip_from_picture, point, clip);
		vec2 at;
		gesture_place(&screen, (1 + clip[0]) / 2, (1 - clip[1]) / 2, at);
		assert_float_equal(at[0] * 480, point[0] * screen.whole.width / 2, 0.01f);
		assert_float_equal(at[1] * 480, point[1] * screen.whole.height / 2, 0.01f);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_short_still_touch_is_a_tap),
		cmocka_unit_test(a_drag_turns_by_its_whole_length),
		cmocka_unit_test(a_throw_has_the_fingers_speed_at_any_rate_of_reports),
		cmocka_unit_test(a_pinch_zooms_by_the_spread_and_ignores_a_third_finger),
		cmocka_unit_test(an_unplugged_device_leaves_no_finger_behind),
		cmocka_unit_test(after_any_mess_the_next_visitor_can_tap_and_drag),
		cmocka_unit_test(a_touch_lands_on_what_is_drawn_under_it),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
