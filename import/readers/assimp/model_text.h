/*
 * What happens to a file before Assimp sees it. Text is put in the one plain form that Assimp is
 * sure to read, and a file that is empty, cut short or too large is refused without parsing it.
 */
#pragma once

#include <stdint.h>

#include "base/buffer.h"
#include "import/client/file_kind.h"

/* Errors do not name the file. */
bool model_file_prepare(enum model_format format, struct buffer *contents, struct error *error);
bool material_file_prepare(struct buffer *contents, struct error *error);
bool model_check_triangle_count(uint64_t count, struct error *error);
