/* Channels, masks and cubemaps, through rampd-import. */
#include <png.h>
#include <unistd.h>

#include "base/file.h"
#include "tests/import/fixture.h"
#include "tests/import/image/texels.h"

#define SIDE 16
#define CUBE ((struct image_options){ .is_cube = true })
#define MASKED ((struct image_options){ .has_mask = true })

static struct error error;
/* RGBA, from the top down, as a file has it. */
static uint8_t sheet[4 * SIDE][8 * SIDE][4];

static void save(const char *path, int width, int height)
{
	char folder[PATH_MAX];
	path_folder(folder, path);
	assert_true(file_make_folders(folder, NULL));
	png_image png = { .version = PNG_IMAGE_VERSION,
			  .width = (uint32_t)width,
			  .height = (uint32_t)height,
			  .format = PNG_FORMAT_RGBA };
	assert_true(png_image_write_to_file(&png, path, 0, sheet, sizeof sheet[0], NULL));
}

static void save_flat(const char *path, int width, int height, uint32_t rgba)
{
	for (size_t i = 0; i < sizeof sheet; i++)
		((uint8_t *)sheet)[i] = (uint8_t)(rgba >> (24 - i % 4 * 8));
	save(path, width, height);
}

static struct image_asset *try_load(const char *path, const char *mask,
				    struct image_options options)
{
	struct importer *importer = importer_create(
		&(struct importer_options){ .cache_dir = "cache", .program = IMPORT_PROGRAM },
		NULL);
	struct image_asset *baked =
		importer_load_masked_image(importer, path, mask, &options, &error);
	importer_destroy(importer);
	return baked;
}

static struct image_asset *must_load(const char *path, const char *mask,
				     struct image_options options)
{
	struct image_asset *baked = try_load(path, mask, options);
	if (!baked)
		fail_msg("%s", error.message);
	return baked;
}

/* Every texel of every level. It destroys the image. */
static void assert_flat(struct image_asset *baked, int channels, const uint8_t *color)
{
	assert_int_equal(baked->image.channels, channels);
	for (size_t at = 0; at < image_bytes(&baked->image); at += (size_t)channels)
		assert_memory_equal(baked->image.texels + at, color, (size_t)channels);
	image_asset_destroy(baked);
}

static void one_channel_is_kept(UNUSED void **state)
{
	const uint8_t expected[] = {
		[CHANNEL_LUMA] = (uint8_t)lround(0.299 * 200 + 0.587 * 100 + 0.114 * 50),
		[CHANNEL_RED] = 200,
		[CHANNEL_GREEN] = 100,
		[CHANNEL_BLUE] = 50,
		[CHANNEL_ALPHA] = 128,
	};
	save_flat("a.png", 5, 3, 0xc8643280);
	for (uint32_t channel = CHANNEL_LUMA; channel <= CHANNEL_ALPHA; channel++)
		assert_flat(must_load("a.png", NULL, (struct image_options){ .channel = channel }),
			    1, &expected[channel]);
}

static void a_mask_of_any_size_or_none_becomes_alpha(UNUSED void **state)
{
	save_flat("day.png", 8, 4, 0xc86432ff);
	assert_flat(must_load("day.png", NULL, MASKED), 4, (uint8_t[]){ 200, 100, 50, 0 });
	save_flat("mask.png", 3, 7, 0x00ff00ff);
	assert_flat(must_load("day.png", "mask.png", MASKED), 4, (uint8_t[]){ 200, 100, 50, 149 });
	save_flat("mask.png", 20, 1, 0xffffff40);
	assert_flat(must_load("day.png", "mask.png", MASKED), 4, (uint8_t[]){ 200, 100, 50, 64 });
	write_text("mask.png", "no image");
	assert_null(try_load("day.png", "mask.png", MASKED));
	assert_contains(error.message, "mask.png");
}

