#include "platform/input/reader.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>

#include "base/clock.h"

#define REPEAT_DELAY_USEC (250 * USEC_PER_MSEC)
#define REPEAT_USEC (100 * USEC_PER_MSEC)
/* So that a jammed key does not count as a visitor for ever. */
#define MOST_REPEATS 150
/* libinput gives a wheel's turn in degrees, and scales other scrolling to match. */
#define SCROLL_PER_NOTCH 15
/* Fingers have the slots from 0 up. */
#define POINTER_SLOT (-1)

struct input_device {
	unsigned id;
	bool is_pressed, is_on_panel;
	float x, y, pinch_scale;
	struct input_device *next;
};

/* An event being read. The report is already filled in with the kind in `readings`. */
struct reading {
	struct input_reader *reader;
	const struct input_library *library;
	struct libinput_event *event;
	struct input_device *device;
	struct input_report *report;
};

static void add_device(struct input_reader *reader, struct libinput_device *handle)
{
	struct input_device *device = malloc(sizeof *device);
	if (!device)
		return;
	*device = (struct input_device){ .id = ++reader->last_id,
					 .pinch_scale = 1,
					 .next = reader->devices };
	reader->devices = device;
	reader->device_count++;
	reader->library->device_set_user_data(handle, device);
	reader->library->device_config_tap_set_enabled(handle, LIBINPUT_CONFIG_TAP_ENABLED);
}

static bool read_removal(const struct reading *reading)
{
	struct input_reader *reader = reading->reader;
	struct input_device **link = &reader->devices;
	while (*link != reading->device)
		link = &(*link)->next;
	*link = reading->device->next;
	reader->device_count--;
	if (reader->repeat.device == reading->device->id)
		reader->repeats_left = 0;
	reading->library->device_set_user_data(reading->library->event_get_device(reading->event),
					       NULL);
	free(reading->device);
	return true;
}

static bool read_touch(const struct reading *reading)
{
	const struct input_library *library = reading->library;
	struct libinput_event_touch *touch = library->event_get_touch_event(reading->event);
	struct input_report *report = reading->report;
	report->time_usec = library->event_touch_get_time_usec(touch);
	report->slot = library->event_touch_get_seat_slot(touch);
	report->is_on_panel = true;
	if (report->kind == INPUT_DOWN || report->kind == INPUT_MOVE) {
		report->x = (float)library->event_touch_get_x_transformed(touch, 1);
		report->y = (float)library->event_touch_get_y_transformed(touch, 1);
	}
	return true;
}

static struct libinput_event_pointer *pointer_of(const struct reading *reading)
{
	return reading->library->event_get_pointer_event(reading->event);
}

static void report_pointer(const struct reading *reading)
{
	struct input_report *report = reading->report;
	report->time_usec = reading->library->event_pointer_get_time_usec(pointer_of(reading));
	report->slot = POINTER_SLOT;
	report->x = reading->device->x;
	report->y = reading->device->y;
	report->is_on_panel = reading->device->is_on_panel;
}

static bool read_motion(const struct reading *reading)
{
	struct input_device *device = reading->device;
	device->is_on_panel = false;
	device->x += (float)reading->library->event_pointer_get_dx(pointer_of(reading));
	device->y += (float)reading->library->event_pointer_get_dy(pointer_of(reading));
	report_pointer(reading);
	return device->is_pressed;
}

/* Many resistive touch screens pose as such a mouse. */
static bool read_position(const struct reading *reading)
{
	const struct input_library *library = reading->library;
	struct libinput_event_pointer *pointer = pointer_of(reading);
	struct input_device *device = reading->device;
	device->is_on_panel = true;
	device->x = (float)library->event_pointer_get_absolute_x_transformed(pointer, 1);
	device->y = (float)library->event_pointer_get_absolute_y_transformed(pointer, 1);
	report_pointer(reading);
	return device->is_pressed;
}

static bool read_button(const struct reading *reading)
{
	struct input_device *device = reading->device;
	if (reading->library->event_pointer_get_button(pointer_of(reading)) != BTN_LEFT)
		return false;
	device->is_pressed = reading->library->event_pointer_get_button_state(
				     pointer_of(reading)) == LIBINPUT_BUTTON_STATE_PRESSED;
	if (!device->is_on_panel)
		device->x = device->y = 0;
	if (!device->is_pressed)
		reading->report->kind = INPUT_UP;
	report_pointer(reading);
	return true;
}

static bool read_scroll(const struct reading *reading)
{
	enum libinput_pointer_axis axis = LIBINPUT_POINTER_AXIS_SCROLL_VERTICAL;
	if (!reading->library->event_pointer_has_axis(pointer_of(reading), axis))
		return false;
	double down = reading->library->event_pointer_get_scroll_value(pointer_of(reading), axis);
	reading->report->x = (float)-down / SCROLL_PER_NOTCH;
	return true;
}

