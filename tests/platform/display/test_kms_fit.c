/* The mode and the buffers follow what the GPU can afford. */
#include "tests/platform/display/harness.h"

#define MODES(...) .connectors = { { HDMI, .modes = { { 3840, 2160, 60, true }, __VA_ARGS__ } } }
#define TELEVISION                                                                                 \
	MODES({ 1920, 1200, 60, false }, { 1920, 1080, 30, false }, { 1920, 1080, 60, false },     \
	      { 1280, 720, 60, false })
#define ODD_SHAPES MODES({ 1024, 768, 60, false }, { 1280, 1024, 60, false })
#define VC4                                                                                        \
	{                                                                                          \
		.max_side = 2048, .max_pixels = 1920 * 1200                                        \
	}
#define V3D_MOVING                                                                                 \
	{                                                                                          \
		.max_side = 4096, .max_pixels = 1920 * 1080, .scales_max_pixels = true             \
	}

struct widths {
	int mode, buffer, drawn;
};

static const struct fit_case {
	const char *name;
	struct fake_card card;
	struct display_fit fit;
	struct widths with_plane, without;
	const char *mode;
} fit_cases[] = {
	{ "no limits", { TELEVISION }, { 0 }, { 3840, 3840, 3840 }, { 3840, 3840, 3840 }, NULL },
	{ "too large to address",
	  { TELEVISION },
	  VC4,
	  { 1920, 1920, 1920 },
	  { 1920, 1920, 1920 },
	  NULL },
	{ "too large to fill",
	  { TELEVISION },
	  V3D_MOVING,
	  { 1920, 1920, 1920 },
	  { 1920, 1920, 1920 },
	  NULL },
	{ "named, too large to fill",
	  { TELEVISION },
	  V3D_MOVING,
	  { 3840, 1920, 1920 },
	  { 3840, 3840, 1920 },
	  "3840x2160" },
	{ "named, too large to address",
	  { TELEVISION },
	  VC4,
	  { 3840, 2048, 2048 },
	  { 1920, 1920, 1920 },
	  "3840x2160" },
	{ "none alike to fill",
	  { ODD_SHAPES },
	  V3D_MOVING,
	  { 3840, 1920, 1920 },
	  { 3840, 3840, 1920 },
	  NULL },
	{ "none alike to address",
	  { ODD_SHAPES },
	  VC4,
	  { 3840, 2048, 2048 },
	  { 1280, 1280, 1280 },
	  NULL },
	{ "no other mode", { MODES() }, VC4, { 3840, 2048, 2048 }, { 3840, 3840, 2048 }, NULL },
	{ "half scale",
	  { ONE_SCREEN },
	  { .scale = 0.5f },
	  { 1920, 960, 960 },
	  { 1920, 1920, 960 },
	  NULL },
};

static void assert_widths(struct widths expected)
{
	kiosk_assert_running(0, 0);
	struct fake_screen screen = fake_screen(0, 0);
	assert_int_equal(screen.width, expected.mode);
	assert_int_equal(screen.source_width, expected.buffer);
	assert_int_equal(screen.source_height, kiosk.frame.height);
	assert_int_equal(kiosk.status->buffer_width, expected.buffer);
	assert_int_equal(kiosk.frame.width, expected.buffer);
	assert_int_equal(kiosk.frame.screen_width, expected.mode);
	assert_int_equal((int)(kiosk.frame.scale * (float)expected.mode + 0.5f), expected.drawn);
}

static void check_fit(const struct fit_case *row, bool planes_scale)
{
	struct fake_board board = { .cards = { row->card } };
	board.cards[0].planes_scale = planes_scale;
	kiosk_start(&board, &(struct display_choice){ .mode = row->mode });
	display_set_fit(kiosk.display, &row->fit);
	assert_widths(planes_scale && !kiosk_is_legacy() ? row->with_plane : row->without);
	assert_int_equal((kiosk.status->refresh_millihertz + 500) / 1000, 60);
	assert_int_not_equal(kiosk.status->height, 1200);
	assert_int_equal(fake_counts.blankings, 0);
	kiosk_stop();
}

static void test_with_plane(void **state)
{
	check_fit(*state, true);
}

static void test_without_plane(void **state)
{
	check_fit(*state, false);
}

static void start(struct fake_card card)
{
	kiosk_start(&(struct fake_board){ .cards = { card } }, NULL);
}

static void limits_change_live(void)
{
	start((struct fake_card){ TELEVISION });
	assert_widths((struct widths){ 3840, 3840, 3840 });
	display_set_fit(kiosk.display, &(struct display_fit)VC4);
	assert_widths((struct widths){ 1920, 1920, 1920 });
	display_set_fit(kiosk.display, &(struct display_fit){ 0 });
	assert_widths((struct widths){ 3840, 3840, 3840 });
}

