/* Chooses the edges that are drawn from one point of view. Only strokes_init allocates. */
#pragma once

#include "scene/asset/model.h"
#include "scene/lines/facing.h"

/* In the order of drawing, so that what is left out of a full strip matters least. */
enum stroke_kind {
	/* A contour or a border. The surface is on one side of it, and the line on the other. */
	STROKE_CONTOUR,
	/* A contour that the surface mostly hides, and that must not show through it. */
	STROKE_DEEP,
	STROKE_CREASE,
	STROKE_KIND_COUNT
};

struct stroke {
	const struct edge *edge;
	uint32_t part;
	uint8_t kind;
	/* Which of the edge's faces is seen. */
	uint8_t face;
	/* The end from which the surface is on its left. */
	uint8_t start;
};

/* How one part is inked. Zeroed, it is not. */
struct pen {
	bool draws_contours, draws_creases, is_double_sided;
	/* Borders that lie on another surface, as an avatar's eyes do, get no line. */
	bool hides_borders;
	/* It only hides the steps of a part that is all of its colour, as a line's overlap does. */
	bool is_paint;
	/* Its width is the sum of pixels of the screen, a share of its height, and a length. */
	float pixels, height_share, length;
	uint8_t color[4];
};

struct strokes {
	const struct model *model;
	facing_kernel kernel;
	/* For each animated face, whether it is toward the eye. */
	uint8_t *toward;
	/* Of the last choice, by part. Strokes beyond the capacity are left out. */
	struct stroke *items;
	size_t count, capacity;
	const struct posed_vertex *pose;
};

/* Borrows the model. False if memory ran out; finish it either way. */
bool strokes_init(struct strokes *strokes, const struct model *model);
void strokes_finish(struct strokes *strokes);
/* There is a pen for each part. `eye` is as a camera has it. `pose` is NULL if nothing moves. */
void strokes_choose(struct strokes *strokes, const struct pen *pens, const float eye[4],
		    const struct posed_vertex *pose);

static inline const int16_t *strokes_position(const struct strokes *strokes, uint32_t point)
{
	size_t still = strokes->model->vertex_count;
	return point < still ? strokes->model->vertices[point].position
			     : strokes->pose[point - still].position;
}
