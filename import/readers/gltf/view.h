#pragma once

#include "import/readers/gltf/document.h"

/* A buffer view's bytes, loaded and decompressed on first use. No data on failure. */
struct gltf_bytes gltf_view(struct gltf *gltf, uint32_t index);
