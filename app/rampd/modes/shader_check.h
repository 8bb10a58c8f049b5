#pragma once

#include "control/store/store.h"

/* rampd --shaders: draws with every shader variant, naming each on standard error first. */
bool shader_check(const struct store *store, struct error *error);
