/* A display that is wedged starves the watchdog; one that has nothing to do does not. */
#include "tests/platform/display/harness.h"

#include <stdlib.h>
#include <systemd/sd-daemon.h>

#include "kiosk/watchdog.h"

#define TIMEOUT_SECONDS 30u
#define TIMEOUT (TIMEOUT_SECONDS * USEC_PER_SEC)

static struct watchdog watchdog;
static uint64_t fed_usec, longest_fast_usec;

int sd_watchdog_enabled(UNUSED int unset, uint64_t *usec)
{
	*usec = TIMEOUT;
	return 1;
}

static uint64_t longest_fast(void)
{
	return MAX(longest_fast_usec, clock_now_usec() - fed_usec);
}

int sd_notify(UNUSED int unset, const char *state)
{
	assert_string_equal(state, "WATCHDOG=1");
	longest_fast_usec = longest_fast();
	fed_usec = clock_now_usec();
	return 1;
}

static void start(void)
{
	kiosk_start(&(struct fake_board){ .cards = { { ONE_SCREEN } }, .front_terminal = 1 }, NULL);
	assert_true(watchdog_init(&watchdog, kiosk.loop, kiosk.display, NULL));
	fed_usec = clock_now_usec();
	longest_fast_usec = 0;
	kiosk_assert_running(0, 0);
}

static void stop(void)
{
	watchdog_finish(&watchdog);
	kiosk_stop();
}

static void stand_still(void)
{
	kiosk.still = true;
}

static void switch_off(void)
{
	display_set_power(kiosk.display, false);
}

static void unplug(void)
{
	fake_plug(0, 0, false);
}

static void remove_card(void)
{
	fake_set_present(0, false);
}

static void lose_master(void)
{
	fake_set_other_master(0, true);
}

static void switch_console(void)
{
	fake_switch_terminal(2);
}

static void stumble(void)
{
	fake_fail(FAKE_FLIP_EVENT, EIO, 2);
	fake_lose_context();
	fake_run(TIMEOUT);
	kiosk_assert_running(0, 0);
	stand_still();
}

static void unplug_while_wedged(void)
{
	fake_fail(FAKE_FLIP, EBUSY, FAKE_ALWAYS);
	fake_run(TIMEOUT / 4);
	assert_true(display_is_failing(kiosk.display));
	unplug();
}

static const struct kiosk_story rests[] = {
	{ "a still picture", stand_still },
	{ "switched off", switch_off },
	{ "unplugged", unplug },
	{ "no card", remove_card },
	{ "another master", lose_master },
	{ "another console", switch_console },
	{ "faults that pass", stumble },
	{ "unplugged while wedged", unplug_while_wedged },
};

static void test_rest_is_fed_and_seldom_wakes(void **state)
{
	start();
	((const struct kiosk_story *)*state)->run();
	fake_run(TIMEOUT);
	fake_counts.wakeups = 0;
	fake_run(4 * TIMEOUT);
	assert_in_range(fake_counts.wakeups, 1, 4 * TIMEOUT_SECONDS);
	assert_true(longest_fast() < TIMEOUT);
	stop();
}

static const struct wedge {
	const char *name;
	enum fake_call call;
	int number;
} wedges[] = {
	{ "flips stay busy", FAKE_FLIP, EBUSY },
	{ "flips never complete", FAKE_FLIP_EVENT, EIO },
	{ "swaps fail", FAKE_EGL_SWAP, ENOMEM },
	{ "modesets fail", FAKE_MODESET, EIO },
	{ "there is no memory for buffers", FAKE_GBM_SURFACE, ENOMEM },
	{ "the context does not come back", FAKE_EGL_CONTEXT, ENOMEM },
};

/* With a still picture, recovery alone must keep trying. */
static void test_wedge_starves_until_it_clears(void **state)
{
	const struct wedge *row = *state;
	start();
	fake_fail(row->call, row->number, FAKE_ALWAYS);
	fake_lose_context();
	fake_run(MOMENT);
	stand_still();
	fake_run(3 * TIMEOUT);
	assert_true(clock_now_usec() - fed_usec > 2 * TIMEOUT);

	fake_fail(row->call, 0, 0);
	fake_run(TIMEOUT);
	assert_true(clock_now_usec() - fed_usec < TIMEOUT / 2);
	assert_int_equal(fake_screen(0, 0).picture, kiosk.drawn);
	stop();
}

int main(void)
{
	return RUN_CASES(rests, test_rest_is_fed_and_seldom_wakes) +
	       RUN_CASES(wedges, test_wedge_starves_until_it_clears);
}
