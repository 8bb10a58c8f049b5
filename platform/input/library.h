/*
 * libinput, loaded on first use. It brings GLib and more with it, whose time and memory a kiosk
 * without input should not pay for.
 */
#pragma once

#include <libinput.h>
#include <libudev.h>

#include "base/error.h"

#define LIBINPUT_FUNCTIONS(X)                                                                      \
	X(device_config_tap_set_enabled)                                                           \
	X(device_get_user_data)                                                                    \
	X(device_set_user_data)                                                                    \
	X(dispatch)                                                                                \
	X(event_destroy)                                                                           \
	X(event_gesture_get_scale)                                                                 \
	X(event_get_device)                                                                        \
	X(event_get_gesture_event)                                                                 \
	X(event_get_keyboard_event)                                                                \
	X(event_get_pointer_event)                                                                 \
	X(event_get_touch_event)                                                                   \
	X(event_get_type)                                                                          \
	X(event_keyboard_get_key)                                                                  \
	X(event_keyboard_get_key_state)                                                            \
	X(event_pointer_get_absolute_x_transformed)                                                \
	X(event_pointer_get_absolute_y_transformed)                                                \
	X(event_pointer_get_button)                                                                \
	X(event_pointer_get_button_state)                                                          \
	X(event_pointer_get_dx)                                                                    \
	X(event_pointer_get_dy)                                                                    \
	X(event_pointer_get_scroll_value)                                                          \
	X(event_pointer_get_time_usec)                                                             \
	X(event_pointer_has_axis)                                                                  \
	X(event_touch_get_seat_slot)                                                               \
	X(event_touch_get_time_usec)                                                               \
	X(event_touch_get_x_transformed)                                                           \
	X(event_touch_get_y_transformed)                                                           \
	X(get_event)                                                                               \
	X(get_fd)                                                                                  \
	X(log_set_handler)                                                                         \
	X(udev_assign_seat)                                                                        \
	X(udev_create_context)                                                                     \
	X(unref)

struct input_library {
#define X(name) __typeof__(libinput_##name) *(name);
	LIBINPUT_FUNCTIONS(X)
#undef X
	__typeof__(udev_new) *udev_new;
	__typeof__(udev_unref) *udev_unref;
};

/* The library then stays for good, as GLib cannot be unloaded. */
bool input_library_load(struct input_library *library, struct error *error);
