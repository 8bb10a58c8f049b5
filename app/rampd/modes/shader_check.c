#include "app/rampd/modes/modes.h"

#include <EGL/egl.h>
#include <stdio.h>

#include "render/gl/variant_trial.h"
#include "stage/stage.h"

struct check {
	const struct settings *settings;
	struct error *error;
	bool passed;
};

static void announce(const char *name)
{
	fprintf(stderr, "variant %s\n", name);
}

static void on_draw(void *data, const struct display_frame *frame)
{
	struct check *check = data;
	struct render_target target = stage_target(frame);
	check->passed = variant_trial_run(eglGetProcAddress, check->settings, &target, announce,
					  check->error);
}

bool shader_check(const struct store *store, struct error *error)
{
	sd_event *loop;
	int result = sd_event_new(&loop);
	if (result < 0)
		return error_set_errno(error, -result, "cannot make the event loop");
	struct check check = { store_settings(store), error, false };
	struct display_listener listener = { &check, .draw = on_draw };
	struct display *display = display_create_headless(loop, 64, 64, &listener, error);
	if (display)
		display_draw_now(display);
	display_destroy(display);
	sd_event_unref(loop);
	return check.passed;
}
