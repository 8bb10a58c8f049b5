/* The text form of a ramp, the same in a .ramp file and typed inline. See docs/ramps.md. */
#pragma once

#include "base/error.h"
#include "scene/ramp/ramp.h"

#define RAMP_TEXT_MAX_STOPS 1024

/* Tells a ramp typed inline from a name or a path. */
bool ramp_text_is_inline(const char *text);
/*
 * Fills the empty `ramp`, or leaves it empty and fails with ERROR_BAD_VALUE, naming the line if the
 * text has more than one.
 */
bool ramp_text_parse(const char *text, struct ramp *ramp, struct error *error);
