#pragma once

#include <stdint.h>

/* The ID of the object's property, or 0 if it has none of that name. `value` may be NULL. */
uint32_t kms_property_find(int fd, uint32_t object, const char *name, uint64_t *value);
