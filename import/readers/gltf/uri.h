#pragma once

#include "import/readers/gltf/gltf.h"

/* Fills the empty `contents` from a data URI or a companion file, and never from a network. */
bool gltf_read_uri(const struct gltf_input *input, const char *uri, struct buffer *contents,
		   struct error *error);
bool gltf_uri_is_data(const char *uri);
