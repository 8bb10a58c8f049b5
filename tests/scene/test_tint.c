#include <math.h>

#include "scene/ramp/tint.h"
#include "tests/support/unit.h"

static uint8_t texels[RAMP_TEXELS][4];

static float coordinate(size_t texel)
{
	return ((float)texel + 0.5f) / RAMP_WIDTH;
}

static void a_ramp_is_multiplied_and_then_emission_is_added(void **state UNUSED)
{
	struct ramp_table table;
	for (size_t i = 0; i < RAMP_WIDTH; i++)
		for (int channel = 0; channel < 3; channel++)
			table.texels[i][channel] = (uint16_t)(coordinate(i) * RAMP_FULL);
	struct tint tint = { .color = { 255, 100, 0, 77 }, .emission = { 60, 0, 9 } };
	tint_to_texels(&tint, &table, texels);
	for (size_t i = 0; i < RAMP_WIDTH; i++) {
		assert_float_equal(texels[i][0], fminf(255 * coordinate(i) + 60, 255), 0.51f);
		assert_float_equal(texels[i][1], 100 * coordinate(i), 0.51f);
		assert_int_equal(texels[i][2], 9);
		assert_int_equal(texels[i][3], 77);
	}
	assert_int_equal(texels[RAMP_TEXELS - 1][1], 50);
}

static void unlit_is_one_colour_at_every_level(void **state UNUSED)
{
	struct tint tint = { { 10, 20, 250, 40 }, { 1, 0, 30 }, .source = TINT_UNLIT };
	tint_to_texels(&tint, NULL, texels);
	for (size_t i = 0; i < RAMP_TEXELS; i++)
		assert_memory_equal(texels[i], ((uint8_t[]){ 11, 20, 255, 40 }), 4);
}

static float mtoon(size_t texel, float shift, float toony)
{
	float facing = 2 * coordinate(texel) - 1;
	return fminf(fmaxf((facing + shift + 1 - toony) / (2 - 2 * toony), 0), 1);
}

static void mtoon_follows_its_formula(void **state UNUSED)
{
	uint64_t seed = 1;
	for (int turn = 0; turn < 100; turn++) {
		float shift = random_between(&seed, -1, 1), toony = random_between(&seed, 0, 0.98f);
		bool is_apart = turn % 2;
		struct tint tint = { .color = { 250, 0, 0, 255 },
				     .source = is_apart ? TINT_MTOON_APART : TINT_MTOON,
				     .shade = { is_apart ? 0 : 50 },
				     .shift = (int32_t)(shift * 65536),
				     .toony = (int32_t)(toony * 65536) };
		tint_to_texels(&tint, NULL, texels);
		for (size_t i = 0; i < RAMP_WIDTH; i++) {
			float lit = mtoon(i, shift, toony);
			assert_float_equal(texels[i][0], 250 * lit + tint.shade[0] * (1 - lit),
					   0.8f);
			assert_float_equal(texels[i][3], is_apart ? 255 * (1 - lit) : 255, 0.8f);
		}
	}
}

static void a_toony_of_one_is_a_hard_step(void **state UNUSED)
{
	struct tint tint = tint_white(TINT_MTOON);
	tint.toony = 65536;
	tint.shift = -65536 / 2;
	tint_to_texels(&tint, NULL, texels);
	for (size_t i = 0; i < RAMP_WIDTH; i++)
		assert_int_equal(texels[i][0], coordinate(i) > 0.75f ? 255 : 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_ramp_is_multiplied_and_then_emission_is_added),
		cmocka_unit_test(unlit_is_one_colour_at_every_level),
		cmocka_unit_test(mtoon_follows_its_formula),
		cmocka_unit_test(a_toony_of_one_is_a_hard_step),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
