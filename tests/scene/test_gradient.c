#include "scene/ramp/gradient.h"
#include "tests/support/unit.h"

static struct ramp_table table;
static uint8_t texels[2 * RAMP_WIDTH + 1][GRADIENT_WIDTH][4];

static void fill_table(uint16_t level)
{
	for (size_t i = 0; i < RAMP_WIDTH; i++)
		for (int channel = 0; channel < 3; channel++)
			table.texels[i][channel] = level;
}

static void a_tile_averages_to_the_fraction_within_one_level(void **state UNUSED)
{
	uint64_t seed = 1;
	for (int i = 0; i < 300; i++) {
		uint16_t level = (uint16_t)random_below(&seed, RAMP_FULL + 1);
		uint8_t green = (uint8_t)random_next(&seed);
		fill_table(level);
		gradient_fill(&table, (struct color){ 0, green, 255 }, GRADIENT_WIDTH, texels);
		float ideal = (float)level / 256 * (float)green / 255, sum = 0;
		for (int y = 0; y < GRADIENT_WIDTH; y++)
			for (int x = 0; x < GRADIENT_WIDTH; x++) {
				assert_float_equal(texels[y][x][1], ideal, 1);
				sum += (float)texels[y][x][1];
			}
		assert_float_equal(sum / (GRADIENT_WIDTH * GRADIENT_WIDTH), ideal, 1.0f / 64);
	}
}

static void black_and_white_are_not_dithered(void **state UNUSED)
{
	fill_table(RAMP_FULL);
	gradient_fill(&table, (struct color){ 255, 0, 77 }, GRADIENT_WIDTH, texels);
	for (int y = 0; y < GRADIENT_WIDTH; y++)
		for (int x = 0; x < GRADIENT_WIDTH; x++)
			assert_memory_equal(texels[y][x], ((uint8_t[]){ 255, 0, 77, 255 }), 4);
}

static void any_number_of_rows_spans_the_ramp(void **state UNUSED)
{
	static const int heights[] = { 1, 7, 1080, 2 * RAMP_WIDTH };
	for (size_t i = 0; i < RAMP_WIDTH; i++)
		table.texels[i][0] = (uint16_t)((2 * i + 1) * RAMP_FULL / RAMP_WIDTH / 2);
	for (size_t i = 0; i < LENGTH(heights); i++) {
		memset(texels, 0, sizeof texels);
		gradient_fill(&table, COLOR_WHITE, heights[i], texels);
		for (int y = 0; y < heights[i]; y++)
			assert_float_equal(texels[y][0][0],
					   255 * ((float)y + 0.5f) / (float)heights[i], 1.2f);
		assert_int_equal(texels[heights[i]][0][3], 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_tile_averages_to_the_fraction_within_one_level),
		cmocka_unit_test(black_and_white_are_not_dithered),
		cmocka_unit_test(any_number_of_rows_spans_the_ramp),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
