/* Joins corners that stand together, drops repeated faces, and finds each side's twin. */
#include <stdlib.h>
#include <string.h>

#include "import/bake/edges/mesh.h"

struct key {
	uint32_t words[3];
};

/* Numbers keys from zero, in the order in which they first come. */
struct numbering {
	struct key *keys;
	uint32_t *slots; /* a hash table of numbers, plus one */
	uint32_t count, slot_mask;
};

static bool numbering_init(struct numbering *numbering, size_t most)
{
	size_t slots = 16;
	while (slots < most + most / 4)
		slots *= 2;
	*numbering = (struct numbering){ calloc(most + 1, sizeof(struct key)),
					 calloc(slots, sizeof(uint32_t)), 0, (uint32_t)slots - 1 };
	return numbering->keys && numbering->slots;
}

static void numbering_finish(struct numbering *numbering)
{
	free(numbering->keys);
	free(numbering->slots);
}

static uint32_t number_of(struct numbering *numbering, struct key key)
{
	uint32_t hash = 0;
	for (size_t i = 0; i < LENGTH(key.words); i++) {
		hash = (hash ^ key.words[i]) * 0x9e3779b1u;
		hash ^= hash >> 15;
	}
	for (;; hash++) {
		uint32_t *slot = &numbering->slots[hash & numbering->slot_mask];
		if (!*slot) {
			numbering->keys[numbering->count] = key;
			*slot = ++numbering->count;
		}
		const uint32_t *known = numbering->keys[*slot - 1].words;
		if (known[0] == key.words[0] && known[1] == key.words[1] &&
		    known[2] == key.words[2])
			return *slot - 1;
	}
}

static uint32_t weld_corner(struct edge_mesh *mesh, struct numbering *points,
			    const struct inked_face *face, size_t corner)
{
	const struct model_part *part = &mesh->source->parts[face->part];
	uint32_t vertex = part->surface.first_vertex + face->vertices[corner];
	struct key key = { { 0, 0, face->paths[corner] } };
	uint16_t place[4] = { [3] = (uint16_t)part->is_animated };
	memcpy(place, mesh->source->vertices[vertex].position, sizeof(int16_t[3]));
	memcpy(key.words, place, sizeof place);
	uint32_t point = number_of(points, key);
	if (point == mesh->point_count)
		mesh->points[mesh->point_count++] = (struct mesh_point){ vertex, face->part, 0 };
	return point;
}

static bool is_wound_upward(const uint32_t points[3])
{
	return (points[0] < points[1]) + (points[1] < points[2]) + (points[2] < points[0]) == 2;
}

static void add_face(struct edge_mesh *mesh, struct numbering *faces, const struct mesh_face *face)
{
	uint32_t a = face->points[0], b = face->points[1], c = face->points[2];
	if (a == b || b == c || c == a)
		return;
	uint32_t low = MIN(a, MIN(b, c)), high = MAX(a, MAX(b, c));
	uint32_t number = number_of(faces, (struct key){ { low, a ^ b ^ c ^ low ^ high, high } });
	struct mesh_face *first = &mesh->faces[number];
	if (number == mesh->face_count) {
		mesh->faces[mesh->face_count++] = *face;
		return;
	}
	bool is_doubled = first->is_doubled ||
			  is_wound_upward(first->points) != is_wound_upward(face->points);
	if (!first->source->is_solid)
		*first = *face;
	first->is_doubled = is_doubled;
}

static bool weld_faces(struct edge_mesh *mesh)
{
	const struct edge_source *source = mesh->source;
	struct numbering points = { 0 }, faces = { 0 };
	bool ready = numbering_init(&points, source->vertex_count) &&
		     numbering_init(&faces, source->face_count);
	for (size_t i = 0; ready && i < source->face_count; i++) {
		struct mesh_face face = { &source->faces[i],
					  .twins = { NO_SIDE, NO_SIDE, NO_SIDE } };
		for (size_t corner = 0; corner < 3; corner++)
			face.points[corner] = weld_corner(mesh, &points, face.source, corner);
		add_face(mesh, &faces, &face);
	}
	numbering_finish(&points);
	numbering_finish(&faces);
	return ready;
}

static uint32_t *twin_of(struct edge_mesh *mesh, uint32_t side)
{
	return &mesh->faces[side / 3].twins[side % 3];
}

/* Sides that wait at an edge form a stack, linked through their twins. `top` is one too high. */
static uint32_t pop_side(struct edge_mesh *mesh, uint32_t *top)
{
	uint32_t side = *top - 1;
	*top = *twin_of(mesh, side) + 1;
	*twin_of(mesh, side) = NO_SIDE;
	return side;
}

static void join(struct edge_mesh *mesh, uint32_t side, uint32_t other)
{
	*twin_of(mesh, side) = other;
	*twin_of(mesh, other) = side;
}

/* Where more than two faces meet, those that are wound alike and come together are paired first. */
static bool pair_sides(struct edge_mesh *mesh)
{
	struct numbering edges;
	uint32_t side_count = 3 * mesh->face_count;
	uint32_t *waiting = calloc(side_count + 1, sizeof *waiting);
	bool ready = numbering_init(&edges, side_count) && waiting;
	for (uint32_t side = 0; ready && side < side_count; side++) {
		uint32_t from = side_point(mesh, side, 0), to = side_point(mesh, side, 1);
		uint32_t *top = &waiting[number_of(
			&edges, (struct key){ { MIN(from, to), MAX(from, to) } })];
		if (*top && side_point(mesh, *top - 1, 0) == to) {
			join(mesh, side, pop_side(mesh, top));
		} else {
			*twin_of(mesh, side) = *top - 1;
			*top = side + 1;
		}
	}
	for (uint32_t *top = waiting; ready && top < waiting + edges.count; top++)
		while (*top) {
			uint32_t side = pop_side(mesh, top);
			if (*top)
				join(mesh, side, pop_side(mesh, top));
		}
	free(waiting);
	numbering_finish(&edges);
	return ready;
}

bool mesh_weld(struct edge_mesh *mesh)
{
	mesh->points = calloc(mesh->source->vertex_count + 1, sizeof *mesh->points);
	mesh->faces = calloc(mesh->source->face_count + 1, sizeof *mesh->faces);
	return mesh->points && mesh->faces && weld_faces(mesh) && pair_sides(mesh);
}
