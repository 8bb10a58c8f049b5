#include "import/builtin/images/rasterize.h"

#include <stdlib.h>
#include <string.h>

#include "import/builtin/images/procedural.h"

#define DEFAULT_LINE 0.1f
/* Keeps a level field's sharpness finite. */
#define LEAST_SLOPE 1e-6f

struct raster {
	const struct procedural *procedural;
	/* Powers of two. */
	int width, height;
	/* Of a cube, or -1. */
	int face;
	float line;
};

struct node {
	float fields[FIELD_COUNT];
};

/* A row of square cells, `pitch` texels each way, with sampled nodes at their corners. */
struct strip {
	const struct raster *raster;
	int pitch, cells, y;
	struct node *near, *far;
	uint8_t *texels;
};

static void sample_row(const struct strip *strip, int y, struct node *nodes)
{
	const struct raster *raster = strip->raster;
	if (!raster->procedural->sample)
		return;
	memset(nodes, 0, (size_t)(strip->cells + 1) * sizeof *nodes);
	for (int i = 0; i <= strip->cells; i++) {
		float s = (float)i / (float)strip->cells, t = (float)y / (float)raster->height;
		struct place place = { .s = s, .t = t };
		if (raster->face >= 0)
			place = (struct place){ .direction = sphere_from_face(raster->face, s, t) };
		else if (raster->procedural->is_sphere)
			place.direction = sphere_from_panorama(s, t);
		raster->procedural->sample(&place, nodes[i].fields);
	}
}

static void store(struct rgba color, int channels, uint8_t *texel)
{
	*texel++ = (uint8_t)(color.r + 0.5f);
	if (channels >= 3) {
		*texel++ = (uint8_t)(color.g + 0.5f);
		*texel++ = (uint8_t)(color.b + 0.5f);
	}
	if (channels % 2 == 0)
		*texel = (uint8_t)(color.a + 0.5f);
}

static void measure_sharpness(const struct strip *strip, int cell, struct fragment *fragment)
{
	const struct node *near = strip->near + cell, *far = strip->far + cell;
	for (int i = 0; i < FIELD_COUNT; i++) {
		float rising = far[1].fields[i] - near[0].fields[i];
		float falling = far[0].fields[i] - near[1].fields[i];
		fragment->sharpness[i] =
			(float)strip->pitch /
			(length2(rising, falling) * (float)M_SQRT1_2 + LEAST_SLOPE);
	}
}

static void shade_span(const struct strip *strip, int cell, int row, struct fragment *fragment)
{
	const struct raster *raster = strip->raster;
	const struct node *near = strip->near + cell, *far = strip->far + cell;
	int x = cell * strip->pitch, y = strip->y + row, channels = raster->procedural->channels;
	float texel = 1 / (float)strip->pitch, up = ((float)row + 0.5f) * texel, steps[FIELD_COUNT];
	for (int i = 0; i < FIELD_COUNT; i++) {
		float left = near[0].fields[i] + (far[0].fields[i] - near[0].fields[i]) * up;
		float right = near[1].fields[i] + (far[1].fields[i] - near[1].fields[i]) * up;
		steps[i] = (right - left) * texel;
		fragment->fields[i] = left + steps[i] / 2;
	}
	fragment->t = ((float)y + 0.5f) / (float)raster->height;
	for (int end = x + strip->pitch; x < end; x++) {
		fragment->s = ((float)x + 0.5f) * fragment->size;
		store(raster->procedural->shade(fragment), channels,
		      strip->texels + (ptrdiff_t)(y * raster->width + x) * channels);
		for (int i = 0; i < FIELD_COUNT; i++)
			fragment->fields[i] += steps[i];
	}
}

static void shade_strips(struct strip *strip)
{
	const struct raster *raster = strip->raster;
	struct fragment fragment = { .size = 1 / (float)raster->width, .line = raster->line };
	sample_row(strip, 0, strip->far);
	for (; strip->y < raster->height; strip->y += strip->pitch) {
		memcpy(strip->near, strip->far, (size_t)(strip->cells + 1) * sizeof *strip->far);
		sample_row(strip, strip->y + strip->pitch, strip->far);
		for (int cell = 0; cell < strip->cells; cell++) {
			measure_sharpness(strip, cell, &fragment);
			for (int row = 0; row < strip->pitch; row++)
				shade_span(strip, cell, row, &fragment);
		}
	}
}

static bool rasterize(const struct raster *raster, struct raw_image *image)
{
	const struct procedural *procedural = raster->procedural;
	int full_width = raster->face < 0 ? procedural->side : procedural->side / 4;
	int pitch = CLAMP(procedural->pitch * raster->width / full_width, 1, procedural->pitch);
	struct strip strip = { .raster = raster, .pitch = pitch, .cells = raster->width / pitch };
	strip.texels = raw_image_init(image, raster->width, raster->height, procedural->channels);
	strip.near = calloc(2 * (size_t)(strip.cells + 1), sizeof *strip.near);
	bool ready = strip.texels && strip.near;
	if (ready) {
		strip.far = strip.near + strip.cells + 1;
		shade_strips(&strip);
	}
	free(strip.near);
	return ready;
}

#define PROCEDURAL_OF(identifier, name) &procedural_##identifier,

static const struct procedural *const procedurals[] = { BUILTIN_IMAGES(PROCEDURAL_OF) };

static int halve_to_fit(int side, int limit)
{
	while (side > MAX(limit, 1))
		side /= 2;
	return side;
}

int builtin_image_render(uint32_t number, const struct image_options *options,
			 struct raw_image *faces)
{
	if (number < 1 || number > LENGTH(procedurals))
		return 0;
	const struct procedural *procedural = procedurals[number - 1];
	int limit = image_side_limit(options);
	bool is_cube = options->is_cube && procedural->is_sphere;
	/* Four faces go round the horizon, so a sky costs about what a flat image may. */
	int width = is_cube ? halve_to_fit(procedural->side / 2, limit / 4)
			    : halve_to_fit(procedural->side, limit);
	struct raster raster = {
		.procedural = procedural,
		.width = width,
		.height = procedural->is_sphere && !is_cube ? MAX(width / 2, 1) : width,
		.line = options->line_millionths ? (float)options->line_millionths / 1e6f
						 : DEFAULT_LINE,
	};
	int count = is_cube ? CUBE_FACES : 1;
	for (int i = 0; i < count; i++) {
		raster.face = is_cube ? i : -1;
		if (!rasterize(&raster, &faces[i]))
			return 0;
	}
	return count;
}
