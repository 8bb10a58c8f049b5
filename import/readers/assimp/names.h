/* Assimp refers to nodes and materials by name, and a file may have many thousands. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

/* Zeroed, it is empty. Finish its buffer. */
struct names {
	struct buffer entries;
};

/* Borrows `name`. */
void names_add(struct names *names, const char *name, uint32_t index);
/* After the last add. False if memory ran out in one. */
bool names_sort(struct names *names);
/* The lowest index with that name, or UINT32_MAX. */
uint32_t names_find(const struct names *names, const char *name);
