/*
 * Touch screens, mice and keyboards, through libinput, with hotplug. Every device is grabbed, so
 * nothing that is typed reaches a console. A thread of its own loads libinput and opens devices,
 * as both can take longer than a frame.
 */
#pragma once

#include <stdint.h>
#include <systemd/sd-event.h>

#include "base/error.h"

enum input_kind {
	/* A finger, or a mouse while its left button is down. */
	INPUT_DOWN,
	INPUT_MOVE,
	INPUT_UP,
	/* The device has gone, or has taken back its touches. */
	INPUT_CANCEL,
	/* `x` is notches of a wheel, away from the user, or their like from a touchpad. */
	INPUT_WHEEL,
	/* A touchpad's fingers are `x` times as far apart as they last were. */
	INPUT_PINCH,
	INPUT_KEY,
	INPUT_KEY_REPEAT,
};

struct input_report {
	enum input_kind kind;
	/* On the monotonic clock. */
	uint64_t time_usec;
	unsigned device;
	int slot;
	/*
	 * To the right and down. On the panel, they are shares of its own width and height.
	 * Otherwise they are a mouse's travel since its button went down, in pixels.
	 */
	float x, y;
	bool is_on_panel;
	/* From <linux/input-event-codes.h>. */
	unsigned key;
};

struct input_status {
	unsigned devices;
	/* Why there is no input, or why a device is missing; otherwise ERROR_NONE. */
	struct error problem;
};

struct input;

/* `handle` is called from the loop, and must not destroy the input. */
struct input *input_create(sd_event *loop,
			   void (*handle)(void *data, const struct input_report *report),
			   void *data, struct error *error);
/* Waits until every device is closed. */
void input_destroy(struct input *input);
void input_status(struct input *input, struct input_status *status);
