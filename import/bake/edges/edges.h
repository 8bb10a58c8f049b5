/* Finds the edges along which lines may be drawn; scene/asset/edges.h has their format. */
#pragma once

#include "scene/asset/model.h"

/* A triangle of the baked surface. */
struct inked_face {
	uint32_t part;
	/* Counted from the part's first. */
	uint16_t vertices[3];
	/* False where it is seen through, so that a line might border on nothing. */
	bool is_solid;
	/* Corners are welded only if they also move together. */
	uint32_t paths[3];
	/* Of unit length, from the exact corners: rounding them would tilt a sliver. */
	float normal[3];
};

struct edge_source {
	const struct inked_face *faces;
	const struct vertex *vertices;
	const struct model_material *materials;
	/* Their `edges` are filled in. */
	struct model_part *parts;
	size_t face_count, vertex_count;
};

struct edge_sections {
	struct buffer edges, clusters, planes, faces, sides;
};

/* False if memory ran out. Finish the zeroed `out` either way. */
bool edges_bake(const struct edge_source *source, struct edge_sections *out);
void edge_sections_add(const struct edge_sections *sections, struct buffer *asset);
void edge_sections_finish(struct edge_sections *sections);
