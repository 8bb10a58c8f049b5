/* Lists the edges that can ever show, by part, with those that turn from the eye together. */
#include <stdlib.h>
#include <string.h>

#include "import/bake/edges/mesh.h"

/* Below this bend, the rounding of planes could make a concave edge a contour. */
#define LEAST_CONCAVE 0.002

struct listed {
	uint32_t part, order, side;
};

static const struct mesh_face *other_face(const struct edge_mesh *mesh, uint32_t side)
{
	uint32_t twin = side_twin(mesh, side);
	return &mesh->faces[(twin == NO_SIDE ? side : twin) / 3];
}

static const struct model_part *part_of(const struct edge_mesh *mesh, const struct mesh_face *face)
{
	return &mesh->source->parts[face->source->part];
}

static int claim(const struct edge_mesh *mesh, const struct mesh_face *face)
{
	uint32_t flags = mesh->source->materials[part_of(mesh, face)->material].flags;
	return face->source->is_solid ? 1 + !(flags & MATERIAL_NO_OUTLINE) : 0;
}

static bool is_concave(const struct edge_mesh *mesh, uint32_t side)
{
	return side_twin(mesh, side) != NO_SIDE && side_bend(mesh, side) < -LEAST_CONCAVE;
}

/* Of an edge's two sides, this is true of one at most. */
static bool is_listed(const struct edge_mesh *mesh, uint32_t side)
{
	const struct mesh_face *face = &mesh->faces[side / 3], *other = other_face(mesh, side);
	int lead = claim(mesh, face) - claim(mesh, other);
	if (!face->source->is_solid || lead < 0 || (lead == 0 && side_twin(mesh, side) < side))
		return false;
	if (face->marks[side % 3] || face == other)
		return face->marks[side % 3];
	return part_of(mesh, face)->is_animated ||
	       (memcmp(face->plane, other->plane, sizeof face->plane) != 0 &&
		(mesh->shells[face->shell].is_open || !is_concave(mesh, side)));
}

/* By how sharp it is, and then along a Morton curve through its faces' mean plane. */
static uint32_t order_of(const struct edge_mesh *mesh, uint32_t side)
{
	const int16_t *own = mesh->faces[side / 3].plane, *other = other_face(mesh, side)->plane;
	uint32_t order = 0;
	int spread = 0;
	for (size_t i = 0; i < 4; i++) {
		/* The eye is several radii away, so an offset counts for less. */
		int mean = (own[i] + other[i]) / (i < 3 ? 2 : 8);
		uint32_t bits = (uint32_t)MIN(mean + EDGE_PLANE_UNIT, INT16_MAX) >> 8;
		bits = (bits | bits << 12) & 0x000f000f;
		bits = (bits | bits << 6) & 0x03030303;
		order |= ((bits | bits << 3) & 0x11111111) << i;
		spread = MAX(spread, abs(own[i] - other[i]));
	}
	return order | (uint32_t)((spread > EDGE_PLANE_UNIT / 5) + (spread > EDGE_PLANE_UNIT / 2))
			       << 28;
}

static int compare_listed(const void *left, const void *right)
{
	const struct listed *a = left, *b = right;
	if (a->part != b->part)
		return a->part < b->part ? -1 : 1;
	if (a->order != b->order)
		return a->order < b->order ? -1 : 1;
	return (a->side > b->side) - (a->side < b->side);
}

static uint32_t name_point(const struct edge_mesh *mesh, uint32_t number)
{
	const struct mesh_point *point = &mesh->points[number];
	const struct model_part *part = &mesh->source->parts[point->part];
	if (!part->is_animated)
		return point->vertex;
	return (uint32_t)mesh->source->vertex_count + part->first_posed + point->vertex -
	       part->surface.first_vertex;
}

static struct edge describe(const struct edge_mesh *mesh, uint32_t side)
{
	const struct mesh_face *face = &mesh->faces[side / 3], *other = other_face(mesh, side);
	bool is_border = face == other;
	struct edge edge = {
		.flags =
			(uint8_t)((is_border ? EDGE_BORDER : 0) |
				  (is_border || side_is_hard(mesh, side) ? EDGE_HARD : 0) |
				  (is_concave(mesh, side) ? EDGE_CONCAVE : 0) |
				  (face->is_doubled || !face->is_flipped ? EDGE_OUTSIDE_DRAWN : 0) |
				  (face->is_doubled || face->is_flipped ? EDGE_INSIDE_DRAWN : 0) |
				  (mesh->shells[face->shell].is_open ? EDGE_OPEN_SHELL : 0)),
		.crease = is_border ? 0 : face->marks[side % 3],
	};
	for (uint32_t end = 0; end < 2; end++) {
		uint32_t point = side_point(mesh, side, end);
		edge.points[end] = name_point(mesh, point);
		edge.roughness[end] =
			(uint8_t)MIN(mesh->points[point].roughness / EDGE_ROUGHNESS_UNIT, 255);
		edge.vertices[0][end] = face->source->vertices[side_corner(mesh, side, end)];
		edge.vertices[1][end] = is_border || other->source->part != face->source->part
						? edge.vertices[0][end]
						: other->source->vertices[side_corner(
							  mesh, side_twin(mesh, side), !end)];
	}
	return edge;
}

