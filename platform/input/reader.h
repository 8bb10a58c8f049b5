/* Turns libinput's events into reports. */
#pragma once

#include "platform/input/input.h"
#include "platform/input/library.h"

struct input_device;

/* Zeroed but for the library, it is ready. */
struct input_reader {
	const struct input_library *library;
	struct input_device *devices;
	unsigned device_count, last_id;
	/* The key that is held down, due again at its time if any repeats are left. */
	struct input_report repeat;
	unsigned repeats_left;
};

void input_reader_finish(struct input_reader *reader);
/* False if the event comes to no report. */
bool input_reader_read(struct input_reader *reader, struct libinput_event *event,
		       struct input_report *report);
/* Milliseconds until a held key repeats, or -1, as poll takes them. */
int input_reader_timeout(const struct input_reader *reader);
/* False if no repeat is due. */
bool input_reader_repeat(struct input_reader *reader, struct input_report *report);
