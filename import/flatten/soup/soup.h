/*
 * A whole model as loose triangles. Whether a surface is closed, and where it is smooth, does not
 * depend on how its file divides it into meshes, so both are decided here, before it is indexed.
 */
#pragma once

#include "import/bake/raw_model.h"
#include "import/bake/vector.h"
#include "import/client/job.h"

#define SOUP_NO_TWIN UINT32_MAX

/* A run of triangles that becomes one mesh. */
struct soup_group {
	uint32_t first_corner, corner_count, material;
	bool has_uv, has_color, is_animated;
};

struct soup {
	struct buffer corners; /* struct raw_vertex, three for each triangle, at finite positions */
	struct buffer groups;  /* struct soup_group */
	/*
	 * From soup_connect, for each corner: the number of the point that it stands on; and, if
	 * just one other triangle shares the edge to the next corner, the corner that starts the
	 * edge there.
	 */
	uint32_t *points, *twins;
	/* As in struct raw_scene. */
	bool states_sides;
};

/* Takes all the steps below, and so adds the meshes to `model`, which has the materials. */
bool soup_make_meshes(struct soup *soup, const struct model_options *options,
		      struct raw_model *model, struct error *error);

/* These fail only when memory runs out. */
bool soup_merge_materials(struct soup *soup, struct raw_model *model);
/* Corners that move apart are on different points. */
bool soup_connect(struct soup *soup, const struct raw_rig *rig);
/*
 * Leaves double-sided only the materials whose backs can be seen. Unless the file states sides, it
 * first winds each connected piece one way, outward if it is closed.
 */
bool soup_orient(struct soup *soup, struct raw_model *model);
/* Leaves at most that many triangles, which are no longer connected. */
bool soup_simplify(struct soup *soup, uint32_t max_triangles);
/* Gives a normal to each corner that has none. */
bool soup_make_normals(struct soup *soup, double crease_radians);
/* Adds the groups to `model` as welded meshes, in the order that a GPU draws fastest. */
bool soup_index(const struct soup *soup, struct raw_model *model);
void soup_finish(struct soup *soup);

struct box soup_box(const struct soup *soup);

static inline size_t soup_group_count(const struct soup *soup)
{
	return BUFFER_COUNT(&soup->groups, struct soup_group);
}

static inline struct soup_group *soup_group(const struct soup *soup, size_t group)
{
	return &BUFFER_ITEMS(&soup->groups, struct soup_group)[group];
}

static inline uint32_t soup_corner_count(const struct soup *soup)
{
	return (uint32_t)BUFFER_COUNT(&soup->corners, struct raw_vertex);
}

static inline struct raw_vertex *soup_corner(const struct soup *soup, uint32_t corner)
{
	return &BUFFER_ITEMS(&soup->corners, struct raw_vertex)[corner];
}

static inline uint32_t soup_next(uint32_t corner)
{
	return corner % 3 == 2 ? corner - 2 : corner + 1;
}

static inline void soup_triangle(const struct soup *soup, uint32_t triangle,
				 struct vector corners[3])
{
	for (uint32_t i = 0; i < 3; i++)
		corners[i] = VECTOR(soup_corner(soup, 3 * triangle + i)->position);
}

/* Whether two of its corners stand on one point. Such a triangle has no twins. */
static inline bool soup_is_collapsed(const struct soup *soup, uint32_t triangle)
{
	const uint32_t *points = soup->points + (size_t)3 * triangle;
	return points[0] == points[1] || points[1] == points[2] || points[2] == points[0];
}
