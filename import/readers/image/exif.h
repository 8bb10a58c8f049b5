/* The one fact of EXIF that matters here. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* From 1 to 8, or 0 if the block gives none. It may begin with JPEG's "Exif" label. */
int exif_orientation(const uint8_t *bytes, size_t size);
/* The same of a whole PNG file, whose eXIf chunk may follow the pixels. */
int exif_orientation_of_png(const uint8_t *bytes, size_t size);
