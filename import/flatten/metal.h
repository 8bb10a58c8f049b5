#pragma once

#include "import/bake/raw_model.h"

/* Parts the meshes by the model's metal maps. False if memory ran out. */
bool metal_split(struct raw_model *model);
