#include "stage/frames/frame_replies.h"

void frame_replies_add(struct frame_replies *replies, struct request *request)
{
	STAILQ_INSERT_TAIL(&replies->undrawn, request, link);
	display_request_frame(replies->display);
	if (display_status(replies->display)->state != DISPLAY_LIT)
		sd_event_source_set_enabled(replies->unlit, SD_EVENT_ONESHOT);
}

void frame_replies_drawn(struct frame_replies *replies)
{
	STAILQ_CONCAT(&replies->unshown, &replies->undrawn);
}

void frame_replies_shown(struct frame_replies *replies)
{
	for (struct request *request; (request = STAILQ_FIRST(&replies->unshown));) {
		STAILQ_REMOVE_HEAD(&replies->unshown, link);
		request_reply(request, NULL);
	}
}

void frame_replies_release(struct frame_replies *replies)
{
	frame_replies_drawn(replies);
	frame_replies_shown(replies);
}

static int on_unlit(sd_event_source *source UNUSED, void *data)
{
	struct frame_replies *replies = data;
	enum display_state state = display_status(replies->display)->state;
	if (state == DISPLAY_WAITING || (state == DISPLAY_OFF && !*replies->is_powered))
		frame_replies_release(replies);
	return 0;
}

bool frame_replies_init(struct frame_replies *replies, sd_event *loop, struct error *error)
{
	STAILQ_INIT(&replies->undrawn);
	STAILQ_INIT(&replies->unshown);
	int result = sd_event_add_defer(loop, &replies->unlit, on_unlit, replies);
	sd_event_source_set_enabled(replies->unlit, SD_EVENT_OFF);
	return result >= 0 || error_set_errno(error, -result, "cannot make a timer");
}

void frame_replies_finish(struct frame_replies *replies)
{
	frame_replies_release(replies);
	replies->unlit = sd_event_source_disable_unref(replies->unlit);
}
