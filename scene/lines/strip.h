/* Lays chains of strokes out on the screen, as one triangle strip. Only strip_init allocates. */
#pragma once

#include <cglm/cglm.h>

#include "scene/lines/chains.h"

/* Of strip_vertex.width, to a pixel. shaders/outline.vert has it too. */
#define STRIP_SUBPIXELS 32

struct strip_vertex {
	/* In normalised device coordinates, so that all is interpolated as on the screen. */
	float position[2];
	/* Likewise, in 32767ths. A pixel is about 60 of them deep at 1080p. */
	int16_t depth;
	/* How far it is to the strip's other side: positive on the left, and negative on the right.
	 */
	int16_t width;
	uint8_t color[4];
};

/* It has no padding, so two can be compared whole. */
struct strip_view {
	mat4 clip_from_vertex;
	/* Of the target, in its own pixels, as are all lengths of the strip. */
	float width, height;
	/* How long a pixel is, in the units of a vertex, at a point whose clip w is 1. */
	float pixel_length;
	/* What a pen's `pixels` and `height_share` are multiplied by. */
	float pen_pixel, pen_height;
	/* A crease's share of its pen's width. */
	float crease_share;
};

struct strip_ink {
	const struct pen *pens;
	/* For each of the model's vertices, in place of its pen's colour. May be NULL. */
	const uint8_t (*colors)[4];
};

struct strip {
	struct chains chains;
	struct knot *knots;
	/* Chains that do not fit are left out. */
	struct strip_vertex *vertices;
	size_t count, capacity;
};

/* False if memory ran out; finish it either way. */
bool strip_init(struct strip *strip, const struct strokes *strokes);
void strip_finish(struct strip *strip);
void strip_build(struct strip *strip, const struct strokes *strokes, struct strip_ink ink,
		 const struct strip_view *view);
/* How far a line reaches over its surface to hide that one's steps, on a target of this size. */
float strip_overlap(float shorter_side);
