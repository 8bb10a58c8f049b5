/* Union-find, over any array whose items begin with the uint32_t index of their parent. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The item that stands for the set of item `at`. It halves the path on its way. */
static inline uint32_t disjoint_root(void *items, size_t item_size, uint32_t at)
{
	for (;;) {
		uint32_t *parent = (void *)((char *)items + at * item_size);
		if (*parent == at)
			return at;
		at = *parent = *(uint32_t *)(void *)((char *)items + *parent * item_size);
	}
}

#define DISJOINT_ROOT(items, at) disjoint_root(items, sizeof *(items), at)
