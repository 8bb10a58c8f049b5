#include "import/bake/raw_image.h"
#include "tests/support/unit.h"

static struct raw_image image_of(int width, int channels, const uint8_t *pixels)
{
	struct raw_image image = { .width = width, .height = 1, .channels = channels };
	assert_true(buffer_append(&image.pixels, pixels, (size_t)(width * channels)));
	return image;
}

static void assert_bakes_to(struct raw_image *faces, int count, const uint8_t *expected,
			    size_t size)
{
	struct buffer infos = { 0 }, texels = { 0 };
	buffer_append_text(&texels, "old");
	assert_true(raw_image_bake(faces, count, &infos, &texels));
	assert_int_equal(BUFFER_ITEMS(&infos, struct image_info)->offset, 3);
	assert_int_equal(BUFFER_ITEMS(&infos, struct image_info)->faces, count);
	assert_int_equal(texels.size, 3 + size);
	assert_memory_equal(texels.data + 3, expected, size);
	buffer_finish(&infos);
	buffer_finish(&texels);
	for (int i = 0; i < count; i++)
		raw_image_finish(&faces[i]);
}

static void alpha_is_coverage_unless_it_is_data_or_dropped(UNUSED void **state)
{
	static const uint8_t pixels[] = { 10, 0, 100, 50, 220, 250 };
	struct raw_image image = image_of(3, 2, pixels);
	assert_bakes_to(&image, 1, (uint8_t[]){ 100, 0, 100, 50, 220, 250, 200, 100 }, 8);
	image = image_of(3, 2, pixels);
	image.alpha_is_data = true;
	assert_bakes_to(&image, 1, (uint8_t[]){ 10, 0, 100, 50, 220, 250, 110, 100 }, 8);
	image = image_of(3, 2, pixels);
	raw_image_drop_alpha(&image);
	assert_bakes_to(&image, 1, (uint8_t[]){ 10, 100, 220, 110 }, 4);
}

static void faces_get_the_channels_that_any_of_them_needs(UNUSED void **state)
{
	static const uint8_t pixels[] = { 1, 2, 3 };
	static const uint8_t expected[6][4] = {
		{ 1, 1, 1, 255 }, { 1, 1, 1, 2 }, { 1, 2, 3, 255 },
		{ 1, 1, 1, 255 }, { 1, 1, 1, 2 }, { 1, 2, 3, 255 }
	};
	struct raw_image faces[6];
	for (int i = 0; i < 6; i++)
		faces[i] = image_of(1, i % 3 + 1, pixels);
	assert_bakes_to(faces, 6, (const uint8_t *)expected, sizeof expected);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(alpha_is_coverage_unless_it_is_data_or_dropped),
		cmocka_unit_test(faces_get_the_channels_that_any_of_them_needs),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
