/* Where a part's colour comes from: its own material, or what the setting `surface` names. */
#pragma once

#include "render/model/plan.h"

/* Fills in all of the part's plan that does not depend on the light or on the other parts. */
void part_surface_choose(struct part_plan *part, const struct planner *planner, bool is_bare);
/* Whether the model would be all one colour, so that only its shading shows its form. */
bool part_surface_is_bare(const struct planner *planner);
