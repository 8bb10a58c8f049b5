/* Which card, connector, mode and buffer layout the display takes. */
#include "tests/platform/display/harness.h"

#define UNPLUGGED .connectors = { { HDMI, .unplugged = true } }
#define TWO_SCREENS .connectors = { { HDMI }, { HDMI } }
#define MODES(...) .connectors = { { HDMI, .modes = { __VA_ARGS__ } } }

static const struct lit_case {
	const char *name;
	struct fake_board board;
	struct display_choice choice;
	int card, connector;
	/* 1920 at 60 Hz by default. */
	unsigned width, hertz;
} lit_cases[] = {
	{ "preferred mode", .board.cards = { { ONE_SCREEN } } },
	{ "render-only card first", .board.cards[1] = { ONE_SCREEN }, .card = 1 },
	{ "first card has no screen", .board.cards = { { UNPLUGGED }, { ONE_SCREEN } }, .card = 1 },
	{ "panel on a third card",
	  .board.cards = { [1] = { UNPLUGGED },
			   { .connectors = { { .type = DRM_MODE_CONNECTOR_DSI } } } },
	  .card = 2 },
	{ "first card is held",
	  .board.cards = { { ONE_SCREEN, .other_master = true }, { ONE_SCREEN } }, .card = 1 },
	{ "composite loses to a sure screen",
	  .board.cards[0].connectors = { { .type = DRM_MODE_CONNECTOR_Composite,
					   .cannot_detect = true },
					 { HDMI } },
	  .connector = 1 },
	{ "composite alone", .board.cards[0].connectors = { { .type = DRM_MODE_CONNECTOR_Composite,
							      .cannot_detect = true } } },
	{ "no encoder, and only the second CRTC",
	  .board.cards[0] = { .connectors = { { HDMI, .possible_crtcs = 2 } },
			      .no_console = true } },
	{ "named card", .board.cards = { { ONE_SCREEN }, { ONE_SCREEN } }, .choice.card = "card1",
	  .card = 1 },
	{ "named connector", .board.cards = { { TWO_SCREENS } }, .choice.connector = "hdmi-a-2",
	  .connector = 1 },
	{ "named size", .board.cards = { { ONE_SCREEN } }, .choice.mode = "1280x720",
	  .width = 1280 },
	{ "named size takes the preferred rate", .board.cards = { { ONE_SCREEN } },
	  .choice.mode = "1920x1080" },
	{ "named rate", .board.cards = { { ONE_SCREEN } }, .choice.mode = "1920x1080@50",
	  .hertz = 50 },
	{ "60 takes 59.94",
	  .board.cards = { { MODES({ 1920, 1080, 50, true }, { 1920, 1080, 59.94, false }) } },
	  .choice.mode = "1920x1080@60" },
	{ "missing mode", .board.cards = { { ONE_SCREEN } }, .choice.mode = "800x600" },
	{ "none preferred",
	  .board.cards = { { MODES({ 640, 480, 60, false }, { 1920, 1080, 30, false },
				   { 1920, 1080, 60, false }) } } },
	{ "4K screen on a 2048 card",
	  .board.cards = { { MODES({ 1920, 1080, 60, false }, { 3840, 2160, 30, true }),
			     .max_size = 2048 } } },
	{ "RGB565 plane", .board.cards = { { ONE_SCREEN, .format = DRM_FORMAT_RGB565 } } },
};

static void test_lit(void **state)
{
	const struct lit_case *row = *state;
	struct fake_board board = row->board;
	/* Legacy calls cannot ask a plane for its formats. */
	if (kiosk_is_legacy())
		board.cards[0].format = 0;
	kiosk_start(&board, &row->choice);
	kiosk_assert_running(row->card, row->connector);
	assert_int_equal(kiosk.status->width, row->width ? row->width : 1920);
	assert_int_equal((kiosk.status->refresh_millihertz + 500) / 1000,
			 row->hertz ? row->hertz : 60);
	assert_string_equal(kiosk.status->backend, kiosk_is_legacy() ? "kms-legacy" : "kms-atomic");
	assert_int_equal(
		kiosk_is_legacy() ? fake_counts.atomic_commits : fake_counts.legacy_commits, 0);
	kiosk_stop();
	assert_string_equal(fake_rejection, "");
}

