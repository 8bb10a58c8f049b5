/* Screens, cards and consoles come and go. */
#include "tests/platform/display/harness.h"

#include <dirent.h>

#define RETRY (2 * USEC_PER_SEC)

static const struct fake_board board = {
	.cards = { { .connectors = { { HDMI }, { HDMI, .unplugged = true } } } },
};

static int count_descriptors(void)
{
	DIR *folder = opendir("/proc/self/fd");
	int count = 0;
	while (folder && readdir(folder))
		count++;
	assert_true(folder && closedir(folder) == 0);
	return count;
}

static void start_running(void)
{
	kiosk_start(&board, NULL);
	kiosk_assert_running(0, 0);
}

/* Into either socket, at every phase of a frame, and some too quick for the gap to be seen. */
static void replug_200_times(void)
{
	start_running();
	int descriptors = count_descriptors(), socket = 0;
	struct fake_counts first = fake_counts;
	for (unsigned cycle = 0; cycle < 200; cycle++) {
		fake_run(cycle * UINT64_C(97));
		fake_plug(0, socket, false);
		if (cycle % 4)
			kiosk_assert_waiting(ERROR_NO_DISPLAY, "no screen is connected");
		socket ^= cycle % 3 == 0;
		fake_plug(0, socket, true);
		kiosk_assert_running(0, socket);
		assert_int_equal(count_descriptors(), descriptors);
		assert_int_equal(fake_counts.framebuffers, first.framebuffers);
		assert_int_equal(fake_counts.gpu_objects, first.gpu_objects);
	}
	assert_int_equal(kiosk.contexts_made, 1);
	assert_string_equal(fake_rejection, "");
}

static void different_screen(void)
{
	start_running();
	fake_swap_screen(0, 0, (struct fake_mode){ 1024, 768, 75, true });
	kiosk_assert_running(0, 0);
	assert_int_equal(kiosk.frame.width, 1024);
}

static void different_screen_under_another_master(void)
{
	start_running();
	fake_set_other_master(0, true);
	fake_swap_screen(0, 0, (struct fake_mode){ 1024, 768, 75, true });
	kiosk_assert_waiting(ERROR_BUSY, "DRM master");
	assert_false(display_is_failing(kiosk.display));
	fake_set_other_master(0, false);
	fake_run(RETRY);
	kiosk_assert_running(0, 0);
	assert_int_equal(kiosk.frame.width, 1024);
}

static void broken_link_under_a_still_picture(void)
{
	start_running();
	kiosk.still = true;
	fake_run(MOMENT);
	fake_break_link(0, 0);
	assert_false(fake_screen(0, 0).lit);
	fake_run(MOMENT);
	assert_int_equal(fake_screen(0, 0).picture, kiosk.drawn);
}

static void card_returns_under_another_number(void)
{
	kiosk_start(&(struct fake_board){ .cards = { { ONE_SCREEN }, { ONE_SCREEN } } }, NULL);
	fake_set_present(1, false);
	kiosk_assert_running(0, 0);
	fake_set_present(0, false);
	kiosk_assert_waiting(ERROR_NO_DISPLAY, "no card");
	assert_false(display_is_failing(kiosk.display));
	fake_set_present(1, true);
	kiosk_assert_running(1, 0);
}

static void screen_is_read_only_after_a_hotplug(void)
{
	start_running();
	fake_counts.screen_reads = 0;
	assert_true(display_choose(kiosk.display, &(struct display_choice){ .mode = "1280x720" },
				   NULL));
	display_set_power(kiosk.display, false);
	fake_run(MOMENT);
	display_set_power(kiosk.display, true);
	fake_fail(FAKE_FLIP, EBUSY, 9);
	fake_run(RETRY);
	kiosk_assert_running(0, 0);
	assert_int_equal(fake_counts.screen_reads, 0);
	for (int i = 0; i < 5; i++) {
		fake_plug(0, 0, true);
		fake_run(USEC_PER_MSEC);
	}
	kiosk_assert_running(0, 0);
	assert_int_equal(fake_counts.screen_reads, 1);
}

static void start_on_terminal(unsigned front)
{
	kiosk_start(&(struct fake_board){ .cards = { { ONE_SCREEN } }, .front_terminal = front },
		    NULL);
}

static void switch_console(void)
{
	start_on_terminal(1);
	kiosk_assert_running(0, 0);
	fake_switch_terminal(2);
	kiosk_assert_waiting(ERROR_BUSY, "tty2 has the screen; press Ctrl+Alt+F1");
	fake_run(3 * RETRY);
	assert_true(fake_screen(0, 0).shows_console);
	assert_false(display_is_failing(kiosk.display));
	fake_switch_terminal(1);
	kiosk_assert_running(0, 0);
	assert_string_equal(fake_rejection, "");
}

static void console_in_use_stays_in_front(void)
{
	start_on_terminal(2);
	kiosk_assert_waiting(ERROR_BUSY, "tty2");
	fake_switch_terminal(1);
	kiosk_assert_running(0, 0);
}

static void empty_console_gives_way(void)
{
	start_on_terminal(7);
	kiosk_assert_running(0, 0);
}

static void keys_reach_no_shell(void)
{
	start_on_terminal(1);
	kiosk_assert_running(0, 0);
	assert_false(fake_terminal.echoes);
	fake_terminal.unread_keys = 5;
	kiosk_stop();
	assert_int_equal(fake_terminal.unread_keys, 0);
	assert_true(fake_terminal.echoes);
	fake_switch_terminal(2);
	assert_int_equal(fake_terminal.front, 2);
}

static const struct kiosk_story stories[] = {
	{ "200 replugs", replug_200_times },
	{ "a different screen", different_screen },
	{ "a different screen under another master", different_screen_under_another_master },
	{ "a broken link under a still picture", broken_link_under_a_still_picture },
	{ "the card returns under another number", card_returns_under_another_number },
	{ "a screen is read only after a hotplug", screen_is_read_only_after_a_hotplug },
	{ "a switch to another console and back", switch_console },
	{ "a console in use stays in front", console_in_use_stays_in_front },
	{ "an empty console gives way", empty_console_gives_way },
	{ "keys reach no shell", keys_reach_no_shell },
};

int main(void)
{
	return RUN_CASES(stories, kiosk_test_story);
}
