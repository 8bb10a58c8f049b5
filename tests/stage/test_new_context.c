/* What is on stage outlives a GL context: a new one draws the same picture, with nothing reloaded.
 */
#include "tests/support/unit.h"

#include "app/rampd/modes/offscreen.h"
#include "platform/display/display_backend.h"

#define WIDTH 96
#define HEIGHT 64
#define BYTES ((size_t)WIDTH * HEIGHT * 4)

static void draw(struct offscreen *offscreen, uint8_t pixels[BYTES])
{
	offscreen_draw(offscreen, 0);
	glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

static void test_same_picture(void **state)
{
	static uint8_t before[BYTES], after[BYTES];
	struct error error = { 0 };
	struct store *store = store_create(&error);
	assert_true(store && store_add_argument(store, *state, &error));
	struct offscreen *offscreen =
		offscreen_create(store, NULL, (struct size){ WIDTH, HEIGHT }, &error);
	assert_string_equal(error.message, "");
	draw(offscreen, before);
	assert_memory_not_equal(before, before + 4, BYTES - 4);

	struct display_listener listener = offscreen->engine.stage.display->listener;
	display_destroy(offscreen->engine.stage.display);
	assert_null(offscreen->engine.stage.renderer);
	offscreen->engine.stage.display =
		display_create_headless(offscreen->engine.loop, WIDTH, HEIGHT, &listener, &error);
	assert_string_equal(error.message, "");
	draw(offscreen, after);
	assert_memory_equal(before, after, BYTES);
	offscreen_destroy(offscreen);
	store_destroy(store);
}

#define WITH(assignment)                                                                           \
	{                                                                                          \
		assignment, test_same_picture, NULL, NULL, (char[])                                \
		{                                                                                  \
			assignment                                                                 \
		}                                                                                  \
	}

int main(void)
{
	const struct CMUnitTest tests[] = {
		WITH("look=toon"),
		WITH("look=checker"),
		WITH("look=sprites"),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
