/* What a back end gives display.c, and what all back ends share. */
#pragma once

#include "platform/display/display.h"
#include "platform/display/pacer.h"

struct display_backend {
	void (*destroy)(struct display *display);
	void (*power_changed)(struct display *display);
	/* These may be NULL. */
	bool (*choose)(struct display *display, const struct display_choice *choice,
		       struct error *error);
	void (*draw_now)(struct display *display);
	void (*limits_changed)(struct display *display);
};

/* The first member of a back end's own struct. */
struct display {
	const struct display_backend *backend;
	struct display_listener listener;
	struct display_status status;
	struct display_fit fit;
	struct pacer pacer;
	/* For display_request_frame_at. */
	sd_event_source *alarm;
	bool wants_off, is_failing;
};
