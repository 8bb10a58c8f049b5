/* A raw model's animation. Its skeleton and clips are already in their baked form. */
#pragma once

#include "scene/animation/animation.h"

struct raw_morph_delta {
	uint32_t morph;
	float position[3], normal[3];
};

/* How a vertex moves. */
struct raw_motion {
	/* As in struct skin_vertex. */
	int16_t weights[4];
	uint16_t joints[4];
	uint32_t first_delta, delta_count;
	/* A hash. Vertices on one point stay together if it is equal. Zero only for motion 0. */
	uint32_t path;
};

/* Zeroed, nothing moves. */
struct raw_rig {
	/* Each holds the struct animation_ of its name. The clips include the extra ones. */
	struct buffer nodes, joints, morphs, clips, channels;
	struct buffer times;   /* uint64_t */
	struct buffer values;  /* int32_t */
	struct buffer motions; /* struct raw_motion; the first stands still */
	struct buffer deltas;  /* struct raw_morph_delta */
};

void raw_rig_finish(struct raw_rig *rig);
/* Whether any of its buffers ran out of memory. */
bool raw_rig_failed(const struct raw_rig *rig);
/* Enough to pose a skeleton with. The rig must have clips. */
struct animation raw_rig_view(const struct raw_rig *rig);

static inline const struct raw_morph_delta *
raw_rig_delta(const struct raw_rig *rig, const struct raw_motion *motion, size_t index)
{
	return BUFFER_ITEMS(&rig->deltas, struct raw_morph_delta) + motion->first_delta + index;
}
