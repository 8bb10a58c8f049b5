/* Results and events, for people. Members that a later daemon adds are printed or passed over. */
#pragma once

#include <jansson.h>

/* `words` are those of the request, which succeeded. */
void print_result(const json_t *words, json_t *result);
void print_event(json_t *event);
