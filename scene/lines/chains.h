/* Links strokes end to end, so that a line is drawn through its joins with no gap or overlap. */
#pragma once

#include "scene/lines/strokes.h"

/* End 2 i of a set of strokes is where stroke i starts, and 2 i + 1 where it stops. */
#define NO_END UINT32_MAX

struct chain_member {
	uint32_t stroke, points[2];
};

struct chains {
	/* The strokes that were linked last, with the points at which they start and stop. */
	struct chain_member *members;
	/* For each end, the one that it joins, or NO_END. */
	uint32_t *mates;
	/* For each point, the last end that waits there, plus one. Zero between calls. */
	uint32_t *waiting;
	/* For each stroke: the caller's own mark, which linking clears. */
	bool *is_taken;
};

/* False if memory ran out; finish it either way. */
bool chains_init(struct chains *chains, const struct strokes *strokes);
void chains_finish(struct chains *chains);
/* Links the strokes of one kind, and returns how many they are. */
size_t chains_link(struct chains *chains, const struct strokes *strokes, enum stroke_kind kind);
/* The end by which the chain of a stroke is entered. In a loop, that is the stroke's start. */
uint32_t chains_find_first(const struct chains *chains, uint32_t stroke);

/* Which end of its edge this end of a stroke is. */
static inline unsigned chains_edge_end(const struct strokes *strokes, uint32_t end)
{
	return (end & 1) ^ strokes->items[end / 2].start;
}
