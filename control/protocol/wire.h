/* The protocol's lines, for the daemon and for rampctl. */
#pragma once

#include <jansson.h>

#include "base/buffer.h"
#include "base/error.h"

/*
 * Appends a request's words to the array `words`; a blank line has none. Even on failure, `*id` is
 * a new reference to the request's id if one could be read.
 */
bool wire_parse_request(const char *line, size_t size, json_t *words, json_t **id,
			struct error *error);

/* A new {"code", "message"}. */
json_t *wire_error(const struct error *error);
/* New replies. `id` is borrowed and may be NULL. `result` is taken over. */
json_t *wire_success(json_t *id, json_t *result);
json_t *wire_failure(json_t *id, const struct error *error);

/* Appends compact JSON whose numbers read back exactly. */
bool wire_append_json(struct buffer *text, const json_t *value);
/* Likewise, with a \n. */
bool wire_append_line(struct buffer *text, const json_t *message);
