#pragma once

#include <systemd/sd-device.h>

/* Calls `handler` when udev reports on any DRM device. NULL, with a warning, if it cannot. */
sd_device_monitor *kms_hotplug_watch(sd_event *loop, sd_device_monitor_handler_t handler,
				     void *data);
