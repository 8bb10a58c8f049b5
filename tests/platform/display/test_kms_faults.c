/* The display finds its way back to a picture. */
#include "tests/platform/display/harness.h"

#define RECOVERY (6 * USEC_PER_SEC)

static const struct fake_board board = {
	.cards = { { .connectors = { { HDMI }, { HDMI, .unplugged = true } }, LISTS_TILED } },
	.gpu_modifier = TILED,
};

static const struct call_case {
	const char *name;
	enum fake_call call;
	int number;
	unsigned times;
} call_cases[] = {
	{ "a flip is busy", FAKE_FLIP, EBUSY, 3 },
	{ "flips stay busy", FAKE_FLIP, EBUSY, 9 },
	{ "a flip's event is lost", FAKE_FLIP_EVENT, EIO, 1 },
	{ "a swap fails", FAKE_EGL_SWAP, ENOMEM, 1 },
	{ "a lock fails", FAKE_GBM_LOCK, ENOMEM, 1 },
};

static void test_passing_fault_never_blanks(void **state)
{
	const struct call_case *row = *state;
	kiosk_start(&board, NULL);
	kiosk_assert_running(0, 0);
	fake_fail(row->call, row->number, row->times);
	fake_run(RECOVERY);
	kiosk_assert_running(0, 0);
	assert_int_equal(kiosk.status->width, 1920);
	assert_int_equal(fake_counts.framebuffers, 3);
	assert_false(display_is_failing(kiosk.display));
	kiosk_stop();
	assert_int_equal(fake_counts.blankings, 0);
	assert_string_equal(fake_rejection, "");
}

static const struct call_case lasting_cases[] = {
	{ "no permission", FAKE_OPEN, EACCES, FAKE_ALWAYS },
	{ "no GBM device", FAKE_GBM_DEVICE, ENOMEM, FAKE_ALWAYS },
	{ "no context", FAKE_EGL_CONTEXT, ENOMEM, FAKE_ALWAYS },
	{ "no surface", FAKE_GBM_SURFACE, ENOMEM, FAKE_ALWAYS },
	{ "no window", FAKE_EGL_WINDOW, ENOMEM, FAKE_ALWAYS },
	{ "no framebuffer", FAKE_ADD_FRAMEBUFFER, ENOMEM, FAKE_ALWAYS },
	{ "no modeset", FAKE_MODESET, EINVAL, FAKE_ALWAYS },
};

static void test_lasting_fault_is_reported(void **state)
{
	const struct call_case *row = *state;
	kiosk_start(&board, NULL);
	fake_set_present(0, false);
	kiosk_assert_waiting(ERROR_NO_DISPLAY, "no card");
	fake_fail(row->call, row->number, row->times);
	fake_set_present(0, true);
	fake_run(RECOVERY + MOMENT * 5);
	assert_int_equal(kiosk.status->state, DISPLAY_WAITING);
	assert_contains(kiosk.status->problem.message,
			row->call == FAKE_OPEN ? "video group" : "cannot");
	assert_int_equal(display_is_failing(kiosk.display), row->call != FAKE_OPEN);
	fake_fail(row->call, 0, 0);
	fake_run(RECOVERY);
	assert_false(display_is_failing(kiosk.display));
	kiosk_assert_running(0, 0);
	assert_int_equal(kiosk.status->width, 1920);
	kiosk_stop();
}

static void replug(void)
{
	kiosk_start(&board, NULL);
	kiosk_assert_running(0, 0);
	fake_plug(0, 0, false);
	kiosk_assert_waiting(ERROR_NO_DISPLAY, "no screen is connected");
	fake_plug(0, 1, true);
	kiosk_assert_running(0, 1);
	assert_int_equal(kiosk.contexts_made, 1);
	assert_string_equal(fake_rejection, "");
}

static void recovery_keeps_the_screen(void)
{
	replug();
	fake_plug(0, 0, true);
	kiosk_assert_running(0, 1);
	fake_fail(FAKE_EGL_SWAP, ENOMEM, 1);
	kiosk_assert_running(0, 1);
}

static void lose_master(void)
{
	kiosk_start(&board, NULL);
	kiosk_assert_running(0, 0);
	fake_set_other_master(0, true);
	kiosk_assert_waiting(ERROR_BUSY, "DRM master");
	fake_set_other_master(0, false);
	fake_run(RECOVERY);
	kiosk_assert_running(0, 0);
}

