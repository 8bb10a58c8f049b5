#include "scene/lines/strokes.h"

#include <cglm/cglm.h>
#include <stdlib.h>

/* Room for the contours of any model. One with many edges gets room for a fifth of them. */
#define LEAST_CAPACITY 4096

/* A part's pen and its number, on their way through the choice. */
struct inking {
	const struct pen *pen;
	uint32_t part;
};

bool strokes_init(struct strokes *strokes, const struct model *model)
{
	const struct model_edges *all = &model->edges;
	size_t capacity = MAX(LEAST_CAPACITY, all->count / 5), rough = 0;
	for (size_t i = 0; i < all->count; i++) {
		capacity += all->edges[i].crease || all->edges[i].flags & EDGE_BORDER;
		rough += all->edges[i].roughness[0] > 0;
	}
	capacity += rough / 4;
	*strokes = (struct strokes){ model, facing_choose_kernel(), calloc(all->face_count + 1, 1),
				     .capacity = MIN(capacity, all->count) };
	strokes->items = calloc(strokes->capacity + 1, sizeof *strokes->items);
	return strokes->toward && strokes->items;
}

void strokes_finish(struct strokes *strokes)
{
	free(strokes->toward);
	free(strokes->items);
	*strokes = (struct strokes){ 0 };
}

/* `toward` has a bit for each of the edge's faces. */
static inline __attribute__((always_inline)) void consider(struct strokes *strokes,
							   struct inking inking,
							   const struct edge *edge, unsigned toward,
							   bool is_concave)
{
	const struct pen *pen = inking.pen;
	bool first = toward & 1, is_open = edge->flags & EDGE_OPEN_SHELL;
	bool outside = pen->is_double_sided || edge->flags & EDGE_OUTSIDE_DRAWN;
	bool inside = pen->is_double_sided || edge->flags & EDGE_INSIDE_DRAWN;
	bool is_drawn = first ? outside : inside;
	struct stroke stroke = { edge, inking.part, STROKE_CONTOUR, .start = !first };
	if (toward == 1 || toward == 2) {
		if (is_concave && !is_open)
			return;
		stroke.kind = is_concave ? STROKE_DEEP : STROKE_CONTOUR;
		stroke.face = outside && !(is_concave && inside) ? !first : first;
	} else if (is_drawn && edge->flags & EDGE_BORDER) {
		stroke.kind = pen->hides_borders ? STROKE_DEEP : STROKE_CONTOUR;
	} else if (is_drawn && pen->draws_creases && (first || is_open)) {
		stroke.kind = STROKE_CREASE;
	} else {
		return;
	}
	if (strokes->count < strokes->capacity)
		strokes->items[strokes->count++] = stroke;
}

static void choose_still(struct strokes *strokes, struct inking inking, const int16_t eye[4])
{
	const struct model_edges *all = &strokes->model->edges;
	struct edge_range range = strokes->model->parts[inking.part].edges;
	const struct edge_cluster *cluster = all->clusters + range.first_test;
	int32_t x = eye[0], y = eye[1], z = eye[2], w = eye[3];
	int32_t far_x = abs(x), far_y = abs(y), far_z = abs(z), far_w = abs(w);
	for (uint32_t first = 0; first < range.count; first += EDGE_CLUSTER_SIZE, cluster++) {
		const int16_t *centre = cluster->centre, *reach = cluster->reach;
		int32_t middle = centre[0] * x + centre[1] * y + centre[2] * z + centre[3] * w;
		bool is_alike = abs(middle) > reach[0] * far_x + reach[1] * far_y +
						      reach[2] * far_z + reach[3] * far_w;
		if (is_alike && !cluster->marked)
			continue;
		uint32_t toward = middle > 0 ? UINT32_MAX : 0;
		if (!is_alike)
			toward = strokes->kernel(&all->planes[cluster - all->clusters], eye);
		uint32_t wanted = (toward ^ toward >> EDGE_CLUSTER_SIZE) | cluster->marked;
		wanted &= (1u << MIN(range.count - first, EDGE_CLUSTER_SIZE)) - 1;
		for (; wanted; wanted &= wanted - 1) {
			unsigned i = (unsigned)__builtin_ctz(wanted);
			const struct edge *edge = &all->edges[range.first + first + i];
			consider(strokes, inking, edge,
				 (toward >> i & 1) | (toward >> (EDGE_CLUSTER_SIZE - 1 + i) & 2),
				 edge->flags & EDGE_CONCAVE);
		}
	}
}

