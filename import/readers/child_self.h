/* The child's end of import/client/child.h. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

/*
 * First: limits its memory and priority and ties its life to the parent's. Returns
 * the descriptor for child_reply, which no library's printing can reach, or -1.
 */
int child_confine(void);
/* Last. `asset` is NULL after an error. Returns the exit status. */
int child_reply(int fd, const struct buffer *asset, const struct error *error);
