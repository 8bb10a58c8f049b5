/* udev's monitor. */
#include <systemd/sd-device.h>

#include "tests/fake-drm/model.h"

static struct sd_device_monitor {
	sd_device_monitor_handler_t handler;
	void *data;
	sd_event *loop;
	sd_event_source *source;
} monitor;

static int on_udev_event(UNUSED sd_event_source *source, UNUSED void *data)
{
	return monitor.handler(&monitor, NULL, monitor.data);
}

void fake_udev_reset(void)
{
	monitor = (struct sd_device_monitor){ 0 };
}

void fake_send_udev_event(void)
{
	if (monitor.source)
		sd_event_source_set_enabled(monitor.source, SD_EVENT_ONESHOT);
}

int sd_device_monitor_new(sd_device_monitor **created)
{
	*created = &monitor;
	fake_counts.monitors++;
	return 0;
}

int sd_device_monitor_filter_add_match_subsystem_devtype(UNUSED sd_device_monitor *self,
							 const char *subsystem,
							 UNUSED const char *type)
{
	return strcmp(subsystem, "drm") == 0 ? 0
					     : fake_reject(EINVAL, "the fake has only DRM devices");
}

int sd_device_monitor_attach_event(sd_device_monitor *self, sd_event *event)
{
	self->loop = event;
	return fake_loop_attach(event);
}

int sd_device_monitor_start(sd_device_monitor *self, sd_device_monitor_handler_t handler,
			    void *data)
{
	self->handler = handler;
	self->data = data;
	int result = sd_event_add_defer(self->loop, &self->source, on_udev_event, NULL);
	return result < 0 ? result : sd_event_source_set_enabled(self->source, SD_EVENT_OFF);
}

sd_device_monitor *sd_device_monitor_unref(sd_device_monitor *self)
{
	if (self) {
		self->source = sd_event_source_disable_unref(self->source);
		fake_loop_detach();
		fake_counts.monitors--;
	}
	return NULL;
}
