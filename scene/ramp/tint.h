/* A ramp with a material folded into it, so that no shader does that arithmetic. */
#pragma once

#include "scene/asset/model.h"
#include "scene/ramp/ramp.h"

enum tint_source {
	/* Below this, a source is an enum ramp_role. */
	TINT_UNLIT = 0xf0,
	/* From the shade colour to the lit one. */
	TINT_MTOON,
	/* The lit side alone, with the shaded side's share in alpha, for when it has its own
	 * texture. */
	TINT_MTOON_APART,
};

enum tint_finish {
	FINISH_NONE,
	/* Where the ramp is near white, it keeps its own colour and turns nearly opaque. */
	FINISH_GLASS,
	/* The shade is made lighter, and its depth goes into alpha, as the share to be inked. */
	FINISH_HATCH,
};

/* Compared as bytes. */
struct tint {
	uint8_t color[4];
	/* Added afterwards. */
	uint8_t emission[3];
	uint8_t source;
	uint8_t shade[3];
	uint8_t finish; /* enum tint_finish */
	/* As in struct mtoon. */
	int32_t shift, toony;
};

struct tint tint_white(uint8_t source);
/*
 * Writes RGBA, followed by each box-filtered mip level. The texture unit then picks the level where
 * a texel is about a pixel, which antialiases band edges at no shader cost. `table` is that of the
 * source, if it is a ramp.
 */
void tint_to_texels(const struct tint *tint, const struct ramp_table *table,
		    uint8_t texels[RAMP_TEXELS][4]);