static const struct waiting_case {
	const char *name;
	struct fake_board board;
	struct display_choice choice;
	enum error_code code;
	const char *message;
} waiting_cases[] = {
	{ "no card has outputs", .code = ERROR_NO_DISPLAY, .message = "--headless" },
	{ "no screen", .board.cards = { { UNPLUGGED } }, .code = ERROR_NO_DISPLAY,
	  .message = "HDMI-A-1 on card0 (no screen)" },
	{ "unknown connector", .board.cards = { { ONE_SCREEN } }, .choice.connector = "DP-1",
	  .code = ERROR_NO_DISPLAY, .message = "choose from: HDMI-A-1 on card0" },
	{ "named card only renders", .board.cards = { { ONE_SCREEN } }, .choice.card = "card1",
	  .code = ERROR_NO_DISPLAY, .message = "choose from: HDMI-A-1 on card0" },
	{ "another master", .board.cards = { { ONE_SCREEN, .other_master = true } },
	  .code = ERROR_BUSY, .message = "DRM master" },
};

static void test_waiting(void **state)
{
	const struct waiting_case *row = *state;
	kiosk_start(&row->board, &row->choice);
	fake_run(5 * USEC_PER_SEC);
	kiosk_assert_waiting(row->code, row->message);
	assert_int_equal(kiosk.drawn + fake_counts.modesets, 0);
	kiosk_stop();
}

static const struct layout_case {
	const char *name;
	struct fake_card card;
	uint64_t gpu, expected;
	unsigned lists;
} layout_cases[] = {
	{ "plane lists none", { ONE_SCREEN }, TILED, DRM_FORMAT_MOD_LINEAR, 0 },
	{ "plane lists the GPU's", { ONE_SCREEN, LISTS_TILED }, TILED, TILED, 1 },
	{ "plane lacks the GPU's",
	  { ONE_SCREEN, LISTS_TILED },
	  DRM_FORMAT_MOD_BROADCOM_UIF,
	  DRM_FORMAT_MOD_LINEAR,
	  1 },
	{ "listed for another format",
	  { ONE_SCREEN, LISTS_TILED },
	  DRM_FORMAT_MOD_BROADCOM_SAND128,
	  DRM_FORMAT_MOD_LINEAR,
	  1 },
};

static void test_layout(void **state)
{
	const struct layout_case *row = *state;
	kiosk_start(&(struct fake_board){ .cards = { row->card }, .gpu_modifier = row->gpu }, NULL);
	kiosk_assert_running(0, 0);
	assert_int_equal(fake_screen(0, 0).modifier, kiosk_is_legacy() ? 0 : row->expected);
	assert_int_equal(fake_counts.modifier_lists, kiosk_is_legacy() ? 0 : row->lists);
	assert_string_equal(fake_rejection, "");
}

static const struct change_case {
	const char *name;
	struct display_choice choice;
	int card, connector, width;
	/* Part of the error, if it is refused. */
	const char *message;
} change_cases[] = {
	{ "to another mode", .choice.mode = "1280x720", .width = 1280 },
	{ "to another connector", .choice.connector = "HDMI-A-2", .connector = 1, .width = 1920 },
	{ "to another card", .choice.card = "card1", .card = 1, .width = 1920 },
	{ "to a missing mode", .choice.mode = "800x600", .width = 1920, .message = "1920x1080@50" },
	{ "to a missing connector", .choice.connector = "DP-1", .width = 1920,
	  .message = "HDMI-A-2" },
	{ "to a malformed mode", .choice.mode = "big", .width = 1920, .message = "not a mode" },
};

static void test_change(void **state)
{
	const struct change_case *row = *state;
	struct error error = { 0 };
	kiosk_start(&(struct fake_board){ .cards = { { TWO_SCREENS }, { ONE_SCREEN } } }, NULL);
	kiosk_assert_running(0, 0);
	assert_int_equal(display_choose(kiosk.display, &row->choice, &error), !row->message);
	assert_int_equal(error.code, row->message ? ERROR_BAD_VALUE : ERROR_NONE);
	if (row->message)
		assert_contains(error.message, row->message);
	kiosk_assert_running(row->card, row->connector);
	assert_int_equal(kiosk.status->width, row->width);
	assert_int_equal(kiosk.contexts_made, 1 + row->card);
	assert_int_equal(fake_counts.framebuffers, 3);
	kiosk_stop();
	assert_true(fake_screen(0, 0).shows_console);
	assert_int_equal(fake_counts.blankings, 0);
	assert_string_equal(fake_rejection, "");
}

int main(void)
{
	return RUN_CASES(lit_cases, test_lit) + RUN_CASES(waiting_cases, test_waiting) +
	       RUN_CASES(layout_cases, test_layout) + RUN_CASES(change_cases, test_change);
}
