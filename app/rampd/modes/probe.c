#include "app/rampd/modes/modes.h"

#include "stage/stage.h"

bool probe_display(const struct store *store, struct error *error)
{
	sd_event *loop;
	int result = sd_event_new(&loop);
	if (result < 0)
		return error_set_errno(error, -result, "cannot make the event loop");
	/* The loop never runs, so nothing is drawn and no mode is set. */
	struct display_listener listener = { 0 };
	struct display_choice choice = display_choice_from(store_settings(store));
	struct display *display = display_create_kms(loop, &choice, &listener, error);
	bool is_free = display && display_status(display)->state == DISPLAY_LIT;
	if (display && !is_free)
		*error = display_status(display)->problem;
	display_destroy(display);
	sd_event_unref(loop);
	return is_free;
}
