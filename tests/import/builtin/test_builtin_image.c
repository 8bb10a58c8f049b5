/* The built-in images, against their formulas. */
#include <math.h>
#include <stdlib.h>

#include "assets/builtin_images.h"
#include "import/client/importer.h"
#include "import/readers/readers.h"
#include "tests/import/image/texels.h"

#define SAMPLES 64

static struct image_asset *generate(const char *name, struct image_options options)
{
	struct buffer asset = { 0 };
	options.builtin = builtin_image_find(name);
	assert_true(image_read((const char *[]){ NULL }, &options, &asset, NULL));
	struct image_asset *baked = image_asset_create(&asset, NULL);
	assert_non_null(baked);
	return baked;
}

static double stripes(double s, double t UNUSED)
{
	return s >= 0.5;
}

static double smooth_stripes(double s, double t UNUSED)
{
	return s < 0.4 ? 0 : s < 0.5 ? (s - 0.4) * 10 : s < 0.9 ? 1 : (1 - s) * 10;
}

static double checker(double s, double t)
{
	return (s >= 0.5) != (t >= 0.5);
}

static double gradient(double s, double t UNUSED)
{
	return s;
}

static double grid(double s, double t)
{
	return s < 0.1 || t < 0.1;
}

static double mean_over_texel(double (*formula)(double, double), int x, int y, int side)
{
	double sum = 0;
	for (int row = 0; row < SAMPLES; row++)
		for (int column = 0; column < SAMPLES; column++)
			sum += formula((x + (column + 0.5) / SAMPLES) / side,
				       (y + (row + 0.5) / SAMPLES) / side);
	return 255 * sum / (SAMPLES * SAMPLES);
}

static void patterns_are_the_means_of_their_formulas(UNUSED void **state)
{
	static const struct {
		const char *name;
		double (*formula)(double, double);
		int channels;
		/* Rounding, and for the grid the sampling of its edge here. */
		double tolerance;
	} patterns[] = {
		{ "stripes", stripes, 1, 0.51 }, { "stripes-smooth", smooth_stripes, 1, 0.6 },
		{ "checker", checker, 1, 0.51 }, { "gradient", gradient, 1, 0.51 },
		{ "grid", grid, 2, 3 },
	};
	for (size_t i = 0; i < LENGTH(patterns); i++)
		for (int side = 1; side <= 512; side *= 8) {
			struct image_asset *baked =
				generate(patterns[i].name,
					 (struct image_options){ .max_size = (uint32_t)side });
			const struct image *image = &baked->image;
			assert_int_equal(image->width, side);
			assert_int_equal(image->channels, patterns[i].channels);
			for (int x = 0; x < side; x++) {
				int y = x * 5 % side;
				assert_near(texel(image, x, y)[image->channels - 1],
					    mean_over_texel(patterns[i].formula, x, y, side),
					    patterns[i].tolerance);
			}
			image_asset_destroy(baked);
		}
}

static void a_grid_line_has_the_width_that_is_asked_for(UNUSED void **state)
{
	uint64_t seed = 1;
	for (int i = 0; i < 8; i++) {
		uint32_t line = 1 + random_below(&seed, 900000);
		struct image_asset *baked = generate(
			"grid", (struct image_options){ .max_size = 64, .line_millionths = line });
		int across = 0, up = 0;
		for (int at = 0; at < 64; at++) {
			across += texel(&baked->image, at, 63)[1];
			up += texel(&baked->image, 63, at)[1];
		}
		assert_near(across, line / 1e6 * 64 * 255, 0.51);
		assert_int_equal(up, across);
		image_asset_destroy(baked);
	}
}

