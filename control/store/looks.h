/* Looks as layers: the built-in ones, and users' files. */
#pragma once

#include <jansson.h>

#include "control/store/store.h"

/* Not a setting. With it a look's ramp counts as the user's choice, as it was when saved. */
#define LOOK_RAMP_CHOSEN "ramp.chosen"

/* The built-in's own spelling of `name`, or NULL if it is no built-in's. */
const char *looks_builtin_name(const char *name);
/* A look's values as a new layer, or NULL. Blocks, unless it is a built-in. */
json_t *looks_load(const char *library, const char *name, struct error *error);
/* Appends a look file that gives the picture that the store's settings give. */
bool looks_format(const struct store *store, struct buffer *text);
