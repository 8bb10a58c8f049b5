#include "tests/platform/display/harness.h"

#include <stdlib.h>

struct kiosk kiosk;
static bool legacy;

static bool context_ready(UNUSED void *data, UNUSED struct error *error)
{
	assert_int_equal(kiosk.contexts++, 0);
	kiosk.contexts_made++;
	return true;
}

static void context_ending(UNUSED void *data)
{
	assert_int_equal(kiosk.contexts--, 1);
}

static void draw(UNUSED void *data, const struct display_frame *frame)
{
	assert_int_equal(kiosk.contexts, 1);
	assert_true(frame->time_usec >= kiosk.frame.time_usec);
	assert_int_equal(frame->is_multisampled, fake_gpu_is_multisampled());
	kiosk.frame = *frame;
	fake_gpu_draw(++kiosk.drawn);
	if (!kiosk.still)
		display_request_frame(kiosk.display);
}

static void shown(UNUSED void *data, const struct display_feedback *feedback)
{
	unsigned screens = 0;
	for (int i = 0; i < FAKE_CARDS * FAKE_CONNECTORS; i++)
		screens += fake_screen(i / FAKE_CONNECTORS, i % FAKE_CONNECTORS).picture ==
			   kiosk.drawn;
	assert_int_equal(screens, 1);
	kiosk.shown++;
	kiosk.missed += feedback->missed;
}

static void changed(UNUSED void *data)
{
	assert_int_equal(kiosk.status->state != DISPLAY_WAITING,
			 kiosk.status->problem.code == ERROR_NONE);
}

void kiosk_start(const struct fake_board *board, const struct display_choice *choice)
{
	static const struct display_listener listener = { NULL, context_ready, context_ending,
							  draw, shown,	       changed };
	struct fake_board copy = *board;
	for (int i = 0; i < FAKE_CARDS; i++)
		copy.cards[i].legacy_only = legacy;
	kiosk = (struct kiosk){ .loop = fake_init(&copy) };
	kiosk.display = display_create_kms(kiosk.loop, choice, &listener, NULL);
	assert_non_null(kiosk.display);
	kiosk.status = display_status(kiosk.display);
}

void kiosk_assert_running(int card, int connector)
{
	unsigned before = kiosk.drawn;
	fake_run(MOMENT);
	assert_string_equal(kiosk.status->problem.message, "");
	assert_int_equal(kiosk.status->state, DISPLAY_LIT);
	struct fake_screen screen = fake_screen(card, connector);
	assert_true(screen.picture > before);
	assert_int_equal(screen.planes, 1);
	assert_int_equal(screen.width, kiosk.status->width);
	assert_int_equal(screen.height, kiosk.status->height);
	assert_int_equal(screen.millihertz, kiosk.status->refresh_millihertz);
	for (int i = 0; i < FAKE_CONNECTORS; i++)
		assert_int_equal(fake_screen(card, i).lit, i == connector);
	assert_int_equal(fake_counts.descriptors, 1);
}

void kiosk_assert_waiting(enum error_code code, const char *message)
{
	fake_run(MOMENT);
	assert_int_equal(kiosk.status->state, DISPLAY_WAITING);
	assert_contains(kiosk.status->problem.message, message);
	assert_int_equal(kiosk.status->problem.code, code);
}

void kiosk_stop(void)
{
	display_destroy(kiosk.display);
	kiosk.display = NULL;
	assert_int_equal(kiosk.contexts, 0);
	assert_int_equal(fake_counts.descriptors, 0);
	assert_int_equal(fake_counts.framebuffers, 0);
	assert_int_equal(fake_counts.blobs, 0);
	assert_int_equal(fake_counts.gpu_objects, 0);
	assert_int_equal(fake_counts.monitors, 0);
}

void kiosk_test_story(void **state)
{
	((const struct kiosk_story *)*state)->run();
	kiosk_stop();
}

bool kiosk_is_legacy(void)
{
	return legacy;
}

static int clean_up(UNUSED void **state)
{
	display_destroy(kiosk.display);
	kiosk.display = NULL;
	fake_finish();
	return unsetenv("RAMPD_KMS_LEGACY");
}

int kiosk_run_cases(const void *rows, size_t count, size_t size, CMUnitTestFunction test)
{
	struct CMUnitTest *tests = calloc(count, sizeof(*tests));
	if (!tests)
		return 1;
	for (size_t i = 0; i < count; i++) {
		void *row = (void *)((uintptr_t)rows + i * size);
		tests[i] = (struct CMUnitTest){ *(const char **)row, test, NULL, clean_up, row };
	}
	int failures = 0;
	for (int pass = 0; pass < 2; pass++) {
		legacy = pass;
		print_message("%s\n", legacy ? "Legacy" : "Atomic");
		failures += _cmocka_run_group_tests(legacy ? "legacy" : "atomic", tests, count,
						    NULL, NULL);
	}
	free(tests);
	return failures;
}
