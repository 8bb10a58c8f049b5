#include "tests/support/unit.h"

#include <math.h>

#include "base/clock.h"
#include "scene/camera_pose.h"

#define FRAME_USEC (10 * USEC_PER_MSEC)

static struct scene scene;

static void set_spin(double spin)
{
	struct settings settings = scene.settings;
	settings.spin = spin;
	scene_change(&scene, &settings, &(struct scene_content){ 0 }, scene.time_usec);
}

static void start(double spin)
{
	memset(&scene, 0, sizeof scene);
	settings_init(&scene.settings);
	scene.time_usec = USEC_PER_SEC * 86400 * 400;
	set_spin(spin);
}

static float angle(void)
{
	return camera_pose(&scene).turntable;
}

/* Returns how fast the model turned, in degrees a second. */
static float next_frame(void)
{
	float before = angle();
	scene_advance(&scene, scene.time_usec + FRAME_USEC);
	return remainderf(angle() - before, 360) * USEC_PER_SEC / FRAME_USEC;
}

static void run_frames(int count)
{
	while (count-- > 0)
		next_frame();
}

static void a_throw_sets_off_at_its_speed_and_comes_to_rest(void **state UNUSED)
{
	start(0);
	visit_move(&scene, VISIT_THROW, (struct view_offset){ .yaw = 200 }, scene.time_usec);
	assert_float_equal(next_frame(), 200, 5);
	struct scene thrown = scene;
	run_frames(100);
	assert_false(scene_is_moving(&scene));

	scene = thrown;
	visit_catch(&scene, scene.time_usec);
	assert_float_equal(next_frame(), 0, 0.01f);
}

static void the_pose_is_the_settings_and_the_visit_together(void **state UNUSED)
{
	start(30);
	scene.settings.camera_yaw = 380;
	scene.settings.camera_pitch = 15;
	scene.settings.camera_zoom = 1.5;
	run_frames(100);
	visit_move(&scene, VISIT_DRAG, (struct view_offset){ 12, -40, 1 }, scene.time_usec);
	next_frame();
	struct camera_pose pose = camera_pose(&scene);
	assert_float_equal(pose.yaw, 20, 1e-3f);
	assert_float_equal(pose.pitch, 15 - 40, 1e-3f);
	assert_float_equal(pose.zoom, 1.5f * 2, 1e-3f);
	assert_float_equal(pose.turntable, 30 + 12, 1e-3f);
	scene.settings.camera_pitch = -70;
	assert_float_equal(camera_pose(&scene).pitch, -90, 0);
}

static void steps_add_up(void **state UNUSED)
{
	start(0);
	for (int i = 0; i < 5; i++) {
		visit_move(&scene, VISIT_STEP, (struct view_offset){ .yaw = 10 }, scene.time_usec);
		next_frame();
	}
	run_frames(30);
	assert_float_equal(angle(), 50, 1e-3f);
}

static void the_turntable_stops_and_starts_again_with_no_jump(void **state UNUSED)
{
	static const float spins[] = { 30, -30, 300 };
	for (size_t i = 0; i < LENGTH(spins); i++) {
		start(spins[i]);
		run_frames(777);
		visit_move(&scene, VISIT_DRAG, (struct view_offset){ 0 }, scene.time_usec);
		set_spin(spins[i]); /* as any change does, such as a tapped ramp */
		assert_float_equal(next_frame(), 0, 0.1f);
		run_frames(20);
		assert_false(scene_is_moving(&scene));

		visit_end(&scene, scene.time_usec);
		float speed = 0;
		for (int frame = 0; frame < 200; frame++) {
			float before = speed;
			speed = next_frame();
			assert_float_equal(speed, before, fabsf(spins[i]) / 100);
		}
		assert_float_equal(speed, spins[i], 0.1f);
	}
}

static void any_visit_keeps_within_limits_and_leaves_no_trace(void **state UNUSED)
{
	uint64_t seed = 3;
	for (int round = 0; round < 300; round++) {
		start(0);
		float pitch = random_between(&seed, -VISIT_STEEPEST, VISIT_STEEPEST);
		scene.settings.camera_pitch = pitch;
		const struct view_offset *offset = &scene.visit.offset;
		for (int move = 0; move < 50; move++) {
			struct view_offset by = { random_between(&seed, -5000, 5000),
						  random_between(&seed, -200, 200),
						  random_between(&seed, -3, 3) };
			visit_move(&scene, (enum visit_motion)random_below(&seed, 3), by,
				   scene.time_usec);
			if (random_below(&seed, 8) == 0)
				visit_end(&scene, scene.time_usec);
			run_frames((int)random_below(&seed, 20));
			assert_true(fabsf(camera_pose(&scene).pitch) <= VISIT_STEEPEST + 1e-3f);
			assert_true(offset->zoom >= VISIT_LEAST_ZOOM - 1e-5f &&
				    offset->zoom <= VISIT_MOST_ZOOM + 1e-5f);
		}
		visit_end(&scene, scene.time_usec);
		run_frames(151);
		assert_false(scene_is_moving(&scene));
		assert_true(angle() == 0 && offset->pitch == 0 && offset->zoom == 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_throw_sets_off_at_its_speed_and_comes_to_rest),
		cmocka_unit_test(the_pose_is_the_settings_and_the_visit_together),
		cmocka_unit_test(steps_add_up),
		cmocka_unit_test(the_turntable_stops_and_starts_again_with_no_jump),
		cmocka_unit_test(any_visit_keeps_within_limits_and_leaves_no_trace),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
