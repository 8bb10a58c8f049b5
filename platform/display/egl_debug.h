/* The GL driver's own messages, such as errors, performance warnings and shader statistics. */
#pragma once

#include <stdbool.h>

/* True when RAMPD_GL_DEBUG is set. */
bool egl_debug_wanted(void);
/* Logs the current context's messages as "gl: ...". */
void egl_debug_start(void);
