/* Writes every built-in ramp and some seeded random ones to stdout, as the GPU would get them. */
#include <stdio.h>

#include "assets/builtin.h"
#include "scene/ramp/ramp_text.h"
#include "tests/support/unit.h"

#define RANDOM_RAMPS 200

static uint64_t seed = 1;

static struct color random_color(void)
{
	uint32_t bits = random_next(&seed);
	return (struct color){ (uint8_t)bits, (uint8_t)(bits >> 8), (uint8_t)(bits >> 16) };
}

/* In each mapping: the table, then its texels when tinted and part way through a fade. */
static void write_baked(struct ramp *ramp)
{
	static const enum ramp_mapping mappings[] = { RAMP_MAPPING_WRAP, RAMP_MAPPING_CLAMP };
	static struct ramp_table table, previous, mixed;
	static uint8_t texels[RAMP_TEXELS][4];
	for (size_t i = 0; i < LENGTH(mappings); i++) {
		ramp_bake(ramp, mappings[i], &table);
		ramp_table_mix(&previous, &table, random_below(&seed, 65537), &mixed);
		ramp_table_to_texels(&mixed, random_color(), texels);
		fwrite(&table, sizeof table, 1, stdout);
		fwrite(texels, sizeof texels, 1, stdout);
		previous = table;
	}
	ramp_finish(ramp);
}

static void add_random_spans(struct ramp *ramp)
{
	uint32_t longest = RAMP_END >> random_below(&seed, 8);
	for (uint32_t start = 0, end; start < RAMP_END; start = end) {
		end = start + 1 + random_below(&seed, longest);
		end = MIN(end, RAMP_END);
		struct color from = random_color(), to = random_color();
		ramp_add_span(ramp, start, end, from, to,
			      (enum ramp_blend)random_below(&seed, RAMP_EASED + 1));
	}
}

int main(void)
{
	for (size_t i = 0; i < builtin_ramps.count + RANDOM_RAMPS; i++) {
		struct ramp ramp = { 0 };
		if (i >= builtin_ramps.count)
			add_random_spans(&ramp);
		else if (!ramp_text_parse(builtin_ramps.files[i].data, &ramp, NULL))
			return 1;
		write_baked(&ramp);
	}
	return fflush(stdout) != 0;
}
