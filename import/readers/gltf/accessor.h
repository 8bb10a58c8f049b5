/* Typed arrays. Once one is opened, all `count` of its elements are known to be in bounds. */
#pragma once

#include "import/readers/gltf/document.h"

#define ACCESSOR_MAX_WIDTH 16

enum component_type {
	COMPONENT_INT8 = 5120,
	COMPONENT_UINT8,
	COMPONENT_INT16,
	COMPONENT_UINT16,
	COMPONENT_UINT32 = 5125,
	COMPONENT_FLOAT,
};

/* Zeroed, it is absent. */
struct accessor {
	const uint8_t *data;
	size_t stride;
	uint32_t count;
	/* Components in an element. */
	uint32_t width;
	enum component_type type;
	bool normalized;
};

/* Absent for RAW_NONE and on failure. A width out of the range is damage. */
struct accessor accessor_open(struct gltf *gltf, uint32_t index, uint32_t least_width,
			      uint32_t most_width);
/*
 * Writes an element's `width` components, and nothing if the accessor is absent. False if one is
 * not finite, which is then written as zero.
 */
bool accessor_read(const struct accessor *accessor, uint32_t element, float *out);
bool accessor_holds_indices(const struct accessor *accessor);
/* Only for one that does. */
uint32_t accessor_index(const struct accessor *accessor, uint32_t element);
/* What a normalized component is divided by. */
float accessor_unit(const struct accessor *accessor);
