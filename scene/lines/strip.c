#include "scene/lines/strip.h"

#include <stdlib.h>
#include <string.h>

/* The cosine of the sharpest turn that is mitred, 35 degrees. A sharper one is rounded. */
#define MITRE_COSINE 0.82f
/* Two ends, each with a tip and a repeated vertex; and a half turn, in steps of 22.5 degrees. */
#define CHAIN_VERTICES 8
#define KNOT_VERTICES 18
/* Points nearer together than this, in pixels, have no direction worth following. */
#define LEAST_STEP 1.0f
/* Keeps a vertex's `width` within its type. */
#define WIDEST 900.0f
/* How far all lines come forward, in pixels. */
#define LIFT 1.0f
/* In line widths. The outer side comes forward, so that a surface just behind cannot cut it. */
#define TILT 1.25f
/* A contour shorter than this is a wrinkle, which goes back so that it shows only over a gap. */
#define WRINKLE_LENGTH 10.0f
#define WRINKLE_SINK 5.0f
/* In the units of a vertex. */
#define DEEP_SINK (0.024f * MODEL_UNIT)
#define FARTHEST 0.9999f

/* A point of a chain, in pixels from the middle of the target. */
struct knot {
	vec2 at;
	/* Where the chain arrives and where it leaves, which differ if it runs toward the eye. */
	float depths[2];
	/* How far the line reaches to its left and right, and how much nearer it is on the right.
	 */
	float left, right, tilt;
	/* The depth of one pixel here. */
	float pixel_depth;
	/* Of unit length, and to the right of the way to the next knot, which is `step` away. */
	vec2 normal;
	float step;
	_Alignas(4) uint8_t color[4];
	bool is_hard;
};

struct layout {
	const struct strokes *strokes;
	struct strip_ink ink;
	/* Rows that take a vertex to pixels, depth and w, before the division. */
	vec4 rows[4];
	struct strip_view view;
	/* How fast clip z and w grow away from the eye. */
	float z_rate, w_rate;
	float overlap;
	vec2 device_from_pixel;
	struct strip_vertex *out, *end;
};

bool strip_init(struct strip *strip, const struct strokes *strokes)
{
	size_t most = strokes->capacity;
	*strip = (struct strip){
		.capacity = MIN(most * 2 * (CHAIN_VERTICES + KNOT_VERTICES), 8192 + 5 * most) + 64,
		.knots = calloc(most + 2, sizeof *strip->knots),
	};
	strip->vertices = calloc(strip->capacity, sizeof *strip->vertices);
	return chains_init(&strip->chains, strokes) && strip->knots && strip->vertices;
}

void strip_finish(struct strip *strip)
{
	chains_finish(&strip->chains);
	free(strip->knots);
	free(strip->vertices);
	*strip = (struct strip){ 0 };
}

float strip_overlap(float shorter_side)
{
	return CLAMP(shorter_side / 2400, 0.3f, 1.5f);
}

static float apply(const vec4 row, const vec3 point)
{
	return row[0] * point[0] + row[1] * point[1] + row[2] * point[2] + row[3];
}

static void place_knot(const struct layout *layout, uint32_t end, struct knot *restrict knot)
{
	const struct stroke *stroke = &layout->strokes->items[end / 2];
	const struct edge *edge = stroke->edge;
	const struct pen *pen = &layout->ink.pens[stroke->part];
	const struct strip_view *view = &layout->view;
	unsigned which = chains_edge_end(layout->strokes, end);
	const int16_t *position = strokes_position(layout->strokes, edge->points[which]);
	vec3 point = { position[0], position[1], position[2] };
	float shrink = 1 / apply(layout->rows[3], point);
	knot->at[0] = apply(layout->rows[0], point) * shrink;
	knot->at[1] = apply(layout->rows[1], point) * shrink;
	float depth = apply(layout->rows[2], point) * shrink;
	float pixel_depth = (layout->z_rate - depth * layout->w_rate) * view->pixel_length;
	float unit_pixels = shrink / view->pixel_length;

	float width = pen->pixels * view->pen_pixel + pen->height_share * view->pen_height +
		      pen->length * unit_pixels;
	width = MIN(width, WIDEST);
	float sink = -LIFT;
	if (stroke->kind == STROKE_CREASE) {
		knot->left = knot->right = width * view->crease_share * (float)edge->crease / 510;
		knot->tilt = 0;
		sink -= 2 * knot->left;
	} else {
		float deep = (float)(edge->roughness[which] * EDGE_ROUGHNESS_UNIT) +
			     (stroke->kind == STROKE_DEEP ? DEEP_SINK : 0);
		width = pen->is_paint ? layout->overlap : width;
		knot->left = pen->is_paint ? 0.5f : MIN(layout->overlap, width);
		knot->right = width;
		knot->tilt = deep > 0 ? 0 : TILT * width * pixel_depth;
		sink += deep * unit_pixels - (pen->is_paint ? 2 * LIFT : 0);
	}
	depth += sink * pixel_depth;
	depth = MAX(depth, knot->tilt - FARTHEST);
	knot->depths[0] = knot->depths[1] = MIN(depth, FARTHEST);
	knot->pixel_depth = pixel_depth;
	knot->is_hard = edge->flags & EDGE_HARD;

	const uint8_t *color = pen->color;
	if (layout->ink.colors && !pen->is_paint)
		color = layout->ink.colors[layout->strokes->model->parts[stroke->part]
						   .surface.first_vertex +
					   edge->vertices[stroke->face][which]];
	memcpy(knot->color, color, sizeof knot->color);
	/* Under a pixel wide, its soft sides alone would hold too much ink. */
	float whole = knot->left + knot->right;
	if (whole < 1 && !pen->is_paint)
		knot->color[3] = (uint8_t)(255 * 4 * MAX(whole, 0) / ((whole + 1) * (whole + 1)));
}

