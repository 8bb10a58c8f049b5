/*
 * Somewhere to show frames, with a current GLES2 context: a KMS output, or a headless buffer.
 * The display owns the pacing. Its user asks for a frame and draws when called back; one frame
 * is in flight at a time, and nothing wakes the loop while none is wanted.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <systemd/sd-event.h>

#include "base/error.h"

struct display_frame {
	/* The GL framebuffer to draw into, with at least 16 bits of depth. Already bound. */
	uint32_t framebuffer;
	int width, height;
	/* What the display scales it up to. */
	int screen_width, screen_height;
	/* The share of the screen's sides to draw at. The framebuffer may be larger than that. */
	float scale;
	bool is_multisampled;
	/* When the frame is expected on the screen, on the monotonic clock. Never goes back. */
	uint64_t time_usec;
};

struct display_feedback {
	/* When the frame reached the screen. */
	uint64_t time_usec;
	/* Refreshes that passed after the one that it was drawn for. */
	unsigned missed;
};

/*
 * Called from the event loop, and never from within a display_ function unless that says so. Any
 * may be NULL, but `draw` only if the loop never runs.
 */
struct display_listener {
	void *data;
	/* A new context is current: make GL objects. After a failure `context_ending` is not
	 * called. */
	bool (*context_ready)(void *data, struct error *error);
	/* The context is current for the last time: delete GL objects. */
	void (*context_ending)(void *data);
	/* Draw the whole frame, and do not swap. May ask for the next frame. */
	void (*draw)(void *data, const struct display_frame *frame);
	/* The frame last drawn is on the screen. One that gets lost is drawn again instead. */
	void (*shown)(void *data, const struct display_feedback *feedback);
	/* The status has changed. */
	void (*changed)(void *data);
};

/* NULL or "auto" lets the display choose. */
struct display_choice {
	const char *card;      /* "/dev/dri/card1" or "card1" */
	const char *connector; /* "HDMI-A-1" */
	const char *mode;      /* "1920x1080" or "1920x1080@60" */
};

/* What the GPU can afford. Zero means no limit. */
struct display_fit {
	/* The longest side that it can address, and the most pixels that it can fill in time. */
	int max_side;
	uint32_t max_pixels;
	/* The share of the screen's sides to draw at. */
	float scale;
	/* Take that share of the size that has `max_pixels`, where the screen is larger. */
	bool scales_max_pixels;
	/* A wish, which only KMS can meet. */
	bool multisampled;
};

enum display_state {
	/* Frames are shown, or the first one is on its way. */
	DISPLAY_LIT,
	/* Nothing can be shown now; `problem` says why. The display lights by itself when it can.
	 */
	DISPLAY_WAITING,
	/* Switched off by display_set_power. The status describes the screen, and the context
	 * stays. */
	DISPLAY_OFF,
};

struct display_status {
	enum display_state state;
	/* "kms-atomic", "kms-legacy" or "headless". */
	const char *backend;
	char card[64], connector[32];
	int width, height;
	unsigned refresh_millihertz;
	/* Smaller while the plane scales. These change with no call to `changed`. */
	int buffer_width, buffer_height;
	/* The cause and the remedy while waiting; otherwise ERROR_NONE. */
	struct error problem;
};

struct display;

/*
 * Both call `context_ready` before they return if they can light a display, and then draw a first
 * frame unasked from the loop. A KMS display with no card, no screen or no mastership is still
 * created, and waits. It takes charge of a virtual terminal on standard input.
 */
struct display *display_create_kms(sd_event *loop, const struct display_choice *choice,
				   const struct display_listener *listener, struct error *error);
struct display *display_create_headless(sd_event *loop, int width, int height,
					const struct display_listener *listener,
					struct error *error);
/* Calls `context_ending`, and gives the console back. */
void display_destroy(struct display *display);

/* Asks for one `draw`, at the next refresh. Asking again before it comes costs nothing. */
void display_request_frame(struct display *display);
/*
 * The same, once the monotonic clock has reached that time. It replaces the last such request, and
 * UINT64_MAX makes none.
 */
void display_request_frame_at(struct display *display, uint64_t time_usec);
/*
 * Headless only: calls `draw`, waits for the GPU and calls `shown`, all before it returns. It meets
 * any request made so far, and leaves the framebuffer bound. Not to be called from a listener.
 */
void display_draw_now(struct display *display);
/* Checks only the form of a choice. */
bool display_choice_check(const struct display_choice *choice, struct error *error);
/*
 * Moves to another output or mode, from the loop. If the display is lit and the choice names what
 * does not exist, it fails with ERROR_BAD_VALUE, listing what does, and nothing changes.
 */
bool display_choose(struct display *display, const struct display_choice *choice,
		    struct error *error);
/*
 * Holds from the next frame, and asks for one if that would differ. New limits may change the mode,
 * from the loop; nothing else does. May be called from a listener.
 */
void display_set_fit(struct display *display, const struct display_fit *fit);
/*
 * Switches the screen off or on, from the loop, which calls `changed`. It starts on. Off holds
 * through replugs and new choices, and nothing is drawn; with no screen the state is still
 * DISPLAY_WAITING. On draws a frame unasked. May be called from a listener.
 */
void display_set_power(struct display *display, bool on);
/* The share of a screen's sides that the fit comes to. */
float display_fit_scale(const struct display_fit *fit, int width, int height);
/*
 * Whether something went wrong in showing a frame, and recovery has yet to succeed. Waiting for a
 * card, a screen or another program is no failure.
 */
bool display_is_failing(const struct display *display);
/* Valid until the display is destroyed. */
const struct display_status *display_status(const struct display *display);
