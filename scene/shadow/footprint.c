#include "scene/shadow/footprint.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "scene/animation/poser.h"

#define SIDE FOOTPRINT_SIDE
/* Leaves room for the blur all round. */
#define BORDER 1.45f
#define BLUR_RADIUS 4
#define BLUR_PASSES 3
#define POSES 4

struct point {
	float x, y;
};

static float side_of(struct point a, struct point b, struct point at)
{
	return (b.x - a.x) * (at.y - a.y) - (b.y - a.y) * (at.x - a.x);
}

static int cell(float at)
{
	return CLAMP((int)at, 0, SIDE - 1);
}

/* Its corners are always marked, so that what is thinner than a texel still casts something. */
static void mark_triangle(struct footprint *footprint, const struct point p[3])
{
	int left = SIDE, right = 0, bottom = SIDE, top = 0;
	for (int i = 0; i < 3; i++) {
		int x = cell(p[i].x), y = cell(p[i].y);
		footprint->texels[y][x] = 255;
		left = MIN(left, x);
		right = MAX(right, x);
		bottom = MIN(bottom, y);
		top = MAX(top, y);
	}
	float winding = side_of(p[0], p[1], p[2]);
	for (int y = bottom; winding != 0 && y <= top; y++)
		for (int x = left; x <= right; x++) {
			struct point at = { (float)x + 0.5f, (float)y + 0.5f };
			if (!footprint->texels[y][x] && side_of(p[0], p[1], at) * winding >= 0 &&
			    side_of(p[1], p[2], at) * winding >= 0 &&
			    side_of(p[2], p[0], at) * winding >= 0)
				footprint->texels[y][x] = 255;
		}
}

static void mark_part(struct footprint *footprint, const struct model *model,
		      const struct model_part *part, const struct posed_vertex *pose)
{
	const struct model_range *range = &part->surface;
	const int32_t *centre = footprint->centre;
	float scale = SIDE / (2 * footprint->reach * MODEL_UNIT);
	const uint16_t *indices = model->indices + range->first_index;
	for (uint32_t first = 0; first < range->index_count; first += 3) {
		struct point corners[3];
		for (uint32_t i = 0; i < 3; i++) {
			uint32_t index = indices[first + i];
			const int16_t *at =
				pose ? pose[part->first_posed + index].position
				     : model->vertices[range->first_vertex + index].position;
			footprint->floor = MIN(footprint->floor, at[1]);
			corners[i] =
				(struct point){ SIDE / 2.0f + (float)(at[0] - centre[0]) * scale,
						SIDE / 2.0f - (float)(at[2] - centre[1]) * scale };
		}
		mark_triangle(footprint, corners);
	}
}

/* Along the rows, and then transposes, so that two calls blur both ways. */
static void blur_and_turn(struct footprint *footprint)
{
	uint8_t source[SIDE][SIDE];
	memcpy(source, footprint->texels, sizeof source);
	for (int y = 0; y < SIDE; y++)
		for (int x = -BLUR_RADIUS, sum = 0; x < SIDE; x++) {
			sum += x + BLUR_RADIUS < SIDE ? source[y][x + BLUR_RADIUS] : 0;
			sum -= x > BLUR_RADIUS ? source[y][x - BLUR_RADIUS - 1] : 0;
			if (x >= 0)
				footprint->texels[x][y] = (uint8_t)(sum / (2 * BLUR_RADIUS + 1));
		}
}

/* Of a few moments together, so that one shadow serves for the whole of a walk. */
static void mark_poses(struct footprint *footprint, const struct model *model,
		       struct playback *playback)
{
	struct poser *poser = poser_create(model, NULL);
	for (uint64_t moment = 0; poser && moment < POSES; moment++) {
		playback_advance(playback, moment * USEC_PER_SEC / POSES);
		const struct posed_vertex *pose = poser_pose(poser, &playback->mix, false);
		for (size_t i = 0; i < model->part_count; i++)
			if (model->parts[i].is_animated)
				mark_part(footprint, model, &model->parts[i], pose);
	}
	poser_destroy(poser);
}

void footprint_init(struct footprint *footprint, const struct model *model)
{
	struct settings defaults;
	struct playback playback = { 0 };
	settings_init(&defaults);
	playback_change(&playback, model, &defaults, 0);
	const uint32_t *half = playback.bounds.half_size;
	*footprint = (struct footprint){
		.reach = BORDER * (float)MAX(MAX(half[0], half[2]), MODEL_UNIT / 16) / MODEL_UNIT,
		.floor = MODEL_UNIT,
		.centre = { playback.bounds.centre[0], playback.bounds.centre[2] },
	};
	for (size_t i = 0; i < model->part_count; i++)
		if (!model->parts[i].is_animated)
			mark_part(footprint, model, &model->parts[i], NULL);
	if (model->posed_count)
		mark_poses(footprint, model, &playback);
	for (int pass = 0; pass < 2 * BLUR_PASSES; pass++)
		blur_and_turn(footprint);
	/* A cut low in the blur gives a rounded pool with a clean edge, as an animator would paint
	 * it. */
	for (int y = 0; y < SIDE; y++)
		for (int x = 0; x < SIDE; x++)
			footprint->texels[y][x] =
				(uint8_t)CLAMP((footprint->texels[y][x] - 50) * 11, 0, 255);
}
