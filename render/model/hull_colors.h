/* The surface's colour at each vertex of the hull, for an outline that is a shade of it. */
#pragma once

#include "render/model/plan.h"

/* Returns a new buffer of four bytes for each, or zero. */
GLuint hull_colors_create(const struct model_plan *plan, const struct model *model,
			  struct error *error);
