/* The welded mesh that the steps of edges_bake share. */
#pragma once

#include "import/bake/edges/edges.h"
#include "import/bake/vector.h"

#define NO_SIDE UINT32_MAX

struct mesh_point {
	/* The first vertex that stands here, among all the model's, and its part. */
	uint32_t vertex, part;
	/* How deep the noise is here, in the units of a vertex. */
	float roughness;
};

/* Side 3 f + i of the mesh runs from corner i of face f to the next. */
struct mesh_face {
	const struct inked_face *source;
	uint32_t points[3];
	/* The side that lies against each of its own, or NO_SIDE. */
	uint32_t twins[3];
	uint32_t shell;
	int16_t plane[4];
	/* For each side, on both of its faces: the strength of a crease, or 255 for a border. */
	uint8_t marks[3];
	/* It is wound against its shell's outside; the file has it once for each winding. */
	bool is_flipped, is_doubled;
};

/* Faces that are joined by their sides. */
struct mesh_shell {
	double area, border_length;
	uint32_t face_count, rough_count;
	bool is_open;
};

struct edge_mesh {
	const struct edge_source *source;
	struct mesh_point *points;
	struct mesh_face *faces;
	struct mesh_shell *shells;
	uint32_t point_count, face_count;
};

/* The steps, in order. Each is false if memory ran out. */
bool mesh_weld(struct edge_mesh *mesh);
bool mesh_find_shells(struct edge_mesh *mesh);
bool mesh_measure_roughness(struct edge_mesh *mesh);
bool mesh_mark_lines(struct edge_mesh *mesh);
bool mesh_write_edges(struct edge_mesh *mesh, struct edge_sections *out);

static inline struct vector mesh_position(const struct edge_mesh *mesh, uint32_t point)
{
	return VECTOR(mesh->source->vertices[mesh->points[point].vertex].position);
}

static inline struct vector face_outward(const struct mesh_face *face)
{
	return vector_scale(VECTOR(face->source->normal), face->is_flipped ? -1 : 1);
}

static inline uint32_t side_twin(const struct edge_mesh *mesh, uint32_t side)
{
	return mesh->faces[side / 3].twins[side % 3];
}

/* The corner at end 0 or 1, going anticlockwise as seen from outside. */
static inline uint32_t side_corner(const struct edge_mesh *mesh, uint32_t side, uint32_t end)
{
	return (side + (end ^ mesh->faces[side / 3].is_flipped)) % 3;
}

static inline uint32_t side_point(const struct edge_mesh *mesh, uint32_t side, uint32_t end)
{
	return mesh->faces[side / 3].points[side_corner(mesh, side, end)];
}

static inline struct vector side_vector(const struct edge_mesh *mesh, uint32_t side)
{
	return vector_subtract(mesh_position(mesh, side_point(mesh, side, 1)),
			       mesh_position(mesh, side_point(mesh, side, 0)));
}

/* Of a side with a twin: the chord between its faces' normals, negative where it is concave. */
static inline double side_bend(const struct edge_mesh *mesh, uint32_t side)
{
	struct vector own = face_outward(&mesh->faces[side / 3]);
	struct vector other = face_outward(&mesh->faces[side_twin(mesh, side) / 3]);
	double chord = vector_length(vector_subtract(own, other));
	/* The sign means nothing where faces lie back to back, and that is a blade. */
	bool is_concave = vector_dot(vector_cross(own, other), side_vector(mesh, side)) < 0;
	return is_concave && chord < 1.9999 ? -chord : chord;
}

/* Whether the file's normals differ across a side with a twin. */
bool side_is_hard(const struct edge_mesh *mesh, uint32_t side);
