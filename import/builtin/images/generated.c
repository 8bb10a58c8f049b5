#include "import/builtin/images/generated.h"

#include "import/builtin/images/painting.h"

#define DEFAULT_LINE 0.1f
#define PAINTING_OF(identifier, name) &painting_##identifier,

static const struct painting *const paintings[] = { BUILTIN_IMAGES(PAINTING_OF) };

static int halve_to_fit(int side, int limit)
{
	while (side > MAX(limit, 1))
		side /= 2;
	return side;
}

int generated_paint(uint32_t number, const struct image_options *options, struct raw_image *faces)
{
	if (number < 1 || number > LENGTH(paintings))
		return 0;
	const struct painting *painting = paintings[number - 1];
	int limit = image_side_limit(options);
	bool is_cube = options->is_cube && painting->is_sphere;
	/* Four faces go round the horizon, so a sky costs about what a flat picture may. */
	int width = is_cube ? halve_to_fit(painting->side / 2, limit / 4)
			    : halve_to_fit(painting->side, limit);
	struct easel easel = {
		.painting = painting,
		.width = width,
		.height = painting->is_sphere && !is_cube ? MAX(width / 2, 1) : width,
		.line = options->line_millionths ? (float)options->line_millionths / 1e6f
						 : DEFAULT_LINE,
	};
	int count = is_cube ? CUBE_FACES : 1;
	for (int i = 0; i < count; i++) {
		easel.face = is_cube ? i : -1;
		if (!easel_paint(&easel, &faces[i]))
			return 0;
	}
	return count;
}