/* Returns the face's first corner. */
static inline const int16_t *posed_normal(const struct strokes *strokes,
					  const struct edge_face *face, vec3 normal)
{
	const struct posed_vertex *pose = strokes->pose;
	size_t still = strokes->model->vertex_count;
	const int16_t *a = pose[face->points[0] - still].position;
	const int16_t *b = pose[face->points[1] - still].position;
	const int16_t *c = pose[face->points[2] - still].position;
	glm_vec3_cross((vec3){ (float)(b[0] - a[0]), (float)(b[1] - a[1]), (float)(b[2] - a[2]) },
		       (vec3){ (float)(c[0] - a[0]), (float)(c[1] - a[1]), (float)(c[2] - a[2]) },
		       normal);
	return a;
}

static void face_the_eye(struct strokes *strokes, const float eye[4])
{
	/* A copy, which the stores cannot be thought to change. */
	const struct model model = *strokes->model;
	const struct strokes own = { &model, .toward = strokes->toward, .pose = strokes->pose };
	float x = eye[0] * MODEL_UNIT, y = eye[1] * MODEL_UNIT, z = eye[2] * MODEL_UNIT, w = eye[3];
	for (size_t i = 0; i < model.edges.face_count; i++) {
		vec3 normal;
		const int16_t *at = posed_normal(&own, &model.edges.faces[i], normal);
		vec3 to_eye = { x - w * (float)at[0], y - w * (float)at[1], z - w * (float)at[2] };
		own.toward[i] = glm_vec3_dot(normal, to_eye) > 0;
	}
}

static bool is_posed_concave(const struct strokes *strokes, const struct edge *edge,
			     const struct edge_sides *sides)
{
	const struct edge_face *faces = strokes->model->edges.faces;
	const uint32_t *other = faces[sides->faces[1]].points;
	/* The other face's third point is what is left when the edge's two cancel. */
	uint32_t third = other[0] ^ other[1] ^ other[2] ^ edge->points[0] ^ edge->points[1];
	third = third == other[1] || third == other[2] ? third : other[0];
	vec3 normal;
	const int16_t *from = posed_normal(strokes, &faces[sides->faces[0]], normal);
	const int16_t *to = strokes_position(strokes, third);
	float height =
		glm_vec3_dot(normal, (vec3){ (float)(to[0] - from[0]), (float)(to[1] - from[1]),
					     (float)(to[2] - from[2]) });
	/* By more than a pose's rounding. */
	return height > 0 && height * height > 4 * glm_vec3_norm2(normal);
}

static void choose_posed(struct strokes *strokes, struct inking inking)
{
	const struct model_edges *all = &strokes->model->edges;
	struct edge_range range = strokes->model->parts[inking.part].edges;
	const struct edge_sides *sides = all->sides + range.first_test;
	const struct edge *edge = all->edges + range.first, *end = edge + range.count;
	const uint8_t *faces = strokes->toward;
	for (; edge < end; edge++, sides++) {
		unsigned first = faces[sides->faces[0]], second = faces[sides->faces[1]];
		if (first != second || edge->crease || edge->flags & EDGE_BORDER)
			consider(strokes, inking, edge, first | second << 1,
				 first != second && is_posed_concave(strokes, edge, sides));
	}
}

void strokes_choose(struct strokes *strokes, const struct pen *pens, const float eye[4],
		    const struct posed_vertex *pose)
{
	float largest = fmaxf(fmaxf(fabsf(eye[0]), fabsf(eye[1])), fmaxf(fabsf(eye[2]), eye[3]));
	int16_t whole_eye[4];
	for (size_t i = 0; i < 4; i++)
		whole_eye[i] = (int16_t)lrintf(eye[i] / largest * FACING_EYE_UNIT);
	strokes->count = 0;
	strokes->pose = pose;
	if (pose)
		face_the_eye(strokes, eye);
	for (uint32_t part = 0; part < strokes->model->part_count; part++) {
		struct inking inking = { &pens[part], part };
		if (inking.pen->draws_contours && !strokes->model->parts[part].is_animated)
			choose_still(strokes, inking, whole_eye);
		else if (inking.pen->draws_contours && pose)
			choose_posed(strokes, inking);
	}
}
