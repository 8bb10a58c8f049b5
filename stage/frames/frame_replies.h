/* Holds the replies to changes until a frame with them has been shown. */
#pragma once

#include "control/protocol/session.h"
#include "platform/display/display.h"

struct frame_replies {
	struct display *display;
	/* Those that wait for the next frame to be drawn, and for the last to be shown. */
	STAILQ_HEAD(, request) undrawn, unshown;
	/* Answers from the loop while no display is lit. */
	sd_event_source *unlit;
	/* Whether the screen is switched on, in which case a frame is on its way if it is off. */
	const bool *is_powered;
};

/* Its owner sets `display` and `is_powered` before the first is added. */
bool frame_replies_init(struct frame_replies *replies, sd_event *loop, struct error *error);
/* Answers every request. Takes a zeroed one too. */
void frame_replies_finish(struct frame_replies *replies);

/* Takes over the request, whose result is complete. */
void frame_replies_add(struct frame_replies *replies, struct request *request);
void frame_replies_drawn(struct frame_replies *replies);
void frame_replies_shown(struct frame_replies *replies);
/* Answers them all, when no frame can come. */
void frame_replies_release(struct frame_replies *replies);