static void change_scale(bool planes_scale)
{
	static const int widths[] = { 960, 1440, 1920, 480, 960, 1920 };
	start((struct fake_card){ ONE_SCREEN, .planes_scale = planes_scale });
	kiosk_assert_running(0, 0);
	unsigned modesets = fake_counts.modesets;
	bool by_plane = planes_scale && !kiosk_is_legacy();
	for (size_t i = 0; i < LENGTH(widths); i++) {
		display_set_fit(kiosk.display,
				&(struct display_fit){ .scale = (float)widths[i] / 1920 });
		assert_widths((struct widths){ 1920, by_plane ? widths[i] : 1920, widths[i] });
		assert_in_range(fake_counts.framebuffers, 1, 3);
	}
	assert_int_equal(fake_counts.modesets, modesets);
	/* Only the three new sizes are asked about in vain. */
	assert_int_equal(fake_counts.rejected, planes_scale || kiosk_is_legacy() ? 0 : 3);
}

static void scale_changes_by_plane(void)
{
	change_scale(true);
}

static void scale_changes_by_blit(void)
{
	change_scale(false);
}

static void multisampling_comes_and_goes(void)
{
	start((struct fake_card){ ONE_SCREEN });
	for (int i = 0; i < 4; i++) {
		display_set_fit(kiosk.display, &(struct display_fit){ .multisampled = i % 2 });
		kiosk_assert_running(0, 0);
		assert_int_equal(kiosk.frame.is_multisampled, i % 2);
	}
	assert_int_equal(kiosk.contexts_made, 1);
	assert_string_equal(fake_rejection, "");
}

static void assert_plain_window(void)
{
	display_set_fit(kiosk.display, &(struct display_fit){ .multisampled = true });
	assert_widths((struct widths){ 1920, 1920, 1920 });
	assert_false(kiosk.frame.is_multisampled);
}

static void no_multisampled_config(void)
{
	kiosk_start(&(struct fake_board){ .cards = { { ONE_SCREEN } }, .no_multisampling = true },
		    NULL);
	assert_plain_window();
}

static void no_room_to_multisample(void)
{
	start((struct fake_card){ ONE_SCREEN });
	fake_fail(FAKE_EGL_MULTISAMPLED_WINDOW, ENOMEM, FAKE_ALWAYS);
	assert_plain_window();
}

static void memory_comes_back(void)
{
	static const enum fake_call calls[] = { FAKE_GBM_SURFACE,     FAKE_EGL_WINDOW,
						FAKE_EGL_SWAP,	      FAKE_GBM_LOCK,
						FAKE_ADD_FRAMEBUFFER, FAKE_MODESET };
	start((struct fake_card){ ONE_SCREEN });
	/* A legacy modeset is several calls, and the faults would fall on those that may fail. */
	size_t count = LENGTH(calls) - kiosk_is_legacy();
	for (size_t i = 0; i < 2 * count; i++) {
		unsigned times = 1 + i % 2;
		fake_plug(0, 0, false);
		fake_run(MOMENT);
		fake_fail(calls[i / 2], ENOMEM, times);
		fake_plug(0, 0, true);
		kiosk_assert_running(0, 0);
		assert_int_equal(kiosk.status->width, times == 1 ? 1920 : 1280);
		unsigned blankings = fake_counts.blankings;
		fake_run(3 * USEC_PER_SEC);
		assert_widths((struct widths){ 1920, 1920, 1920 });
		assert_int_equal(fake_counts.blankings, blankings);
	}
	fake_counts.blankings = 0; /* those of the unplugged screens */
}

static const struct story {
	const char *name;
	void (*run)(void);
} stories[] = {
	{ "limits change live", limits_change_live },
	{ "the scale changes by the plane", scale_changes_by_plane },
	{ "the scale changes by the blit", scale_changes_by_blit },
	{ "multisampling comes and goes", multisampling_comes_and_goes },
	{ "no multisampled config", no_multisampled_config },
	{ "no room to multisample", no_room_to_multisample },
	{ "memory comes back", memory_comes_back },
};

static void test_story(void **state)
{
	((const struct story *)*state)->run();
	assert_int_equal(fake_counts.blankings, 0);
	kiosk_stop();
}

int main(void)
{
	return RUN_CASES(fit_cases, test_with_plane) + RUN_CASES(fit_cases, test_without_plane) +
	       RUN_CASES(stories, test_story);
}
