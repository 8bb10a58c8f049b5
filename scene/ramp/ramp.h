/*
 * A ramp is a colour for each u from 0 to 1: straight lines between stops, where two stops at one
 * position make a hard edge. All of its arithmetic is in integers, so every CPU bakes the same
 * bytes.
 */
#pragma once

#include "base/buffer.h"
#include "scene/color.h"
#include "scene/settings_table.h"

/* u = 1. */
#define RAMP_END (UINT32_C(1) << 24)
/* A channel of a stop at its brightest. */
#define RAMP_FULL (255 * 256)
#define RAMP_WIDTH 1024
/* Of all mip levels together. */
#define RAMP_TEXELS (2 * RAMP_WIDTH - 1)

enum ramp_blend {
	RAMP_CONSTANT,
	RAMP_LINEAR,
	RAMP_EASED,
};

struct ramp_stop {
	uint32_t position;
	uint16_t color[3]; /* 8.8 fixed point, at most 255.0 */
	uint16_t padding;
};

/* Zeroed, it is empty and ready. The first and last colours extend to the ends. */
struct ramp {
	struct buffer stops; /* struct ramp_stop, in order of position */
	/* What its author drew it for. Advice only: the setting decides. */
	enum ramp_mapping mapping;
};

/*
 * A ramp as the GPU reads it: the mean colour, in 8.8 fixed point, of each equal span of n.l from
 * -1 to 1. The mapping is baked in. Leaving `clamp` to the sampler would spread the first few
 * texels over the whole dark side wherever a coarse mip level is read.
 */
struct ramp_table {
	uint16_t texels[RAMP_WIDTH][3];
};

/* Appends the span from `start` to `end`, which must not begin before the last one ended. */
void ramp_add_span(struct ramp *ramp, uint32_t start, uint32_t end, struct color from,
		   struct color to, enum ramp_blend blend);
void ramp_finish(struct ramp *ramp);
/* True if it is all flat bands. */
bool ramp_is_stepped(const struct ramp *ramp);
struct color ramp_color_at(const struct ramp *ramp, uint32_t position);

/* The ramp must have a stop. */
void ramp_bake(const struct ramp *ramp, enum ramp_mapping mapping, struct ramp_table *table);
/* `weight` runs from 0, all `from`, to 65536, all `to`. */
void ramp_table_mix(const struct ramp_table *from, const struct ramp_table *to, uint32_t weight,
		    struct ramp_table *mixed);
/* Writes tint x table as RGBA, followed by each box-filtered mip level. */
void ramp_table_to_texels(const struct ramp_table *table, struct color tint,
			  uint8_t texels[RAMP_TEXELS][4]);
