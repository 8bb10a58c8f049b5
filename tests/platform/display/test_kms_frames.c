/* A display's life: the first frame, the pace, the buffers and the console. */
#include "tests/platform/display/harness.h"

#include <stdlib.h>

static const struct life_case {
	const char *name;
	unsigned buffers, hertz;
	bool instant_flips, force_legacy;
} cases[] = {
	{ "2 buffers", .buffers = 2, .hertz = 60 },
	{ "3 buffers", .buffers = 3, .hertz = 60 },
	{ "4 buffers", .buffers = 4, .hertz = 60 },
	{ "24 Hz", .buffers = 3, .hertz = 24 },
	{ "instant flips", .buffers = 2, .hertz = 75, .instant_flips = true },
	{ "RAMPD_KMS_LEGACY", .buffers = 3, .hertz = 60, .force_legacy = true },
};

static void start(const struct life_case *row)
{
	struct fake_board board = { .buffers = row->buffers };
	board.cards[0] = (struct fake_card){
		.connectors = { { HDMI, .modes = { { 640, 480, 60, false },
						   { 1920, 1080, row->hertz, true } } } },
		.instant_flips = row->instant_flips,
	};
	if (row->force_legacy)
		setenv("RAMPD_KMS_LEGACY", "1", 1);
	kiosk_start(&board, NULL);
}

static void check_first_frame(void)
{
	assert_true(fake_screen(0, 0).shows_console);
	assert_int_equal(fake_counts.modesets, 0);
	kiosk.still = true;
	fake_run(MOMENT);
	assert_int_equal(fake_screen(0, 0).picture, 1);
	assert_int_equal(fake_counts.modesets, 1);
	assert_int_equal(fake_counts.flips, 0);
}

static void check_idle(void)
{
	unsigned wakeups = fake_counts.wakeups;
	fake_run(60 * USEC_PER_SEC);
	assert_int_equal(fake_counts.wakeups, wakeups);
}

static void check_pace(const struct life_case *row)
{
	kiosk.still = false;
	display_request_frame(kiosk.display);
	fake_run(10 * USEC_PER_SEC);
	/* Where flips do not wait, the timer may run half a percent fast, and two frames ahead. */
	unsigned frames = 10 * row->hertz, slack = row->instant_flips ? frames / 200 + 2 : 1;
	assert_in_range(fake_counts.flips, frames, frames + slack);
	assert_in_range(kiosk.drawn - kiosk.shown, 0, 1);
	assert_int_equal(kiosk.missed, 0);
	assert_int_equal(fake_counts.modesets, 1);
}

static void test_life(void **state)
{
	const struct life_case *row = *state;
	start(row);
	check_first_frame();
	check_idle();
	check_pace(row);
	assert_int_equal(fake_counts.framebuffers_added, row->buffers);
	assert_int_equal(fake_counts.atomic_commits == 0, row->force_legacy || kiosk_is_legacy());
	kiosk_stop();
	assert_true(fake_screen(0, 0).shows_console);
	assert_int_equal(fake_screen(0, 0).width, 640);
	assert_int_equal(fake_counts.blankings, 0);
	assert_string_equal(fake_rejection, "");
}

int main(void)
{
	return RUN_CASES(cases, test_life);
}
