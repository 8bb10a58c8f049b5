#include "platform/display/kms/property.h"

#include <string.h>
#include <xf86drmMode.h>

uint32_t kms_property_find(int fd, uint32_t object, const char *name, uint64_t *value)
{
	drmModeObjectProperties *list = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	uint32_t id = 0;
	for (uint32_t i = 0; list && !id && i < list->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, list->props[i]);
		if (property && strcmp(property->name, name) == 0)
			id = list->props[i];
		if (id && value)
			*value = list->prop_values[i];
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(list);
	return id;
}