static void each_honours_size_channel_and_cube(UNUSED void **state)
{
	static const uint32_t limits[] = { 1, 3, 50 };
	for (size_t i = 0; i < builtin_images.count * LENGTH(limits); i++) {
		const char *name = builtin_images.files[i / LENGTH(limits)].name;
		struct image_options options = { .max_size = limits[i % LENGTH(limits)] };
		for (; options.is_cube < 2; options.is_cube++) {
			options.channel = CHANNEL_ALL;
			struct image_asset *whole = generate(name, options);
			options.channel = CHANNEL_RED;
			struct image_asset *red = generate(name, options);
			int width = whole->image.width;
			assert_in_range(width, 1, options.max_size);
			assert_int_equal(width & (width - 1), 0);
			assert_int_equal(whole->image.faces, options.is_cube ? 6 : 1);
			assert_int_equal(red->image.channels, 1);
			if (whole->image.channels % 2)
				assert_int_equal(*texel(&red->image, width / 2, 0),
						 *texel(&whole->image, width / 2, 0));
			image_asset_destroy(whole);
			image_asset_destroy(red);
		}
	}
}

static void sprites_are_white_and_fit_their_circle(UNUSED void **state)
{
	static const char *const names[] = { "dot", "star", "flake", "spark" };
	for (size_t i = 0; i < LENGTH(names); i++) {
		struct image_asset *baked = generate(names[i], (struct image_options){ 0 });
		int side = baked->image.width, solid = 0;
		for (int y = 0; y < side; y++)
			for (int x = 0; x < side; x++) {
				const uint8_t *at = texel(&baked->image, x, y);
				assert_int_equal(at[0], 255);
				solid += at[1] == 255;
				if (hypot(2 * x + 1 - side, 2 * y + 1 - side) > side)
					assert_int_equal(at[1], 0);
			}
		assert_true(solid > side * side / 20);
		image_asset_destroy(baked);
	}
}

/* The sum of the differences between two columns, or two rows. */
static int step_between(const struct image *image, int a, int b, bool are_rows)
{
	int sum = 0;
	for (int i = 0; i < (are_rows ? image->width : image->height); i++)
		sum += are_rows ? abs(*texel(image, i, a) - *texel(image, i, b))
				: abs(*texel(image, a, i) - *texel(image, b, i));
	return sum;
}

static void assert_no_seam(const struct image *image, bool are_rows)
{
	int last = (are_rows ? image->height : image->width) - 1;
	assert_in_range(step_between(image, 0, last, are_rows), 0,
			step_between(image, 0, 1, are_rows) +
				step_between(image, last - 1, last, are_rows));
}

static void what_repeats_has_no_seam(UNUSED void **state)
{
	static const char *const names[] = { "tiles",	     "clouds",	      "planet-day",
					     "planet-water", "planet-clouds", "meadow" };
	for (size_t i = 0; i < LENGTH(names); i++) {
		struct image_asset *baked =
			generate(names[i], (struct image_options){ .max_size = 256 });
		assert_no_seam(&baked->image, false);
		if (baked->image.width == baked->image.height)
			assert_no_seam(&baked->image, true);
		image_asset_destroy(baked);
	}
}

static void the_planets_maps_agree_on_where_the_sea_is(UNUSED void **state)
{
	struct image_options options = { .max_size = 256,
					 .has_mask = true,
					 .builtin_mask = builtin_image_find("planet-water") };
	struct image_asset *day = generate("planet-day", options);
	struct image_asset *night = generate("planet-night", options);
	int sea = 0, lights = 0;
	for (int i = 0; i < 256 * 128; i++) {
		const uint8_t *lit = texel(&day->image, i, 0), *dark = texel(&night->image, i, 0);
		lights += dark[0] > dark[2];
		if (lit[3] < 255)
			continue;
		sea++;
		assert_true(lit[2] > lit[1] && dark[2] > dark[0] && dark[2] < 64);
	}
	assert_in_range(sea, 256 * 128 / 3, 256 * 128 * 3 / 4);
	assert_true(lights > 50);
	image_asset_destroy(day);
	image_asset_destroy(night);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(patterns_are_the_means_of_their_formulas),
		cmocka_unit_test(a_grid_line_has_the_width_that_is_asked_for),
		cmocka_unit_test(each_honours_size_channel_and_cube),
		cmocka_unit_test(sprites_are_white_and_fit_their_circle),
		cmocka_unit_test(what_repeats_has_no_seam),
		cmocka_unit_test(the_planets_maps_agree_on_where_the_sea_is),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
