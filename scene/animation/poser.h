/* Moves a model's animated vertices on the CPU, as no vertex shader on vc4 or lima can afford to.
 */
#pragma once

#include "scene/scene.h"

struct poser;

/* Borrows the model, whose posed_count is not zero. It makes every allocation that posing needs. */
struct poser *poser_create(const struct model *model, struct error *error);
void poser_destroy(struct poser *poser);

/* Poses the model as the scene has it now. NULL if the vertices would be the same as the last. */
const struct posed_vertex *poser_update(struct poser *poser, const struct scene *scene);
/* The same for any mix of the model's clips. Never NULL, and valid until the next pose. */
const struct posed_vertex *poser_pose(struct poser *poser, const struct clip_mix *mix);