static void colours_under_a_clear_mask_count_in_every_level(UNUSED void **state)
{
	save_flat("lower.png", 2, 2, 0x000000ff);
	memset(sheet[1], 255, sizeof sheet[1]);
	save("lower.png", 2, 2);
	struct image_options options = MASKED;
	options.builtin = builtin_image_find("stripes");
	options.max_size = 2;
	struct image_asset *mixed = must_load(NULL, "lower.png", options);
	assert_memory_equal(mixed->image.texels,
			    ((uint8_t[]){ 0, 255, 255, 255, 0, 0, 255, 0, 128, 128 }), 10);
	image_asset_destroy(mixed);
	options.builtin_mask = options.builtin;
	options.builtin = 0;
	mixed = must_load("lower.png", NULL, options);
	assert_memory_equal(mixed->image.texels,
			    ((uint8_t[]){ 255, 0, 255, 255, 0, 0, 0, 255, 128, 128 }), 10);
	image_asset_destroy(mixed);
}

/* The major, s and t axes of each face, from table 3.21 of the OpenGL ES 2.0 specification. */
static const struct vector axes[CUBE_FACES][3] = {
	{ { 1, 0, 0 }, { 0, 0, -1 }, { 0, -1, 0 } }, { { -1, 0, 0 }, { 0, 0, 1 }, { 0, -1, 0 } },
	{ { 0, 1, 0 }, { 1, 0, 0 }, { 0, 0, 1 } },   { { 0, -1, 0 }, { 1, 0, 0 }, { 0, 0, -1 } },
	{ { 0, 0, 1 }, { 1, 0, 0 }, { 0, -1, 0 } },  { { 0, 0, -1 }, { -1, 0, 0 }, { 0, -1, 0 } },
};

static struct vector direction_of(int face, int x, int y, int side)
{
	struct vector offset = vector_add(vector_scale(axes[face][1], (2.0 * x + 1) / side - 1),
					  vector_scale(axes[face][2], (2.0 * y + 1) / side - 1));
	return vector_unit_or(vector_add(axes[face][0], offset), offset);
}

/* The test sky's colour is its direction. */
static void paint(uint8_t pixel[4], struct vector at)
{
	const double parts[] = { at.x, at.y, at.z, 1 };
	for (int i = 0; i < 4; i++)
		pixel[i] = (uint8_t)lround(127.5 * (parts[i] + 1));
}

static void paint_face(int face, int column, int row, bool is_flipped)
{
	for (int y = 0; y < SIDE; y++)
		for (int x = 0; x < SIDE; x++)
			paint(sheet[row * SIDE + y][column * SIDE + x],
			      direction_of(face, x, is_flipped ? SIDE - 1 - y : y, SIDE));
}

static void save_faces(const char *const paths[CUBE_FACES], bool are_flipped)
{
	for (int face = 0; face < CUBE_FACES; face++) {
		paint_face(face, 0, 0, are_flipped);
		save(paths[face], SIDE, SIDE);
	}
}

static void assert_test_sky(const char *path, double tolerance)
{
	struct image_asset *baked = must_load(path, NULL, CUBE);
	assert_int_equal(baked->image.faces, CUBE_FACES);
	assert_int_equal(baked->image.channels, 3);
	assert_string_equal(baked->warnings, "");
	for (int face = 0; face < CUBE_FACES; face++) {
		struct image image = image_level(&baked->image, face, 0);
		for (int i = 0; i < image.width * image.height; i++) {
			uint8_t expected[4];
			paint(expected,
			      direction_of(face, i % image.width, i / image.width, image.width));
			for (int channel = 0; channel < 3; channel++)
				assert_near(texel(&image, i, 0)[channel], expected[channel],
					    tolerance);
		}
	}
	image_asset_destroy(baked);
}

static void a_panorama_and_a_cross_give_the_same_sky(UNUSED void **state)
{
	for (int y = 0; y < 4 * SIDE; y++)
		for (int x = 0; x < 8 * SIDE; x++) {
			double right = ((x + 0.5) / (4 * SIDE) - 1) * M_PI;
			double down = (y + 0.5) / (4 * SIDE) * M_PI;
			paint(sheet[y][x], (struct vector){ sin(right) * sin(down), cos(down),
							    cos(right) * sin(down) });
		}
	save("sea-front.png", 8 * SIDE, 4 * SIDE);
	assert_test_sky("sea-front.png", 1.5);

	static const int squares[CUBE_FACES][2] = { { 2, 1 }, { 0, 1 }, { 1, 0 },
						    { 1, 2 }, { 1, 1 }, { 3, 1 } };
	memset(sheet, 0, sizeof sheet);
	for (int face = 0; face < CUBE_FACES; face++)
		paint_face(face, squares[face][0], squares[face][1], false);
	save("cross.png", 4 * SIDE, 3 * SIDE);
	assert_test_sky("cross.png", 0);

	for (uint32_t limit = 1; limit < SIDE; limit += 4) {
		struct image_options options = { .max_size = limit, .is_cube = true };
		struct image_asset *small =
			must_load(limit % 8 == 1 ? "cross.png" : "sea-front.png", NULL, options);
		assert_in_range(small->image.width, 1, limit);
		image_asset_destroy(small);
	}
}

