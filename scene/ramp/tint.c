#include "scene/ramp/tint.h"

#include <string.h>

#define ONE 65536
/* Of 255. A glint begins at this luma, and is this opaque. */
#define GLINT_LUMA 224
#define GLINT_ALPHA 208
/* Of 255. The share of a black shade that is inked, and how much of a shade stays under ink. */
#define MOST_INK 208
#define SHADE_UNDER_INK 96

struct tint tint_white(uint8_t source)
{
	return (struct tint){ .color = { 255, 255, 255, 255 }, .source = source };
}

/* saturate((n.l + shift + 1 - toony) / (2 - 2 toony)), in 16.16 fixed point. */
static uint32_t mtoon_light(const struct tint *tint, size_t texel)
{
	int64_t facing = (int64_t)(2 * texel + 1) * ONE / RAMP_WIDTH - ONE;
	int64_t softness = MAX((int64_t)ONE - tint->toony, 1);
	int64_t light = (facing + tint->shift + softness) * ONE / (2 * softness);
	return (uint32_t)CLAMP(light, 0, ONE);
}

static void write_mtoon(const struct tint *tint, uint8_t texels[RAMP_TEXELS][4])
{
	struct ramp_table table;
	for (size_t i = 0; i < RAMP_WIDTH; i++) {
		uint32_t light = mtoon_light(tint, i);
		for (int channel = 0; channel < 3; channel++)
			table.texels[i][channel] =
				(uint16_t)((tint->color[channel] * light +
					    tint->shade[channel] * (ONE - light)) >>
					   8);
	}
	ramp_table_to_texels(&table, COLOR_WHITE, texels);
}

static void write_shade_share(const struct tint *tint, uint8_t texels[RAMP_TEXELS][4])
{
	struct tint inverse = { .shade = { 255 }, .shift = tint->shift, .toony = tint->toony };
	uint8_t shares[RAMP_TEXELS][4];
	write_mtoon(&inverse, shares);
	for (size_t i = 0; i < RAMP_TEXELS; i++)
		texels[i][3] = shares[i][0];
}

static uint8_t mix_bytes(int from, int to, int share)
{
	return (uint8_t)((from * (255 - share) + to * share + 127) / 255);
}

static void apply_finish(const struct tint *tint, const struct ramp_table *table,
			 uint8_t texels[RAMP_TEXELS][4])
{
	uint8_t own[RAMP_TEXELS][4], lit[4];
	ramp_table_to_texels(table, COLOR_WHITE, own);
	size_t brightest = 0;
	for (size_t i = 0; i < RAMP_WIDTH; i++)
		brightest = color_luma(own[i]) > color_luma(own[brightest]) ? i : brightest;
	memcpy(lit, texels[brightest], sizeof lit);
	int most = MAX(color_luma(own[brightest]), 1);
	for (size_t i = 0; i < RAMP_TEXELS; i++) {
		uint8_t *texel = texels[i];
		int luma = color_luma(own[i]);
		int glint = MAX(luma - GLINT_LUMA, 0) * 255 / (255 - GLINT_LUMA);
		if (tint->finish == FINISH_GLASS) {
			for (int channel = 0; channel < 3; channel++)
				texel[channel] = mix_bytes(texel[channel], own[i][channel], glint);
			texel[3] = mix_bytes(texel[3], MAX(texel[3], GLINT_ALPHA), glint);
		} else {
			for (int channel = 0; channel < 3; channel++)
				texel[channel] =
					mix_bytes(lit[channel], texel[channel], SHADE_UNDER_INK);
			texel[3] = (uint8_t)(MOST_INK * MAX(most - luma, 0) / most);
		}
	}
}

void tint_to_texels(const struct tint *tint, const struct ramp_table *table,
		    uint8_t texels[RAMP_TEXELS][4])
{
	const uint8_t *color = tint->color;
	if (tint->source < TINT_UNLIT)
		ramp_table_to_texels(table, (struct color){ color[0], color[1], color[2] }, texels);
	else if (tint->source != TINT_UNLIT)
		write_mtoon(tint, texels);
	for (size_t i = 0; i < RAMP_TEXELS; i++) {
		if (tint->source == TINT_UNLIT)
			memcpy(texels[i], color, 3);
		for (int channel = 0; channel < 3; channel++)
			texels[i][channel] =
				(uint8_t)MIN(texels[i][channel] + tint->emission[channel], 255);
		texels[i][3] = tint->finish == FINISH_HATCH ? 0 : color[3];
	}
	if (tint->source == TINT_MTOON_APART)
		write_shade_share(tint, texels);
	else if (tint->finish != FINISH_NONE && tint->source < TINT_UNLIT)
		apply_finish(tint, table, texels);
}
