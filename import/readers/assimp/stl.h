/* The layout of a binary STL file, and its two rival ways of giving a facet a colour. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

#define STL_HEADER_SIZE 84
#define STL_FACET_SIZE 50

/* The size that the header states. `file` holds at least a header. */
uint64_t stl_stated_size(const struct buffer *file);
/*
 * Sets `rgb` if the file is binary and gives this facet a colour. Assimp 5.2 reads some of the
 * bits wrongly, so its colours are not used.
 */
bool stl_facet_color(const struct buffer *file, size_t facet, uint8_t rgb[3]);
