#include "tests/support/unit.h"

#include <GLES2/gl2.h>

#include "base/clock.h"
#include "platform/display/display.h"

struct user {
	sd_event *loop;
	struct display *display;
	struct error error;
	bool refuse_context;
	int contexts, drawn, shown, frames_wanted;
	uint64_t time_usec;
};

static bool context_ready(void *data, struct error *error)
{
	struct user *user = data;
	if (user->refuse_context)
		return error_set(error, ERROR_GPU, "refused");
	user->contexts++;
	return true;
}

static void context_ending(void *data)
{
	assert_non_null(glGetString(GL_VERSION));
	((struct user *)data)->contexts--;
}

static void draw(void *data, const struct display_frame *frame)
{
	struct user *user = data;
	assert_true(frame->time_usec >= user->time_usec);
	user->time_usec = frame->time_usec;
	glClearColor(0.2f, 0.4f, 0.6f, 0.8f);
	glClear(GL_COLOR_BUFFER_BIT);
	if (++user->drawn < user->frames_wanted)
		display_request_frame(user->display);
}

static void shown(void *data, UNUSED const struct display_feedback *feedback)
{
	((struct user *)data)->shown++;
}

static void start(struct user *user, int width, int height)
{
	struct display_listener listener = {
		user, context_ready, context_ending, draw, shown, NULL
	};
	assert_true(sd_event_new(&user->loop) >= 0);
	user->display = display_create_headless(user->loop, width, height, &listener, &user->error);
}

static void stop(struct user *user)
{
	display_destroy(user->display);
	sd_event_unref(user->loop);
	assert_int_equal(user->contexts, 0);
}

static void draws_now_with_eight_bits_and_depth(UNUSED void **state)
{
	struct user user = { 0 };
	uint8_t pixel[4], expected[4] = { 51, 102, 153, 204 };
	GLint depth = 0;
	start(&user, 33, 17);
	assert_non_null(user.display);
	display_draw_now(user.display);
	assert_int_equal(user.shown, 1);
	glReadPixels(32, 16, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
	assert_memory_equal(pixel, expected, 4);
	glGetIntegerv(GL_DEPTH_BITS, &depth);
	assert_int_equal(depth, 24);
	assert_int_equal(sd_event_run(user.loop, 40 * USEC_PER_MSEC), 0);
	stop(&user);
}

static void paces_frames_and_then_sleeps(UNUSED void **state)
{
	struct user user = { .frames_wanted = 7 };
	start(&user, 8, 8);
	uint64_t began = clock_now_usec();
	while (user.shown < 7)
		assert_true(sd_event_run(user.loop, 10 * USEC_PER_SEC) > 0);
	assert_true(clock_now_usec() - began >= 5 * USEC_PER_SEC / 60);
	assert_int_equal(sd_event_run(user.loop, 40 * USEC_PER_MSEC), 0);

	display_request_frame(user.display);
	display_request_frame(user.display);
	assert_true(sd_event_run(user.loop, 10 * USEC_PER_SEC) > 0);
	assert_int_equal(sd_event_run(user.loop, 40 * USEC_PER_MSEC), 0);
	assert_int_equal(user.drawn, 8);
	stop(&user);
}

static void a_frame_can_be_asked_for_ahead_and_called_off(UNUSED void **state)
{
	struct user user = { 0 };
	start(&user, 8, 8);
	display_draw_now(user.display);
	uint64_t due = clock_now_usec() + 50 * USEC_PER_MSEC;
	display_request_frame_at(user.display, 0);
	display_request_frame_at(user.display, due);
	while (user.shown < 2)
		assert_true(sd_event_run(user.loop, 10 * USEC_PER_SEC) > 0);
	assert_true(user.time_usec >= due);

	display_request_frame_at(user.display, 0);
	display_request_frame_at(user.display, UINT64_MAX);
	assert_int_equal(sd_event_run(user.loop, 400 * USEC_PER_MSEC), 0);
	stop(&user);
}

static void says_why_it_cannot_start(UNUSED void **state)
{
	static const struct {
		int width, height;
		bool refuse_context;
		enum error_code code;
		const char *text;
	} cases[] = {
		{ 100000, 8, false, ERROR_TOO_LARGE, "100000x8 is more than this GPU can draw" },
		{ 8, 0, false, ERROR_BAD_VALUE, "8x0" },
		{ 8, 8, true, ERROR_GPU, "refused" },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct user user = { .refuse_context = cases[i].refuse_context };
		start(&user, cases[i].width, cases[i].height);
		assert_null(user.display);
		assert_int_equal(user.error.code, cases[i].code);
		assert_contains(user.error.message, cases[i].text);
		stop(&user);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(draws_now_with_eight_bits_and_depth),
		cmocka_unit_test(paces_frames_and_then_sleeps),
		cmocka_unit_test(a_frame_can_be_asked_for_ahead_and_called_off),
		cmocka_unit_test(says_why_it_cannot_start),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
