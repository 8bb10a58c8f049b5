/*
 * Screenshots for clients. One picture is read back and encoded at a time, off the loop, and goes
 * to everyone who had asked before it was drawn, so a crowd costs no more than one client.
 */
#pragma once

#include "base/pool.h"
#include "control/protocol/session.h"
#include "platform/display/display.h"
#include "render/renderer.h"

struct screenshots {
	struct job job;
	struct display *display;
	struct pool *pool;
	/* Those that wait for a frame, and those whose frame is being encoded. */
	STAILQ_HEAD(request_queue, request) waiting, served;
	unsigned waiting_count;
	struct render_target target;
	/* While it is busy, the job has `pixels` and `encoded` to itself. */
	bool is_busy;
	uint8_t *pixels;
	size_t pixels_size;
	struct buffer encoded;
};

void screenshots_init(struct screenshots *shots, struct pool *pool, struct display *display);
/* Answers every request. Takes a zeroed one too. */
void screenshots_finish(struct screenshots *shots);

/* See command_host.screenshot. */
bool screenshots_request(struct screenshots *shots, struct request *request, struct error *error);
/* After each frame is drawn, and before it is swapped. */
void screenshots_frame_drawn(struct screenshots *shots, const struct render_target *target);
/* Refuses those that wait for a frame, when none can come. */
void screenshots_release(struct screenshots *shots);