/* False if they are too near to have one. */
static bool find_normal(struct knot *from, const struct knot *to, float least)
{
	float x = to->at[0] - from->at[0], y = to->at[1] - from->at[1], square = x * x + y * y;
	if (!(square > least * least))
		return false;
	float scale = 1 / sqrtf(square);
	from->step = square * scale;
	from->normal[0] = y * scale;
	from->normal[1] = -x * scale;
	return true;
}

/* Takes the strokes of the chain that is entered by `end`. Returns the number of knots. */
static size_t place_chain(struct strip *strip, const struct layout *layout, uint32_t end)
{
	struct knot *last = strip->knots;
	place_knot(layout, end, last);
	while (end != NO_END && !strip->chains.is_taken[end / 2]) {
		strip->chains.is_taken[end / 2] = true;
		place_knot(layout, end ^ 1, last + 1);
		end = strip->chains.mates[end ^ 1];
		if (find_normal(last, last + 1, LEAST_STEP))
			last++;
		else
			last->depths[1] = last[1].depths[1];
	}
	return (size_t)(last - strip->knots) + 1;
}

/*
 * Where a contour is short or fades into a smooth surface, it is set back rather than made thin.
 * The surface then hides what would be a stray stroke, and the model's own outline keeps its width.
 */
static void settle_contour(struct knot *knots, size_t count, bool is_loop)
{
	struct knot *last = &knots[count - 1];
	float length = 0, width = knots->right;
	for (const struct knot *knot = knots; knot < last && length < WRINKLE_LENGTH * width;
	     knot++)
		length += knot->step;
	if (length < WRINKLE_LENGTH * width) {
		float share = 1 - length / (WRINKLE_LENGTH * width);
		for (struct knot *knot = knots; knot <= last; knot++) {
			float sink = share * WRINKLE_SINK * width * knot->pixel_depth;
			knot->depths[0] = MIN(knot->depths[0] + sink, FARTHEST);
			knot->depths[1] = MIN(knot->depths[1] + sink, FARTHEST);
			knot->tilt *= 1 - share;
		}
	}
	knots->tilt = is_loop || knots->is_hard ? knots->tilt : 0;
	last->tilt = is_loop || last->is_hard ? last->tilt : 0;
}

static inline int16_t quantize_depth(float depth)
{
	return (int16_t)((depth > -FARTHEST ? MIN(depth, FARTHEST) : -FARTHEST) * INT16_MAX);
}

/* The two vertices across the line. `across` is longer than a unit at a mitre. */
static inline void emit_pair(struct layout *layout, const struct knot *knot, const vec2 across,
			     float depth)
{
	float left = knot->left + 0.5f, right = knot->right + 0.5f;
	int16_t whole = (int16_t)((left + right) * STRIP_SUBPIXELS + 0.5f);
	struct strip_vertex *restrict pair = layout->out;
#pragma GCC unroll 2
	for (size_t axis = 0; axis < 2; axis++) {
		float at = knot->at[axis], step = across[axis];
		pair[0].position[axis] = (at - step * left) * layout->device_from_pixel[axis];
		pair[1].position[axis] = (at + step * right) * layout->device_from_pixel[axis];
	}
	pair[0].depth = quantize_depth(depth);
	pair[1].depth = quantize_depth(depth - knot->tilt);
	pair[0].width = whole;
	pair[1].width = (int16_t)-whole;
	memcpy(pair[0].color, knot->color, 4);
	memcpy(pair[1].color, knot->color, 4);
	layout->out += 2;
}

