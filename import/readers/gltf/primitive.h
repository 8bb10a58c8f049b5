#pragma once

#include "import/readers/gltf/document.h"

/*
 * Fills the zeroed `primitive`, which has no indices if there is nothing to draw. It gets
 * `target_count` morph targets, of which those that the file lacks move nothing.
 */
bool gltf_read_primitive(struct gltf *gltf, const json_t *json, uint32_t target_count,
			 struct raw_primitive *primitive);
