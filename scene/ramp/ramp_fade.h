/* The ramp on show, and the cross-fade to it. Mixing on the CPU keeps the fade out of the shaders.
 */
#pragma once

#include "scene/ramp/ramp.h"

/* Zeroed, it is ready for its first ramp, which it takes at once. */
struct ramp_fade {
	struct ramp_table from, to, shown;
	/* Changes whenever `shown` does. Zero before the first ramp. */
	uint64_t version;
	/* The duration is zero once the fade is over. */
	uint64_t start_usec, duration_usec;
};

/* Fades from what is shown now, so a switch in mid-fade does not jump. */
void ramp_fade_start(struct ramp_fade *fade, const struct ramp *ramp, enum ramp_mapping mapping,
		     uint64_t now_usec, uint64_t duration_usec);
void ramp_fade_advance(struct ramp_fade *fade, uint64_t now_usec);
