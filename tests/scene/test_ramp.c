#include "tests/support/unit.h"

#include <math.h>

#include "assets/builtin.h"
#include "scene/ramp/ramp_fade.h"
#include "scene/ramp/ramp_text.h"

static struct ramp parse(const char *text)
{
	struct ramp ramp = { 0 };
	struct error error = { 0 };
	ramp_text_parse(text, &ramp, &error);
	assert_string_equal(error.message, "");
	return ramp;
}

static struct ramp_table bake(const char *text, enum ramp_mapping mapping)
{
	struct ramp ramp = parse(text);
	struct ramp_table table;
	ramp_bake(&ramp, mapping, &table);
	ramp_finish(&ramp);
	return table;
}

static void assert_red(const struct ramp_table *table, int texel, double expected, double tolerance)
{
	double actual = table->texels[texel][0] / 256.0;
	if (fabs(actual - expected) > tolerance)
		fail_msg("texel %d is %f, not %f", texel, actual, expected);
}

static void blends_follow_their_curves(void **state UNUSED)
{
	struct ramp_table wrap = bake("linear, #000, #fff", RAMP_MAPPING_WRAP);
	struct ramp_table clamp = bake("linear, #000, #fff", RAMP_MAPPING_CLAMP);
	struct ramp_table eased = bake("eased, #000, #fff", RAMP_MAPPING_WRAP);
	for (int i = 0; i < RAMP_WIDTH; i++) {
		double u = (i + 0.5) / RAMP_WIDTH;
		assert_red(&wrap, i, 255 * u, 0.01);
		assert_red(&clamp, i, 255 * fmax(2 * u - 1, 0), 0.01);
		assert_red(&eased, i, 255 * u * u * (3 - 2 * u), 0.2);
	}
}

/* The mean of equal steps over a span of u. */
static double mean_of_steps(const uint8_t *levels, uint32_t count, double from, double to)
{
	double sum = 0;
	for (uint32_t i = 0; i < count; i++)
		sum += levels[i] *
		       fmax(fmin(to, (i + 1.0) / count) - fmax(from, 1.0 * i / count), 0);
	return sum / (to - from);
}

static void every_mip_texel_is_the_tinted_mean_of_its_span(void **state UNUSED)
{
	uint64_t seed = 1;
	for (int round = 0; round < 40; round++) {
		uint8_t levels[40], texels[RAMP_TEXELS][4], tint = (uint8_t)random_next(&seed);
		uint32_t count = 1 + random_below(&seed, LENGTH(levels));
		struct buffer text = { 0 };
		for (uint32_t i = 0; i < count; i++) {
			levels[i] = (uint8_t)random_next(&seed);
			buffer_printf(&text, "#00%02x00,", levels[i]);
		}
		struct ramp_table table = bake(text.data, RAMP_MAPPING_WRAP);
		buffer_finish(&text);
		ramp_table_to_texels(&table, (struct color){ 0, tint, 0 }, texels);
		for (int width = RAMP_WIDTH, at = 0; width > 0; width /= 2)
			for (int i = 0; i < width; i++, at++) {
				double mean = mean_of_steps(levels, count, 1.0 * i / width,
							    (i + 1.0) / width);
				assert_true(fabs(texels[at][1] - mean * tint / 255) < 0.55);
			}
	}
}

static void one_ramp_can_be_spelt_many_ways(void **state UNUSED)
{
	static const char *const spellings[] = {
		"#000000,#000000,#000000,#ffffff",
		"0:#000, 0.75:#fff",
		"#000@0;#FFF@75%",
		"# a comment\n0 #000 # too\n\n 3/4  ffffff \n",
		"0 #000 .75 #fff",
		"LINEAR\n0.5 #000\n0.75 #000\n0.75 #fff",
		"linear, 0 #000 constant, 0.75 #fff",
	};
	struct ramp_table expected = bake(spellings[0], RAMP_MAPPING_WRAP);
	assert_red(&expected, 767, 0, 0);
	assert_red(&expected, 768, 255, 0);
	for (size_t i = 1; i < LENGTH(spellings); i++) {
		struct ramp_table table = bake(spellings[i], RAMP_MAPPING_WRAP);
		assert_memory_equal(&table, &expected, sizeof table);
	}
}

static void faults_are_named(void **state UNUSED)
{
	static const char *const cases[][2] = {
		{ "", "no colour" },
		{ "#000\n#12345g\n", "line 2" },
		{ "0 #000, #fff", "all or to none" },
		{ "0.5 #000, 0.2 #fff", "from 0 to 1" },
		{ "0 #000\n0,5 #fff\n", "decimal point" },
		{ "2 #000", "outside" },
		{ "linaer #000", "'linear'" },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct ramp ramp = { 0 };
		struct error error;
		assert_false(ramp_text_parse(cases[i][0], &ramp, &error));
		assert_contains(error.message, cases[i][1]);
	}
}

static void names_and_paths_are_not_inline(void **state UNUSED)
{
	assert_true(ramp_text_is_inline("0:#000,1/3:#fff"));
	assert_true(ramp_text_is_inline("202040,ffffff"));
	assert_false(ramp_text_is_inline("/srv/a,b/#1.png"));
	assert_false(ramp_text_is_inline("warm, v2.ggr"));
	for (size_t i = 0; i < builtin_ramps.count; i++) {
		assert_false(ramp_text_is_inline(builtin_ramps.files[i].name));
		bake(builtin_ramps.files[i].data, RAMP_MAPPING_CLAMP);
	}
}

static void a_fade_is_linear_and_can_be_turned_midway(void **state UNUSED)
{
	static struct ramp_fade fade;
	struct ramp black = parse("#000"), white = parse("#fff");
	ramp_fade_start(&fade, &black, RAMP_MAPPING_WRAP, 0, 1000);
	assert_int_equal(fade.duration_usec, 0);
	ramp_fade_start(&fade, &white, RAMP_MAPPING_WRAP, 100, 1000);
	ramp_fade_start(&fade, &white, RAMP_MAPPING_WRAP, 300, 1000); /* does not restart it */
	ramp_fade_advance(&fade, 600);
	assert_red(&fade.shown, 7, 127.5, 0.01);
	ramp_fade_start(&fade, &black, RAMP_MAPPING_WRAP, 600, 1000);
	ramp_fade_advance(&fade, 1100);
	assert_red(&fade.shown, 7, 63.75, 0.01);
	ramp_fade_advance(&fade, 1600);
	assert_red(&fade.shown, 7, 0, 0);
	assert_int_equal(fade.duration_usec, 0);
	ramp_finish(&black);
	ramp_finish(&white);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(blends_follow_their_curves),
		cmocka_unit_test(every_mip_texel_is_the_tinted_mean_of_its_span),
		cmocka_unit_test(one_ramp_can_be_spelt_many_ways),
		cmocka_unit_test(faults_are_named),
		cmocka_unit_test(names_and_paths_are_not_inline),
		cmocka_unit_test(a_fade_is_linear_and_can_be_turned_midway),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
