#include "scene/shadow/shadow_mesh.h"

#include <stdlib.h>
#include <string.h>

/* Keeps a point that falls behind the camera on its own side of the screen. */
#define LEAST_W 0.01f

enum side {
	SIDE_RIGHT,
	SIDE_UP,
	SIDE_LEFT,
	SIDE_DOWN,
	SIDE_COUNT
};

bool shadow_mesh_init(struct shadow_mesh *mesh, const struct caster *caster, struct error *error)
{
	size_t points = caster->header.point_count, triangles = caster->header.triangle_count;
	/* An edge adds two vertices at most, and two triangles and as many corners. */
	*mesh = (struct shadow_mesh){
		.vertex_capacity = points + MIN(2 * caster->edge_count, SHADOW_MAX_TRIANGLES),
		.index_capacity = 3 * MIN(triangles + 6 * caster->edge_count, SHADOW_MAX_TRIANGLES),
	};
	mesh->vertices = calloc(mesh->vertex_capacity, sizeof *mesh->vertices);
	mesh->indices = calloc(mesh->index_capacity, sizeof *mesh->indices);
	mesh->is_anticlockwise = calloc(triangles, sizeof *mesh->is_anticlockwise);
	mesh->outer = calloc(points, sizeof *mesh->outer);
	return (mesh->vertices && mesh->indices && mesh->is_anticlockwise && mesh->outer) ||
	       error_no_memory(error);
}

void shadow_mesh_finish(struct shadow_mesh *mesh)
{
	free(mesh->vertices);
	free(mesh->indices);
	free(mesh->is_anticlockwise);
	free(mesh->outer);
	*mesh = (struct shadow_mesh){ 0 };
}

static void project_points(struct shadow_vertex *restrict vertices, const struct caster *caster,
			   const struct posed_vertex *pose,
			   const struct floor_projection *projection)
{
	const vec4 *rows = projection->rows;
	for (size_t i = 0; i < caster->header.point_count; i++) {
		const struct caster_point *point = &caster->points[i];
		const int16_t *at =
			point->posed ? pose[point->posed - 1].position : point->position;
		float x = at[0], height = (float)MAX(at[1] - projection->floor, 0), z = at[2];
		float w = rows[2][0] * x + rows[2][1] * height + rows[2][2] * z + rows[2][3];
		float scale = 1 / MAX(w, LEAST_W);
		vertices[i] = (struct shadow_vertex){
			(rows[0][0] * x + rows[0][1] * height + rows[0][2] * z + rows[0][3]) *
				scale,
			(rows[1][0] * x + rows[1][1] * height + rows[1][2] * z + rows[1][3]) *
				scale,
			1,
		};
	}
}

static uint16_t *write_triangle(uint16_t *indices, uint16_t a, uint16_t b, uint16_t c)
{
	indices[0] = a;
	indices[1] = b;
	indices[2] = c;
	return indices + 3;
}

static void add_triangle(struct shadow_mesh *mesh, uint16_t a, uint16_t b, uint16_t c)
{
	write_triangle(mesh->indices + mesh->index_count, a, b, c);
	mesh->index_count += 3;
}

/* Half of a closed surface covers all of its shadow. */
static void write_body(struct shadow_mesh *mesh, const struct caster *caster)
{
	const struct shadow_vertex *vertices = mesh->vertices;
	uint16_t *next = mesh->indices;
	for (size_t i = 0; i < caster->header.triangle_count; i++) {
		const uint16_t *points = caster->triangles[i].points;
		const struct shadow_vertex *a = &vertices[points[0]], *b = &vertices[points[1]],
					   *c = &vertices[points[2]];
		bool is_anticlockwise =
			(b->x - a->x) * (c->y - a->y) > (b->y - a->y) * (c->x - a->x);
		mesh->is_anticlockwise[i] = is_anticlockwise;
		if (is_anticlockwise || i >= caster->header.closed_count)
			next = write_triangle(next, points[0], points[1], points[2]);
	}
	mesh->index_count = (size_t)(next - mesh->indices);
}

/* Also closes the corner between this side of the point and those next to it. */
static uint16_t outer_vertex(struct shadow_mesh *mesh, uint16_t point, enum side side)
{
	static const float steps[SIDE_COUNT][2] = { { SHADOW_FRINGE_WIDTH, 0 },
						    { 0, SHADOW_FRINGE_WIDTH },
						    { -SHADOW_FRINGE_WIDTH, 0 },
						    { 0, -SHADOW_FRINGE_WIDTH } };
	uint16_t *outer = mesh->outer[point];
	if (outer[side])
		return outer[side];
	const struct shadow_vertex *inner = &mesh->vertices[point];
	outer[side] = (uint16_t)mesh->vertex_count++;
	mesh->vertices[outer[side]] =
		(struct shadow_vertex){ inner->x + steps[side][0], inner->y + steps[side][1], 0 };
	for (unsigned turn = 1; turn < SIDE_COUNT; turn += 2)
		if (outer[(side + turn) % SIDE_COUNT])
			add_triangle(mesh, point, outer[side], outer[(side + turn) % SIDE_COUNT]);
	return outer[side];
}

/*
 * The body lies to the left of the edge. As in Wu's lines, the strip is swept along a row or a
 * column, which needs no square root, and neighbours meet with no mitre.
 */
static void add_strip(struct shadow_mesh *mesh, uint16_t from, uint16_t to)
{
	float dx = mesh->vertices[to].x - mesh->vertices[from].x;
	float dy = mesh->vertices[to].y - mesh->vertices[from].y;
	enum side side = fabsf(dx) >= fabsf(dy) ? (dx > 0 ? SIDE_DOWN : SIDE_UP)
						: (dy > 0 ? SIDE_RIGHT : SIDE_LEFT);
	uint16_t outer_from = outer_vertex(mesh, from, side);
	uint16_t outer_to = outer_vertex(mesh, to, side);
	add_triangle(mesh, from, outer_from, outer_to);
	add_triangle(mesh, from, outer_to, to);
}

/* Along borders, and where the flattened surface folds over. The shortest go without if need be. */
static void add_fringe(struct shadow_mesh *mesh, const struct caster *caster)
{
	const size_t strip_with_corners = 6;
	const bool *is_anticlockwise = mesh->is_anticlockwise;
	memset(mesh->outer, 0, caster->header.point_count * sizeof *mesh->outer);
	const struct caster_edge *end = caster->edges + caster->edge_count;
	for (const struct caster_edge *edge = caster->edges; edge < end; edge++) {
		bool runs_forward = is_anticlockwise[edge->triangles[0]];
		if (edge->triangles[1] != CASTER_NO_TRIANGLE &&
		    is_anticlockwise[edge->triangles[1]] == runs_forward)
			continue;
		if (mesh->index_count + 3 * strip_with_corners > mesh->index_capacity)
			return;
		add_strip(mesh, edge->points[!runs_forward], edge->points[runs_forward]);
	}
}

void shadow_mesh_update(struct shadow_mesh *mesh, const struct caster *caster,
			const struct posed_vertex *pose, const struct floor_projection *projection)
{
	project_points(mesh->vertices, caster, pose, projection);
	mesh->vertex_count = caster->header.point_count;
	write_body(mesh, caster);
	add_fringe(mesh, caster);
}