static void write_cluster(const struct edge_mesh *mesh, const struct listed *list, size_t count,
			  struct edge_sections *out)
{
	struct edge_cluster cluster = { 0 };
	struct edge_planes planes;
	for (size_t i = 0; i < count; i++)
		if (mesh->faces[list[i].side / 3].marks[list[i].side % 3])
			cluster.marked |= 1u << i;
	for (size_t axis = 0; axis < 4; axis++) {
		int low = INT16_MAX, high = INT16_MIN;
		for (size_t i = 0; i < EDGE_CLUSTER_SIZE; i++) {
			uint32_t side = list[MIN(i, count - 1)].side;
			int16_t own = mesh->faces[side / 3].plane[axis];
			int16_t other = other_face(mesh, side)->plane[axis];
			planes.pairs[axis / 2][i][axis % 2] = own;
			planes.pairs[axis / 2][EDGE_CLUSTER_SIZE + i][axis % 2] = other;
			low = MIN(low, MIN(own, other));
			high = MAX(high, MAX(own, other));
		}
		cluster.centre[axis] = (int16_t)(low + (high - low) / 2);
		cluster.reach[axis] = (int16_t)(high - cluster.centre[axis]);
	}
	buffer_append(&out->clusters, &cluster, sizeof cluster);
	buffer_append(&out->planes, &planes, sizeof planes);
}

/* `numbers` has each face's place among those written, plus one. */
static uint32_t write_face(const struct edge_mesh *mesh, const struct mesh_face *face,
			   uint32_t *numbers, struct edge_sections *out)
{
	uint32_t *number = &numbers[face - mesh->faces];
	if (!*number) {
		struct edge_face written = { { name_point(mesh, face->points[0]),
					       name_point(mesh, face->points[1 + face->is_flipped]),
					       name_point(mesh,
							  face->points[2 - face->is_flipped]) } };
		buffer_append(&out->faces, &written, sizeof written);
		*number = (uint32_t)BUFFER_COUNT(&out->faces, struct edge_face);
	}
	return *number - 1;
}

static void write_part(const struct edge_mesh *mesh, const struct listed *list, uint32_t count,
		       uint32_t *face_numbers, struct edge_sections *out)
{
	struct model_part *part = &mesh->source->parts[list->part];
	size_t first_test = part->is_animated ? BUFFER_COUNT(&out->sides, struct edge_sides)
					      : BUFFER_COUNT(&out->clusters, struct edge_cluster);
	part->edges = (struct edge_range){ (uint32_t)BUFFER_COUNT(&out->edges, struct edge), count,
					   (uint32_t)first_test };
	for (uint32_t i = 0; i < count; i++) {
		uint32_t side = list[i].side;
		struct edge edge = describe(mesh, side);
		buffer_append(&out->edges, &edge, sizeof edge);
		if (part->is_animated) {
			struct edge_sides sides;
			sides.faces[0] =
				write_face(mesh, &mesh->faces[side / 3], face_numbers, out);
			sides.faces[1] =
				write_face(mesh, other_face(mesh, side), face_numbers, out);
			buffer_append(&out->sides, &sides, sizeof sides);
		} else if (i % EDGE_CLUSTER_SIZE == 0) {
			write_cluster(mesh, list + i, MIN(count - i, EDGE_CLUSTER_SIZE), out);
		}
	}
}

bool mesh_write_edges(struct edge_mesh *mesh, struct edge_sections *out)
{
	struct listed *list = calloc(3 * (size_t)mesh->face_count + 1, sizeof *list);
	uint32_t *face_numbers = calloc(mesh->face_count + 1, sizeof *face_numbers), count = 0;
	bool ready = list && face_numbers;
	for (uint32_t side = 0; ready && side < 3 * mesh->face_count; side++)
		if (is_listed(mesh, side))
			list[count++] = (struct listed){ mesh->faces[side / 3].source->part,
							 order_of(mesh, side), side };
	if (ready)
		qsort(list, count, sizeof *list, compare_listed);
	for (uint32_t first = 0, end = 0; first < count; first = end) {
		while (end < count && list[end].part == list[first].part)
			end++;
		write_part(mesh, list + first, end - first, face_numbers, out);
	}
	free(list);
	free(face_numbers);
	return ready;
}
