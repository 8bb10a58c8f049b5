#include "platform/display/kms/hotplug.h"

#include <string.h>

#include "base/log.h"

sd_device_monitor *kms_hotplug_watch(sd_event *loop, sd_device_monitor_handler_t handler,
				     void *data)
{
	sd_device_monitor *monitor = NULL;
	int result = sd_device_monitor_new(&monitor);
	if (result >= 0)
		result = sd_device_monitor_filter_add_match_subsystem_devtype(monitor, "drm", NULL);
	if (result >= 0)
		result = sd_device_monitor_attach_event(monitor, loop);
	if (result >= 0)
		result = sd_device_monitor_start(monitor, handler, data);
	if (result >= 0)
		return monitor;
	log_warning("cannot listen to udev (%s), so a change of screen may go unnoticed",
		    strerror(-result));
	return sd_device_monitor_unref(monitor);
}
