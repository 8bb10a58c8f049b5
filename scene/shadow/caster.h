/*
 * The coarse copy of a model that casts its shadow on the floor. SECTION_CASTER holds a
 * caster_header, the points and the triangles; SECTION_CASTER_EDGES holds the edges.
 */
#pragma once

#include "scene/asset/model.h"

#define CASTER_MAX_TRIANGLES 2400
#define CASTER_NO_TRIANGLE UINT16_MAX

struct caster_header {
	/* The lowest y of the model, through the clip that plays by default. */
	int32_t floor;
	uint32_t point_count, triangle_count;
	/* So many triangles, from the first, make up surfaces that have no border. */
	uint32_t closed_count;
};

struct caster_point {
	/* Its index in a pose, plus one. Zero if it stands still at `position`. */
	uint32_t posed;
	int16_t position[4];
};

struct caster_triangle {
	uint16_t points[3];
};

/* The first triangle runs along it from points[0] to points[1]. The second, if any, runs back. */
struct caster_edge {
	uint16_t points[2], triangles[2];
};

/* Borrows from the model. Zeroed, it casts nothing. */
struct caster {
	struct caster_header header;
	const struct caster_point *points;
	const struct caster_triangle *triangles;
	/* Longest first. */
	const struct caster_edge *edges;
	size_t edge_count;
};

/* Checks every count and index. If any is damaged, it returns false and zeroes `caster`. */
bool caster_find(const struct model *model, struct caster *caster);
