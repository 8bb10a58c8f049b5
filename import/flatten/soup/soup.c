#include "import/flatten/soup/soup.h"

#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

#include "import/flatten/metal.h"

/* Corners this close, as a share of the model's size, are one point: exporters round seams. */
#define WELD_DISTANCE (1.0 / (1 << 19))
/* The vertex cache may get this much worse for the sake of less overdraw. */
#define OVERDRAW_THRESHOLD 1.05f

void soup_finish(struct soup *soup)
{
	buffer_finish(&soup->corners);
	buffer_finish(&soup->groups);
	free(soup->points);
	free(soup->twins);
	*soup = (struct soup){ 0 };
}

struct box soup_box(const struct soup *soup)
{
	struct box box = BOX_EMPTY;
	for (uint32_t i = 0; i < soup_corner_count(soup); i++)
		box_include(&box, VECTOR(soup_corner(soup, i)->position));
	return box;
}

/* Returns the number of points, or 0. */
static size_t find_points(struct soup *soup, const struct raw_rig *rig)
{
	uint32_t count = soup_corner_count(soup);
	int32_t(*cells)[4] = calloc(count, sizeof *cells);
	if (!cells)
		return 0;
	struct box box = soup_box(soup);
	double cell = box_longest_side(&box) * WELD_DISTANCE;
	struct vector centre = box_centre(&box);
	for (uint32_t i = 0; cell > 0 && i < count; i++) {
		struct vector at = vector_subtract(VECTOR(soup_corner(soup, i)->position), centre);
		cells[i][0] = (int32_t)lrint(at.x / cell);
		cells[i][1] = (int32_t)lrint(at.y / cell);
		cells[i][2] = (int32_t)lrint(at.z / cell);
		if (soup_corner(soup, i)->motion)
			cells[i][3] = (int32_t)raw_rig_motion(rig, soup_corner(soup, i))->path;
	}
	size_t points =
		meshopt_generateVertexRemap(soup->points, NULL, count, cells, count, sizeof *cells);
	free(cells);
	return points;
}

static uint32_t lower_end(const struct soup *soup, uint32_t edge)
{
	return MIN(soup->points[edge], soup->points[soup_next(edge)]);
}

static uint32_t upper_end(const struct soup *soup, uint32_t edge)
{
	return MAX(soup->points[edge], soup->points[soup_next(edge)]);
}

struct edge_tally {
	uint32_t count, edges[2];
};

/* Of edges with one lower end, those with the same upper end are the same edge. */
static void pair_edges(struct soup *soup, uint32_t first, const uint32_t *following,
		       struct edge_tally *tallies)
{
	for (uint32_t edge = first; edge != SOUP_NO_TWIN; edge = following[edge]) {
		struct edge_tally *tally = &tallies[upper_end(soup, edge)];
		tally->edges[tally->count++ % 2] = edge;
	}
	for (uint32_t edge = first; edge != SOUP_NO_TWIN; edge = following[edge]) {
		struct edge_tally *tally = &tallies[upper_end(soup, edge)];
		if (tally->count == 2) {
			soup->twins[tally->edges[0]] = tally->edges[1];
			soup->twins[tally->edges[1]] = tally->edges[0];
		}
		tally->count = 0;
	}
}

/* Linear even where a million edges meet at a point. */
static bool find_twins(struct soup *soup, size_t point_count)
{
	uint32_t count = soup_corner_count(soup);
	uint32_t *first = calloc(point_count, sizeof *first);
	uint32_t *following = calloc(count, sizeof *following);
	struct edge_tally *tallies = calloc(point_count, sizeof *tallies);
	bool ready = first && following && tallies;
	if (ready) {
		memset(first, 0xff, point_count * sizeof *first);
		for (uint32_t edge = 0; edge < count; edge++) {
			soup->twins[edge] = SOUP_NO_TWIN;
			if (soup_is_collapsed(soup, edge / 3))
				continue;
			following[edge] = first[lower_end(soup, edge)];
			first[lower_end(soup, edge)] = edge;
		}
		for (size_t point = 0; point < point_count; point++)
			pair_edges(soup, first[point], following, tallies);
	}
	free(first);
	free(following);
	free(tallies);
	return ready;
}

bool soup_connect(struct soup *soup, const struct raw_rig *rig)
{
	free(soup->points);
	free(soup->twins);
	soup->points = calloc(soup_corner_count(soup), sizeof *soup->points);
	soup->twins = calloc(soup_corner_count(soup), sizeof *soup->twins);
	size_t point_count = soup->points && soup->twins ? find_points(soup, rig) : 0;
	return point_count > 0 && find_twins(soup, point_count);
}

static bool index_group(const struct soup *soup, const struct soup_group *group, bool keeps_order,
			struct raw_mesh *mesh)
{
	const struct raw_vertex *corners = soup_corner(soup, group->first_corner);
	size_t count = group->corner_count, stride = sizeof *corners;
	uint32_t *indices = buffer_extend(&mesh->indices, count * sizeof *indices);
	if (!indices)
		return false;
	size_t unique = meshopt_generateVertexRemap(indices, NULL, count, corners, count, stride);
	struct raw_vertex *vertices = buffer_extend(&mesh->vertices, unique * stride);
	if (!vertices)
		return false;
	meshopt_remapVertexBuffer(vertices, corners, count, stride, indices);
	if (keeps_order)
		return true;
	meshopt_optimizeVertexCache(indices, indices, count, unique);
	meshopt_optimizeOverdraw(indices, indices, count, vertices->position, unique, stride,
				 OVERDRAW_THRESHOLD);
	return true;
}

bool soup_index(const struct soup *soup, struct raw_model *model)
{
	for (size_t i = 0; i < BUFFER_COUNT(&soup->groups, struct soup_group); i++) {
		const struct soup_group *group = &BUFFER_ITEMS(&soup->groups, struct soup_group)[i];
		struct raw_mesh *mesh = buffer_extend(&model->meshes, sizeof *mesh);
		/* Blending shows the order, and artists sort layers of hair by hand. */
		bool blends = raw_model_material(model, group->material)->flags & MATERIAL_BLENDED;
		if (!mesh || !index_group(soup, group, blends, mesh))
			return false;
		mesh->material = group->material;
		mesh->has_uv = group->has_uv;
		mesh->has_color = group->has_color;
		mesh->is_animated = group->is_animated;
	}
	return true;
}

static bool fit_budget(struct soup *soup, uint32_t budget, struct raw_model *model)
{
	uint32_t count = soup_corner_count(soup) / 3;
	if (budget == 0 || count <= budget)
		return true;
	if (!soup_simplify(soup, budget))
		return false;
	model->source_triangles = count;
	buffer_printf(&model->warnings,
		      "simplified from %u to %u triangles, to fit a budget of %u; raise "
		      "model.triangles to keep more\n",
		      count, soup_corner_count(soup) / 3, budget);
	return soup_connect(soup, &model->rig);
}

bool soup_make_meshes(struct soup *soup, const struct model_options *options,
		      struct raw_model *model, struct error *error)
{
	if (soup_corner_count(soup) == 0)
		return error_set(error, ERROR_BAD_FILE, RAW_MODEL_EMPTY_ERROR);
	return (soup_merge_materials(soup, model) && soup_connect(soup, &model->rig) &&
		soup_orient(soup, model) && fit_budget(soup, options->max_triangles, model) &&
		soup_make_normals(soup, options->crease_millidegrees * M_PI / 180000) &&
		soup_index(soup, model) && metal_split(model)) ||
	       error_no_memory(error);
}
