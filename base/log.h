/* One line on standard error for each call, from any thread. Control characters are escaped. */
#pragma once

#include "base/macros.h"

void log_error(const char *format, ...) PRINTF_LIKE(1, 2);
void log_warning(const char *format, ...) PRINTF_LIKE(1, 2);
/* One warning for each line that ends with \n. Takes NULL too. */
void log_warnings(const char *lines);
void log_info(const char *format, ...) PRINTF_LIKE(1, 2);
/* Prints only when RAMPD_DEBUG is set. */
void log_debug(const char *format, ...) PRINTF_LIKE(1, 2);
