#include "scene/ramp/tint.h"

#include <string.h>

#define ONE 65536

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
		texels[i][3] = color[3];
	}
	if (tint->source == TINT_MTOON_APART)
		write_shade_share(tint, texels);
}
