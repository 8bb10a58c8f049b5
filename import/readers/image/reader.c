#include "import/readers/readers.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "import/bake/sphere.h"
#include "import/builtin/images/rasterize.h"
#include "import/client/source.h"
#include "import/readers/image/decode.h"

struct image_inputs {
	/* One image or a cube's six, each with its rows from the bottom up. */
	struct raw_image faces[CUBE_FACES];
	int face_count;
	struct raw_image mask;
};

/* `original` is its size in the file. */
static bool decode_file(const char *path, int max_size, struct raw_image *image,
			struct extent *original, struct error *error)
{
	struct buffer file = { 0 };
	if (!file_read(path, (size_t)SOURCE_MAX_SIZE, &file, error))
		return false;
	struct decoding decoding = { .bytes = BUFFER_ITEMS(&file, uint8_t),
				     .size = file.size,
				     .max_size = MIN(max_size, IMAGE_MAX_SIDE),
				     .max_pixels = RAW_IMAGE_MAX_PIXELS,
				     .upright = true,
				     .image = image,
				     .error = error };
	bool decoded = image_decode(&decoding);
	buffer_finish(&file);
	*original = decoding.original;
	return decoded || error_prefix(error, "%s", path);
}

static bool decode_faces(const char *const *paths, int max_size, struct raw_image *faces,
			 struct error *error)
{
	struct extent sizes[CUBE_FACES];
	for (int i = 0; i < CUBE_FACES; i++) {
		if (!decode_file(paths[i], max_size, &faces[i], &sizes[i], error))
			return false;
		if (sizes[i].width != sizes[i].height)
			return error_set(error, ERROR_BAD_FILE,
					 "%s is %dx%d, and a sky's face must be square; crop it",
					 paths[i], sizes[i].width, sizes[i].height);
		if (sizes[i].width != sizes[0].width)
			return error_set(error, ERROR_BAD_FILE,
					 "%s is %dx%d but %s is %dx%d; make the six faces one size",
					 paths[i], sizes[i].width, sizes[i].height,
					 path_name(paths[0]), sizes[0].width, sizes[0].height);
	}
	return true;
}

static bool decode_inputs(const char *const *paths, const struct image_options *options,
			  struct image_inputs *inputs, struct extent *size, struct error *error)
{
	int limit = image_side_limit(options), count = 0;
	while (paths[count])
		count++;
	if (count == CUBE_FACES) {
		inputs->face_count = CUBE_FACES;
		return decode_faces(paths, limit, inputs->faces, error);
	}
	inputs->face_count = !options->builtin;
	if (count < inputs->face_count)
		return error_set(error, ERROR_USAGE, "the job names too few files");
	/* Four faces of half the limit go round, and a cross must divide into them exactly. */
	int longest = options->is_cube ? 4 * ((limit + 1) / 2) : limit;
	const char *mask = paths[inputs->face_count];
	return (options->builtin || decode_file(paths[0], longest, inputs->faces, size, error)) &&
	       (!mask || decode_file(mask, limit, &inputs->mask, &(struct extent){ 0 }, error));
}

static int green_at(const struct raw_image *image, int x, int y)
{
	return raw_image_pixel(image, x, y)[image->channels >= 3 ? 1 : 0];
}

static long difference(const struct raw_image *a, int a_row, const struct raw_image *b, int b_row)
{
	long sum = 0;
	for (int x = 0; x < a->width; x++)
		sum += abs(green_at(a, x, a_row) - green_at(b, x, b_row));
	return sum;
}

/* Some sets are saved flipped, for loaders that flip them back. Their edges give them away. */
static bool are_upside_down(const struct raw_image faces[CUBE_FACES])
{
	const struct raw_image *above = &faces[2], *below = &faces[3], *front = &faces[4];
	int top = front->height - 1;
	return difference(front, top, above, 0) + difference(front, 0, below, top) >
	       3 * (difference(front, 0, above, top) + difference(front, top, below, 0));
}

/* NULL if there is nothing odd about it. */
static const char *sky_warning(const struct image_inputs *inputs, struct extent size)
{
	if (inputs->face_count == CUBE_FACES)
		return are_upside_down(inputs->faces)
			       ? "the sky's faces seem to be saved upside down; "
				 "flip each from top to bottom\n"
			       : NULL;
	bool is_panorama = abs(size.width - 2 * size.height) <= size.width / 20;
	return is_panorama || sphere_is_cross(size.width, size.height)
		       ? NULL
		       : "the sky is neither a 2:1 panorama nor a 4:3 cross, so it is "
			 "stretched to fit\n";
}

static bool make_cube(struct image_inputs *inputs, const struct image_options *options)
{
	struct raw_image whole = inputs->faces[0];
	inputs->faces[0] = (struct raw_image){ 0 };
	inputs->face_count = CUBE_FACES;
	/* The nearest power of two, as core GLES2 has mipmaps for no other. */
	int side = 1;
	while (2 * side <= image_side_limit(options) &&
	       3 * side <= MAX(whole.width / 2, whole.height))
		side *= 2;
	bool made = sphere_is_cross(whole.width, whole.height)
			    ? sphere_cut_cross(&whole, inputs->faces)
			    : sphere_project(&whole, side, inputs->faces);
	raw_image_finish(&whole);
	return made;
}

static bool compose(struct image_inputs *inputs, const struct image_options *options)
{
	for (int i = 0; inputs->face_count == CUBE_FACES && i < CUBE_FACES; i++)
		raw_image_flip(&inputs->faces[i]);
	if (options->builtin)
		inputs->face_count = builtin_image_render(options->builtin, options, inputs->faces);
	for (int i = 0; options->channel && i < inputs->face_count; i++)
		raw_image_keep_channel(&inputs->faces[i], (enum image_channel)options->channel);
	if (inputs->face_count == 1 && options->is_cube)
		return make_cube(inputs, options);
	if (inputs->face_count == 1 && options->has_mask && !options->channel)
		return (!options->builtin_mask ||
			builtin_image_render(options->builtin_mask, options, &inputs->mask)) &&
		       raw_image_pack_mask(inputs->faces, &inputs->mask);
	return inputs->face_count > 0;
}

bool image_read(const char *const *paths, const struct image_options *options, struct buffer *asset,
		struct error *error)
{
	struct image_inputs inputs = { 0 };
	struct extent size = { 0 };
	struct buffer infos = { 0 }, texels = { 0 };
	bool decoded = decode_inputs(paths, options, &inputs, &size, error);
	const char *warning = decoded && options->is_cube && !options->builtin
				      ? sky_warning(&inputs, size)
				      : NULL;
	bool baked = decoded && compose(&inputs, options) &&
		     raw_image_bake(inputs.faces, inputs.face_count, &infos, &texels);
	/* Before the asset is made, so that no more than two copies are ever held. */
	for (int i = 0; i < CUBE_FACES; i++)
		raw_image_finish(&inputs.faces[i]);
	raw_image_finish(&inputs.mask);
	asset_begin(asset, ASSET_IMAGE);
	asset_add(asset, SECTION_IMAGES, infos.data, infos.size);
	asset_add(asset, SECTION_TEXELS, texels.data, texels.size);
	if (warning)
		asset_add(asset, SECTION_WARNINGS, warning, strlen(warning));
	buffer_finish(&infos);
	buffer_finish(&texels);
	if (baked && !asset->failed)
		return true;
	buffer_finish(asset);
	if (decoded) {
		error_no_memory(error);
		error_prefix(error, "%s", paths[0] ? paths[0] : "a built-in image");
	}
	return false;
}