static void lose_context(void)
{
	kiosk_start(&board, NULL);
	kiosk_assert_running(0, 0);
	fake_lose_context();
	fake_run(RECOVERY);
	kiosk_assert_running(0, 0);
	assert_int_equal(kiosk.contexts_made, 2);
	assert_int_equal(kiosk.status->width, 1920);
	assert_int_equal(fake_screen(0, 0).modifier, kiosk_is_legacy() ? 0 : TILED);
}

static void start_with_little_bandwidth(const char *mode)
{
	struct fake_board weak = board;
	weak.cards[0].max_pixels = 1280 * 720;
	kiosk_start(&weak, &(struct display_choice){ .mode = mode });
}

static void smaller_mode_keeps_modifiers(void)
{
	start_with_little_bandwidth(NULL);
	kiosk_assert_running(0, 0);
	assert_int_equal(kiosk.status->width, 1280);
	assert_int_equal(fake_screen(0, 0).modifier, kiosk_is_legacy() ? 0 : TILED);
}

static void unplug_smaller_mode(void)
{
	start_with_little_bandwidth(NULL);
	kiosk_assert_running(0, 0);
	fake_plug(0, 0, false);
	kiosk_assert_waiting(ERROR_NO_DISPLAY, "no screen is connected");
}

static void missing_mode_then_refusal(void)
{
	start_with_little_bandwidth("800x600");
	kiosk_assert_running(0, 0);
	assert_int_equal(kiosk.status->width, 1280);
}

static void named_mode_refused(void)
{
	start_with_little_bandwidth("1920x1080");
	kiosk_assert_running(0, 0);
	assert_int_equal(kiosk.status->width, 1280);
}

static void assert_off(void)
{
	fake_run(RECOVERY);
	unsigned drawn = kiosk.drawn, wakeups = fake_counts.wakeups;
	display_request_frame(kiosk.display);
	fake_run(RECOVERY);
	assert_int_equal(kiosk.status->state, DISPLAY_OFF);
	assert_false(fake_screen(0, 0).lit || fake_screen(0, 1).lit);
	assert_int_equal(kiosk.drawn, drawn);
	assert_int_equal(fake_counts.wakeups, wakeups);
	assert_int_equal(fake_counts.framebuffers, 0);
}

static void off_holds(void)
{
	kiosk_start(&board, NULL);
	kiosk_assert_running(0, 0);
	display_set_power(kiosk.display, false);
	assert_off();
	fake_plug(0, 0, false);
	kiosk_assert_waiting(ERROR_NO_DISPLAY, "no screen is connected");
	fake_set_other_master(0, true);
	fake_plug(0, 1, true);
	kiosk_assert_waiting(ERROR_BUSY, "DRM master");
	fake_set_other_master(0, false);
	assert_off();
	assert_true(display_choose(kiosk.display, &(struct display_choice){ .mode = "1280x720" },
				   NULL));
	assert_off();
	display_set_power(kiosk.display, true);
	kiosk_assert_running(0, 1);
	assert_int_equal(kiosk.status->width, 1280);
	assert_string_equal(fake_rejection, "");
}

static void off_from_the_start(void)
{
	kiosk_start(&board, NULL);
	display_set_power(kiosk.display, false);
	assert_off();
	assert_int_equal(kiosk.drawn, 0);
	kiosk_stop();
	assert_true(fake_screen(0, 0).shows_console);
}

static const struct kiosk_story stories[] = {
	{ "replug into another socket", replug },
	{ "recovery stays on its screen", recovery_keeps_the_screen },
	{ "mastership is lost and comes back", lose_master },
	{ "off holds through every change", off_holds },
	{ "off from the start", off_from_the_start },
	{ "the context is lost", lose_context },
	{ "a smaller mode keeps modifiers", smaller_mode_keeps_modifiers },
	{ "unplugged in a smaller mode", unplug_smaller_mode },
	{ "the stand-in for a missing mode is refused", missing_mode_then_refusal },
	{ "a named mode is refused", named_mode_refused },
};

int main(void)
{
	return RUN_CASES(call_cases, test_passing_fault_never_blanks) +
	       RUN_CASES(lasting_cases, test_lasting_fault_is_reported) +
	       RUN_CASES(stories, kiosk_test_story);
}
