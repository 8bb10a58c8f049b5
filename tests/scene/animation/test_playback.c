#include <stdio.h>

#include "base/clock.h"
#include "scene/animation/clip.h"
#include "scene/animation/poser.h"
#include "tests/scene/animation/sample.h"

#define SECOND ((uint64_t)USEC_PER_SEC)
#define DAY (86400 * SECOND)

static struct scene scene;
static struct model *model;
static struct poser *poser;

static int start(UNUSED void **state)
{
	struct raw_scene raw = { 0 };
	add_cube(show(&raw, add_node(&raw, RAW_NONE, 0, 0, 0), 0), true);
	add_slide(&raw, "Run", 0, 1.25f, 40);
	add_slide(&raw, "Rig|Idle", 0, 3, 1);
	add_slide(&raw, "", 0, 2, -8);
	model = bake(&raw, (struct model_options){ 0 });
	poser = poser_create(model, NULL);
	scene = (struct scene){ 0 };
	settings_init(&scene.settings);
	return 0;
}

static int stop(UNUSED void **state)
{
	poser_destroy(poser);
	model_destroy(model);
	return 0;
}

static void play(const char *clip, double speed, double fade, uint64_t now)
{
	snprintf(scene.settings.clip, sizeof scene.settings.clip, "%s", clip);
	scene.settings.clip_speed = speed;
	scene.settings.clip_fade = fade;
	playback_change(&scene.playback, model, &scene.settings, now);
}

static uint64_t clip_time(uint64_t now)
{
	playback_advance(&scene.playback, now);
	return scene.playback.mix.moments[0].time_usec;
}

/* How far the cube has slid, in the file's units. */
static double slid(uint64_t now)
{
	playback_advance(&scene.playback, now);
	double at = poser_pose(poser, &scene.playback.mix)->position[0];
	struct clip_mix rest = { 1, { { 3 + EXTRA_CLIP_REST, 1, 0 } } };
	const int16_t *corner = poser_pose(poser, &rest)->position;
	return (at - corner[0]) / fabs((double)corner[1]);
}

static void names_find_clips(UNUSED void **state)
{
	static const struct {
		const char *name;
		uint32_t clip;
		bool known;
	} cases[] = { { "auto", 1, true }, { "run", 0, true },	{ "2", 2, true },
		      { "NONE", 3, true }, { "3", 1, false },	{ "all", 1, false },
		      { "", 1, false },	   { "0.5", 1, false }, { "-1", 1, false } };
	for (size_t i = 0; i < LENGTH(cases); i++) {
		assert_int_equal(clip_choose(&model->animation, cases[i].name), cases[i].clip);
		assert_int_equal(clip_check(&model->animation, cases[i].name, NULL),
				 cases[i].known);
	}
	struct error error;
	assert_false(clip_check(&model->animation, "Runn", &error));
	assert_int_equal(error.code, ERROR_UNKNOWN_CLIP);
	assert_contains(error.message, "'Run'?");
}

static void clips_of_separate_nodes_play_together(UNUSED void **state)
{
	struct raw_scene raw = { 0 };
	for (uint32_t i = 0; i < 2; i++) {
		add_cube(show(&raw, add_node(&raw, RAW_NONE, 0, 0, 0), 0), true);
		add_slide(&raw, "", i, 1 + (float)i, 1);
	}
	struct model *pair = bake(&raw, (struct model_options){ 0 });
	const struct animation_clip *all =
		&pair->animation.clips[clip_choose(&pair->animation, "auto")];
	assert_true(all->channel_count == 2 && all->duration_usec == 2 * SECOND);
	/* The cubes touch at rest, but their edges must not be welded. */
	assert_int_equal(pair->edges.count, 2 * 18);
	model_destroy(pair);
}

static void day_400_is_exact(UNUSED void **state)
{
	play("Run", 1.001, 0, 5);
	assert_int_equal(clip_time(5 + SECOND), 1001000);
	assert_int_equal(clip_time(5 + 400 * DAY + SECOND), 1001000);
	assert_int_equal(clip_time(5 + 40000 * DAY + SECOND), 1001000);
}

static void a_change_of_speed_goes_on_from_there(UNUSED void **state)
{
	play("Run", 1, 0, 0);
	play("Run", 0, 0, SECOND / 2);
	assert_false(scene_is_moving(&scene));
	assert_int_equal(clip_time(DAY), SECOND / 2);
	play("Run", -2, 0, DAY);
	assert_true(scene_is_moving(&scene));
	assert_int_equal(clip_time(DAY + SECOND / 2), 750000);
}

static void a_fade_blends_and_then_rests(UNUSED void **state)
{
	play("Run", 1, 1, 0);
	assert_near(slid(SECOND / 2), 16, 0.02);
	play("none", 1, 1, SECOND / 2);
	assert_near(slid(SECOND), 32 / 2.0, 0.02);
	uint32_t radius = scene.playback.bounds.radius;
	assert_true(scene_is_moving(&scene));
	assert_near(slid(3 * SECOND / 2), 0, 0.02);
	assert_false(scene_is_moving(&scene));
	/* The rest is framed far closer than the run, and half-way the camera was between them. */
	assert_true(scene.playback.bounds.radius < model->info->radius / 5);
	assert_near(radius, (scene.playback.bounds.radius + model->info->radius) / 2.0, 1);
}

static void an_interrupted_fade_does_not_jump(UNUSED void **state)
{
	static const char *const clips[] = { "0", "1", "2", "none" };
	play("2", 1, 1, 0);
	for (uint64_t i = 0; i < (uint64_t)5 * PLAYBACK_MAX_LAYERS; i++) {
		uint64_t now = (i + 1) * 400000;
		double before = slid(now);
		play(clips[i % LENGTH(clips)], 1, 1, now);
		assert_near(slid(now), before, i + 1 < PLAYBACK_MAX_LAYERS ? 0.02 : 2);
	}
}

static void a_still_pose_is_made_once(UNUSED void **state)
{
	play("none", 1, 0, 0);
	assert_non_null(poser_update(poser, &scene));
	playback_advance(&scene.playback, SECOND);
	assert_null(poser_update(poser, &scene));
	play("Run", 1, 0, SECOND);
	assert_non_null(poser_update(poser, &scene));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, start, stop)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(names_find_clips),
		TEST(clips_of_separate_nodes_play_together),
		TEST(day_400_is_exact),
		TEST(a_change_of_speed_goes_on_from_there),
		TEST(a_fade_blends_and_then_rests),
		TEST(an_interrupted_fade_does_not_jump),
		TEST(a_still_pose_is_made_once),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
