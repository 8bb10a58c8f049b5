#include "import/readers/image/image_reader.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "import/bake/image_draft.h"
#include "import/client/source.h"
#include "import/readers/image/decode.h"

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

static bool decode_draft(const char *const *paths, const struct image_options *options,
			 struct image_draft *draft, struct extent *size, struct error *error)
{
	int limit = image_side_limit(options), count = 0;
	while (paths[count])
		count++;
	if (count == CUBE_FACES) {
		draft->face_count = CUBE_FACES;
		return decode_faces(paths, limit, draft->faces, error);
	}
	draft->face_count = !options->generated;
	/* Four faces of half the limit go round, and a cross must divide into them exactly. */
	int longest = options->is_cube ? 4 * ((limit + 1) / 2) : limit;
	const char *mask = paths[draft->face_count];
	return (options->generated || decode_file(paths[0], longest, draft->faces, size, error)) &&
	       (!mask || decode_file(mask, limit, &draft->mask, &(struct extent){ 0 }, error));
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
static const char *sky_warning(const struct image_draft *draft, struct extent size)
{
	if (draft->face_count == CUBE_FACES)
		return are_upside_down(draft->faces)
			       ? "the sky's faces seem to be saved upside down; "
				 "flip each from top to bottom\n"
			       : NULL;
	bool is_panorama = abs(size.width - 2 * size.height) <= size.width / 20;
	return is_panorama || sphere_is_cross(size.width, size.height)
		       ? NULL
		       : "the sky is neither a 2:1 panorama nor a 4:3 cross, so it is "
			 "stretched to fit\n";
}

bool image_read(const char *const *paths, const struct image_options *options, struct buffer *asset,
		struct error *error)
{
	struct image_draft draft = { 0 };
	struct extent size = { 0 };
	if (!decode_draft(paths, options, &draft, &size, error)) {
		image_draft_finish(&draft);
		return false;
	}
	const char *warning = options->is_cube ? sky_warning(&draft, size) : NULL;
	if (!image_draft_bake(&draft, options, asset, error))
		return error_prefix(error, "%s", paths[0]);
	if (warning)
		asset_add(asset, SECTION_WARNINGS, warning, strlen(warning));
	return !asset->failed || error_no_memory(error);
}
