/*
 * Draws with every variant in the list. vc4 and lima compile for the hardware only at a draw, and
 * drop the draw in silence if that fails, so a successful link proves nothing.
 */
#pragma once

#include "render/gl/target.h"

/* Needs a context with no renderer in it. Calls `announce` with each name before its draw. */
bool variant_trial_run(gl_loader load, const struct settings *settings,
		       const struct render_target *target, void (*announce)(const char *name),
		       struct error *error);
