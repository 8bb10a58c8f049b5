/*
 * The edges of a baked model along which a line may be drawn. The model is welded by position, and
 * each connected shell of it is taken as facing outward, however its triangles are wound.
 *
 * A point is a welded position, named by one vertex that stands there: below the model's
 * vertex_count one of its `vertices`, and from there on one of its pose.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EDGE_CLUSTER_SIZE 16
/* The length of a plane's normal, and its offset at a distance of MODEL_UNIT. */
#define EDGE_PLANE_UNIT 16384
/* Of edge.roughness, in the units of a vertex. */
#define EDGE_ROUGHNESS_UNIT 32

enum edge_flag {
	/* It has one face, which stands for both. */
	EDGE_BORDER = 1 << 0,
	/* The file's normals differ across it. */
	EDGE_HARD = 1 << 1,
	/* In an animated part the pose decides this. */
	EDGE_CONCAVE = 1 << 2,
	/* Which sides of its first face are drawn when back faces are culled. */
	EDGE_OUTSIDE_DRAWN = 1 << 3,
	EDGE_INSIDE_DRAWN = 1 << 4,
	/* One can see into its shell. */
	EDGE_OPEN_SHELL = 1 << 5,
};

struct edge {
	/* From outside, the first face is on the left of the way from the first to the second. */
	uint32_t points[2];
	/* For each face, the part's own vertices at those points. */
	uint16_t vertices[2][2];
	uint8_t flags;
	/* How strong a crease it is, from 0 to 255. */
	uint8_t crease;
	/* How deep the noise of the surface is around each point. */
	uint8_t roughness[2];
};

/* A still part's edges come in clusters whose faces lie alike, so that most need no test. */
struct edge_cluster {
	/* A box round all of its planes. */
	int16_t centre[4], reach[4];
	/* A bit for each edge that is a crease or a border. */
	uint32_t marked;
};

/*
 * Of a cluster: x with y, and z with the offset, in pairs that one instruction multiplies and adds.
 * The edges' first faces come before their second. The last edge repeats to fill it.
 */
struct edge_planes {
	_Alignas(4) int16_t pairs[2][2 * EDGE_CLUSTER_SIZE][2];
};

/* An animated part's planes change, so its edges name their faces. Anticlockwise from outside. */
struct edge_face {
	uint32_t points[3];
};

struct edge_sides {
	uint32_t faces[2];
};

struct edge_range {
	uint32_t first, count;
	/* Its first cluster and planes, or if the part is animated its first sides. */
	uint32_t first_test;
};

struct model_edges {
	const struct edge *edges;
	const struct edge_cluster *clusters;
	const struct edge_planes *planes;
	const struct edge_face *faces;
	const struct edge_sides *sides;
	size_t count, cluster_count, face_count, sides_count;
};

struct model;

/* Finds and checks them, in a model whose parts and poses are valid. */
bool edges_find(struct model *model);
