/* The steps of caster_bake. Private to it. Those that can fail do so only for lack of memory. */
#pragma once

#include "scene/shadow/caster.h"

struct draft_point {
	/* What it is simplified by. */
	float position[3];
	struct caster_point baked;
};

/* A caster in the making. */
struct caster_draft {
	struct draft_point *points;
	uint32_t *indices;
	size_t point_count, index_count;
	int32_t floor;
	/* Set by caster_connect. */
	size_t closed_count;
	struct buffer edges;
};

/* Fills a zeroed draft with all that blocks light, welded wherever vertices never part. */
bool caster_gather(struct caster_draft *draft, const struct model *model);
/* Whether at least half of that triangle of the part is more solid than clear. */
bool caster_blocks_light(const struct model *model, const struct model_part *part,
			 const uint16_t indices[3]);
/* Drops triangles with a repeated point, and all but the first on the same three points. */
bool caster_drop_repeats(struct caster_draft *draft);
/* Drops connected pieces whose shadow is always within that of others. None of it may move. */
bool caster_prune(struct caster_draft *draft);
/* Finds the edges, and puts closed surfaces first. The draft must be within the caster's limit. */
bool caster_connect(struct caster_draft *draft);
