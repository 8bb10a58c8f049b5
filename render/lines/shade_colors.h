/* The surface's colour at each vertex, for an outline that is a shade of it. */
#pragma once

#include "render/model/plan.h"

/* Four bytes for each of the model's vertices, for the caller to free. NULL if memory ran out. */
void *shade_colors_create(const struct model_plan *plan, const struct model *model, float shade);
