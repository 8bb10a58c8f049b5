/* A user of the KMS display on a fake board, which checks the listener's contract as it runs. */
#pragma once

#include "tests/support/unit.h"

#include <errno.h>

#include "base/clock.h"
#include "platform/display/display.h"
#include "tests/fake-drm/fake_drm.h"

#define HDMI .type = DRM_MODE_CONNECTOR_HDMIA
#define ONE_SCREEN .connectors = { { HDMI } }
#define TILED DRM_FORMAT_MOD_BROADCOM_VC4_T_TILED
#define LISTS_TILED .modifiers = { DRM_FORMAT_MOD_LINEAR, TILED }, .modifier_count = 2
#define MOMENT (100 * USEC_PER_MSEC)

extern struct kiosk {
	sd_event *loop;
	struct display *display;
	const struct display_status *status;
	bool still;
	unsigned contexts_made, drawn, shown, missed;
	int contexts;
	struct display_frame frame;
} kiosk;

/* Creates the display, and does not run the loop. `choice` may be NULL. */
void kiosk_start(const struct fake_board *board, const struct display_choice *choice);
/* Runs for a moment, and asserts that this screen alone shows new frames. */
void kiosk_assert_running(int card, int connector);
void kiosk_assert_waiting(enum error_code code, const char *message);
/* Destroys the display, and asserts that nothing is left. The board can still be looked at. */
void kiosk_stop(void);

/* Runs `test` on each row, whose first member is its name, with the atomic and the legacy calls. */
#define RUN_CASES(rows, test) kiosk_run_cases(rows, LENGTH(rows), sizeof((rows)[0]), test)
int kiosk_run_cases(const void *rows, size_t count, size_t size, CMUnitTestFunction test);
bool kiosk_is_legacy(void);

struct kiosk_story {
	const char *name;
	void (*run)(void);
};

/* For RUN_CASES: runs the story, then kiosk_stop. */
void kiosk_test_story(void **state);
