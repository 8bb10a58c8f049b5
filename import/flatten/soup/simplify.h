/* The steps of soup_simplify. Private to it. */
#pragma once

#include "import/flatten/soup/soup.h"

/* What must be equal for two corners on one point to be one vertex. */
enum weld_level {
	WELD_EXACT,
	WELD_ACROSS_CREASES,
	WELD_ACROSS_SEAMS,
};

/* Simplified triangles, whose corners are not yet chosen. */
struct simplified_mesh {
	/* For each of the soup's corners. */
	uint32_t *vertex_of;
	size_t vertex_count;
	uint32_t *indices;
	size_t index_count;
	enum weld_level level;
	/* It has joined separate pieces. */
	bool is_clustered;
};

/* Numbers the vertices, and returns how many there are, or 0 if memory ran out. */
size_t soup_weld(const struct soup *soup, enum weld_level level, uint32_t *vertex_of);
/* Groups the vertices that triangles connect, for DISJOINT_ROOT. NULL if memory ran out. */
uint32_t *group_vertices(const uint32_t *indices, size_t index_count, size_t vertex_count);
/* Marks the triangles of the smallest pieces, until the rest can keep their shapes. */
bool soup_thin(const struct soup *soup, uint32_t budget, bool *dropped, float *error);
/* Replaces the soup's triangles, giving each the attributes of the surface that it stands for. */
bool soup_transfer_attributes(struct soup *soup, const struct simplified_mesh *mesh);
