#include <stdlib.h>
#include <string.h>

#include "import/builtin/images/painting.h"

/* Keeps a level field's sharpness finite. */
#define LEAST_SLOPE 1e-6f

struct node {
	float fields[FIELD_COUNT];
};

/* A row of square cells, `pitch` texels each way, with surveyed nodes at their corners. */
struct strip {
	const struct easel *easel;
	int pitch, cells, y;
	struct node *near, *far;
	uint8_t *texels;
};

static void survey_row(const struct strip *strip, int y, struct node *nodes)
{
	const struct easel *easel = strip->easel;
	if (!easel->painting->survey)
		return;
	memset(nodes, 0, (size_t)(strip->cells + 1) * sizeof *nodes);
	for (int i = 0; i <= strip->cells; i++) {
		float s = (float)i / (float)strip->cells, t = (float)y / (float)easel->height;
		struct place place = { .s = s, .t = t };
		if (easel->face >= 0)
			place = (struct place){ .direction = sphere_from_face(easel->face, s, t) };
		else if (easel->painting->is_sphere)
			place.direction = sphere_from_panorama(s, t);
		easel->painting->survey(&place, nodes[i].fields);
	}
}

static void store(struct ink ink, int channels, uint8_t *texel)
{
	*texel++ = (uint8_t)(ink.r + 0.5f);
	if (channels >= 3) {
		*texel++ = (uint8_t)(ink.g + 0.5f);
		*texel++ = (uint8_t)(ink.b + 0.5f);
	}
	if (channels % 2 == 0)
		*texel = (uint8_t)(ink.a + 0.5f);
}

static void measure_sharpness(const struct strip *strip, int cell, struct brush *brush)
{
	const struct node *near = strip->near + cell, *far = strip->far + cell;
	for (int i = 0; i < FIELD_COUNT; i++) {
		float rising = far[1].fields[i] - near[0].fields[i];
		float falling = far[0].fields[i] - near[1].fields[i];
		brush->sharpness[i] = (float)strip->pitch /
				      (length2(rising, falling) * (float)M_SQRT1_2 + LEAST_SLOPE);
	}
}

static void paint_span(const struct strip *strip, int cell, int row, struct brush *brush)
{
	const struct easel *easel = strip->easel;
	const struct node *near = strip->near + cell, *far = strip->far + cell;
	int x = cell * strip->pitch, y = strip->y + row, channels = easel->painting->channels;
	float texel = 1 / (float)strip->pitch, up = ((float)row + 0.5f) * texel, steps[FIELD_COUNT];
	for (int i = 0; i < FIELD_COUNT; i++) {
		float left = near[0].fields[i] + (far[0].fields[i] - near[0].fields[i]) * up;
		float right = near[1].fields[i] + (far[1].fields[i] - near[1].fields[i]) * up;
		steps[i] = (right - left) * texel;
		brush->fields[i] = left + steps[i] / 2;
	}
	brush->t = ((float)y + 0.5f) / (float)easel->height;
	for (int end = x + strip->pitch; x < end; x++) {
		brush->s = ((float)x + 0.5f) * brush->size;
		store(easel->painting->paint(brush), channels,
		      strip->texels + (ptrdiff_t)(y * easel->width + x) * channels);
		for (int i = 0; i < FIELD_COUNT; i++)
			brush->fields[i] += steps[i];
	}
}

static void paint_strips(struct strip *strip)
{
	const struct easel *easel = strip->easel;
	struct brush brush = { .size = 1 / (float)easel->width, .line = easel->line };
	survey_row(strip, 0, strip->far);
	for (; strip->y < easel->height; strip->y += strip->pitch) {
		memcpy(strip->near, strip->far, (size_t)(strip->cells + 1) * sizeof *strip->far);
		survey_row(strip, strip->y + strip->pitch, strip->far);
		for (int cell = 0; cell < strip->cells; cell++) {
			measure_sharpness(strip, cell, &brush);
			for (int row = 0; row < strip->pitch; row++)
				paint_span(strip, cell, row, &brush);
		}
	}
}

bool easel_paint(const struct easel *easel, struct raw_image *image)
{
	const struct painting *painting = easel->painting;
	int full_width = easel->face < 0 ? painting->side : painting->side / 4;
	int pitch = CLAMP(painting->pitch * easel->width / full_width, 1, painting->pitch);
	struct strip strip = { .easel = easel, .pitch = pitch, .cells = easel->width / pitch };
	strip.texels = raw_image_init(image, easel->width, easel->height, painting->channels);
	strip.near = calloc(2 * (size_t)(strip.cells + 1), sizeof *strip.near);
	bool ready = strip.texels && strip.near;
	if (ready) {
		strip.far = strip.near + strip.cells + 1;
		paint_strips(&strip);
	}
	free(strip.near);
	return ready;
}