/* With `is_last` it stops where the join's first pair is, as a loop began with all of the join. */
static void emit_join(struct layout *layout, const struct knot *knot, const vec2 from, bool is_last)
{
	const float *to = knot->normal;
	float cosine = from[0] * to[0] + from[1] * to[1];
	if (cosine > MITRE_COSINE) {
		float scale = 1 / (1 + cosine);
		vec2 mitre = { (from[0] + to[0]) * scale, (from[1] + to[1]) * scale };
		emit_pair(layout, knot, mitre, knot->depths[0]);
		if (!is_last && knot->depths[1] != knot->depths[0])
			emit_pair(layout, knot, mitre, knot->depths[1]);
		return;
	}
	emit_pair(layout, knot, from, knot->depths[0]);
	if (is_last)
		return;
	/* A contour that turns right overlaps itself. One that doubles back is a point. */
	bool turns_left = from[0] * to[1] - from[1] * to[0] > 0;
	bool is_round = turns_left || knot->left == knot->right || cosine < -0.999f;
	const float step_cosine = 0.92388f;
	float step_sine = turns_left || cosine < -0.999f ? 0.38268f : -0.38268f;
	vec2 across = { from[0], from[1] };
	for (int step = 0; is_round && step < 7 && across[0] * to[0] + across[1] * to[1] < 0.9f;
	     step++) {
		float x = across[0] * step_cosine - across[1] * step_sine;
		across[1] = across[0] * step_sine + across[1] * step_cosine;
		across[0] = x;
		emit_pair(layout, knot, across, MIN(knot->depths[0], knot->depths[1]));
	}
	emit_pair(layout, knot, to, knot->depths[1]);
}

/* Past an end, `way` being 1 or -1. A contour that fades into a smooth surface comes to a point. */
static void emit_tip(struct layout *layout, const struct knot *knot, const vec2 normal, float way)
{
	struct knot tip = *knot;
	float length = way * (knot->is_hard ? 1 : 1 + 0.6f * knot->right);
	tip.at[0] -= normal[1] * length;
	tip.at[1] += normal[0] * length;
	if (knot->is_hard)
		tip.color[3] = 0;
	else
		tip.left = tip.right = -0.25f;
	emit_pair(layout, &tip, normal, knot->depths[way > 0]);
}

static void emit_chain(struct layout *layout, struct knot *knots, size_t count, bool is_loop)
{
	struct knot *last = &knots[count - 1];
	if (count < 2 || layout->end - layout->out < CHAIN_VERTICES + 2 * KNOT_VERTICES)
		return;
	/* Repeating a chain's first and last vertices leaves no triangle between two chains. */
	struct strip_vertex *first = layout->out++;
	is_loop = is_loop && count > 2 && find_normal(last - 1, knots, LEAST_STEP / 4);
	if (is_loop) {
		knots->depths[0] = last->depths[0];
		emit_join(layout, knots, last[-1].normal, false);
	} else {
		emit_tip(layout, knots, knots->normal, -1);
		emit_pair(layout, knots, knots->normal, knots->depths[1]);
	}
	struct knot *knot = knots + 1;
	for (; knot < last && layout->end - layout->out >= CHAIN_VERTICES + KNOT_VERTICES; knot++)
		emit_join(layout, knot, knot[-1].normal, false);
	if (is_loop && knot == last) {
		emit_join(layout, knots, last[-1].normal, true);
	} else {
		emit_pair(layout, knot, knot[-1].normal, knot->depths[0]);
		emit_tip(layout, knot, knot[-1].normal, 1);
	}
	first[0] = first[1];
	layout->out[0] = layout->out[-1];
	layout->out++;
}

static void layout_view(struct layout *layout, const struct strip_view *view)
{
	const float scales[4] = { view->width / 2, view->height / 2, 1, 1 };
	for (size_t row = 0; row < 4; row++)
		for (size_t column = 0; column < 4; column++)
			layout->rows[row][column] =
				view->clip_from_vertex[column][row] * scales[row];
	layout->view = *view;
	layout->overlap = strip_overlap(MIN(view->width, view->height));
	layout->z_rate = glm_vec3_norm(layout->rows[2]);
	layout->w_rate = glm_vec3_norm(layout->rows[3]);
	layout->device_from_pixel[0] = 1 / scales[0];
	layout->device_from_pixel[1] = 1 / scales[1];
}

void strip_build(struct strip *strip, const struct strokes *strokes, struct strip_ink ink,
		 const struct strip_view *view)
{
	struct layout layout = { strokes, ink, .out = strip->vertices,
				 .end = strip->vertices + strip->capacity };
	layout_view(&layout, view);
	for (enum stroke_kind kind = 0; kind < STROKE_KIND_COUNT; kind++) {
		size_t member_count = chains_link(&strip->chains, strokes, kind);
		for (size_t member = 0; member < member_count; member++) {
			uint32_t i = strip->chains.members[member].stroke;
			if (strip->chains.is_taken[i])
				continue;
			uint32_t first = chains_find_first(&strip->chains, i);
			bool is_loop = strip->chains.mates[first] != NO_END;
			size_t count = place_chain(strip, &layout, first);
			if (kind == STROKE_CONTOUR)
				settle_contour(strip->knots, count, is_loop);
			emit_chain(&layout, strip->knots, count, is_loop);
		}
	}
	strip->count = (size_t)(layout.out - strip->vertices);
}
