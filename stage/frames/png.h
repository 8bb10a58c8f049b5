/* Writes PNG on zlib alone: libpng would bring a decoder into the daemon. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

/* Appends an RGB file made from RGBA rows that run from the bottom up. False if memory ran out. */
bool png_encode(const uint8_t *rgba, int width, int height, struct buffer *png);
