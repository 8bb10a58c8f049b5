/* The .shapes format of the built-in models, which assets/models/README.md describes. */
#pragma once

#include "import/bake/raw_model.h"

/*
 * Fills the empty `model` with one mesh for each material. Errors name the line. The caller
 * finishes `model`, even on failure.
 */
bool shape_file_parse(const char *text, struct raw_model *model, struct error *error);