static bool read_pinch_start(const struct reading *reading)
{
	reading->device->pinch_scale = 1;
	return false;
}

static bool read_pinch(const struct reading *reading)
{
	const struct input_library *library = reading->library;
	float scale = (float)library->event_gesture_get_scale(
		library->event_get_gesture_event(reading->event));
	if (scale <= 0)
		return false;
	reading->report->x = scale / reading->device->pinch_scale;
	reading->device->pinch_scale = scale;
	return true;
}

static bool read_key(const struct reading *reading)
{
	const struct input_library *library = reading->library;
	struct input_reader *reader = reading->reader;
	struct libinput_event_keyboard *key = library->event_get_keyboard_event(reading->event);
	reading->report->key = library->event_keyboard_get_key(key);
	if (library->event_keyboard_get_key_state(key) != LIBINPUT_KEY_STATE_PRESSED) {
		if (reading->report->key == reader->repeat.key)
			reader->repeats_left = 0;
		return false;
	}
	reader->repeat = *reading->report;
	reader->repeat.kind = INPUT_KEY_REPEAT;
	reader->repeat.time_usec += REPEAT_DELAY_USEC;
	reader->repeats_left = MOST_REPEATS;
	return true;
}

static const struct {
	enum libinput_event_type type;
	enum input_kind kind;
	bool (*read)(const struct reading *reading);
} readings[] = {
	{ LIBINPUT_EVENT_DEVICE_REMOVED, INPUT_CANCEL, read_removal },
	{ LIBINPUT_EVENT_TOUCH_DOWN, INPUT_DOWN, read_touch },
	{ LIBINPUT_EVENT_TOUCH_MOTION, INPUT_MOVE, read_touch },
	{ LIBINPUT_EVENT_TOUCH_UP, INPUT_UP, read_touch },
	{ LIBINPUT_EVENT_TOUCH_CANCEL, INPUT_CANCEL, read_touch },
	{ LIBINPUT_EVENT_POINTER_MOTION, INPUT_MOVE, read_motion },
	{ LIBINPUT_EVENT_POINTER_MOTION_ABSOLUTE, INPUT_MOVE, read_position },
	{ LIBINPUT_EVENT_POINTER_BUTTON, INPUT_DOWN, read_button },
	{ LIBINPUT_EVENT_POINTER_SCROLL_WHEEL, INPUT_WHEEL, read_scroll },
	{ LIBINPUT_EVENT_POINTER_SCROLL_FINGER, INPUT_WHEEL, read_scroll },
	{ LIBINPUT_EVENT_POINTER_SCROLL_CONTINUOUS, INPUT_WHEEL, read_scroll },
	{ LIBINPUT_EVENT_GESTURE_PINCH_BEGIN, INPUT_PINCH, read_pinch_start },
	{ LIBINPUT_EVENT_GESTURE_PINCH_UPDATE, INPUT_PINCH, read_pinch },
	{ LIBINPUT_EVENT_KEYBOARD_KEY, INPUT_KEY, read_key },
};

bool input_reader_read(struct input_reader *reader, struct libinput_event *event,
		       struct input_report *report)
{
	const struct input_library *library = reader->library;
	enum libinput_event_type type = library->event_get_type(event);
	struct libinput_device *handle = library->event_get_device(event);
	if (type == LIBINPUT_EVENT_DEVICE_ADDED)
		add_device(reader, handle);
	struct input_device *device = library->device_get_user_data(handle);
	for (size_t i = 0; device && i < LENGTH(readings); i++) {
		if (readings[i].type != type)
			continue;
		*report = (struct input_report){ .kind = readings[i].kind,
						 .time_usec = clock_now_usec(),
						 .device = device->id };
		return readings[i].read(
			&(struct reading){ reader, library, event, device, report });
	}
	return false;
}

int input_reader_timeout(const struct input_reader *reader)
{
	uint64_t now = clock_now_usec(), wait = MAX(reader->repeat.time_usec, now) - now;
	return reader->repeats_left ? (int)howmany(wait, USEC_PER_MSEC) : -1;
}

bool input_reader_repeat(struct input_reader *reader, struct input_report *report)
{
	if (input_reader_timeout(reader) != 0)
		return false;
	*report = reader->repeat;
	reader->repeat.time_usec = clock_now_usec() + REPEAT_USEC;
	reader->repeats_left--;
	return true;
}

void input_reader_finish(struct input_reader *reader)
{
	while (reader->devices) {
		struct input_device *device = reader->devices;
		reader->devices = device->next;
		free(device);
	}
}