static const char *const sets[][CUBE_FACES] = {
	{ "a/px.png", "a/nx.png", "a/py.png", "a/ny.png", "a/pz.png", "a/nz.png" },
	{ "b/+x.png", "b/-x.png", "b/+y.png", "b/-y.png", "b/+z.png", "b/-z.png" },
	{ "b/posx.png", "b/NEGX.PNG", "b/posy.jpg", "b/negy.png", "b/posz.png", "b/negz.png" },
	{ "b/pos-x.png", "b/neg-x.png", "b/pos-y.png", "b/neg-y.png", "b/pos-z.png",
	  "b/neg-z.png" },
	{ "b/My sky_Right.png", "b/My sky_Left.png", "b/My sky_Top.png", "b/My sky_Bottom.png",
	  "b/My sky_Front.png", "b/My sky_Back.png" },
};

static void six_faces_are_found_by_any_name_and_kept_as_they_are(UNUSED void **state)
{
	for (size_t i = 0; i < LENGTH(sets); i++) {
		save_faces(sets[i], false);
		assert_test_sky(sets[i][i], 0);
	}
	write_text("a/desktop.png", "");
	write_text("a/._px.png", "");
	assert_test_sky("a", 0);
	assert_null(try_load("b", NULL, CUBE));
	assert_contains(error.message, "several skies");
}

static void assert_sky_refused(const char *path, const char *cause)
{
	assert_null(try_load(path, NULL, CUBE));
	assert_contains(error.message, cause);
}

static void a_changed_face_misses_the_cache_and_faults_are_named(UNUSED void **state)
{
	save_faces(sets[0], false);
	assert_test_sky("a/px.png", 0);
	save_flat("a/nz.png", SIDE, SIDE, 0x070707ff);
	struct image_asset *baked = must_load("a/px.png", NULL, CUBE);
	assert_int_equal(*image_level(&baked->image, 5, 0).texels, 7);
	image_asset_destroy(baked);
	save("a/nz.png", 8, 8);
	assert_sky_refused("a", "a/nz.png is 8x8 but px.png is 16x16");
	save("a/nz.png", 16, 8);
	assert_sky_refused("a", "a/nz.png is 16x8, and a sky's face must be square");
	assert_int_equal(unlink("a/nz.png"), 0);
	assert_sky_refused("a", "lacks its face nz.png");
	assert_sky_refused("a/py.png", "lacks its face nz.png");
	assert_sky_refused("cache", "holds no faces");
}

static void odd_skies_get_a_warning(UNUSED void **state)
{
	save_faces(sets[0], true);
	save("wide.png", 64, 8);
	struct image_asset *flipped = must_load("a", NULL, CUBE),
			   *wide = must_load("wide.png", NULL, CUBE);
	assert_contains(flipped->warnings, "upside down");
	assert_contains(wide->warnings, "stretched");
	image_asset_destroy(flipped);
	image_asset_destroy(wide);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		IN_FOLDER(one_channel_is_kept),
		IN_FOLDER(a_mask_of_any_size_or_none_becomes_alpha),
		IN_FOLDER(colours_under_a_clear_mask_count_in_every_level),
		IN_FOLDER(a_panorama_and_a_cross_give_the_same_sky),
		IN_FOLDER(six_faces_are_found_by_any_name_and_kept_as_they_are),
		IN_FOLDER(a_changed_face_misses_the_cache_and_faults_are_named),
		IN_FOLDER(odd_skies_get_a_warning),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
