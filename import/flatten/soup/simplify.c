/*
 * The whole model is simplified as one mesh, so no crack opens between its parts. meshoptimizer
 * will not move a vertex where more than two sets of attributes meet, which is all of a
 * flat-shaded mesh, so ever bolder methods are tried and the one that does least cost is kept.
 */
#include "import/flatten/soup/simplify.h"

#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

/* As a share of the model's size: about a pixel, so there is no need to try further. */
#define UNSEEN_ERROR 0.001f

static const struct method {
	enum weld_level level;
	bool clusters;
	/* The reported error is of shape alone. This stands for the cost to all else. */
	float penalty;
} methods[] = {
	{ WELD_EXACT, .penalty = 1 },
	{ WELD_ACROSS_CREASES, .penalty = 1.5f },
	{ WELD_ACROSS_SEAMS, .penalty = 3 },
	{ WELD_ACROSS_SEAMS, .clusters = true, .penalty = 6 },
};

struct weld_key {
	uint32_t point, draw;
	float uv[2], normal[3];
	uint8_t color[4];
};

static struct weld_key key_of(const struct soup *soup, const struct soup_group *group,
			      uint32_t corner, enum weld_level level)
{
	const struct raw_vertex *vertex = soup_corner(soup, corner);
	struct weld_key key = { .point = soup->points[corner] };
	if (level < WELD_ACROSS_SEAMS) {
		key.draw = group->material << 2 | (uint32_t)group->has_uv << 1 | group->has_color;
		memcpy(key.uv, vertex->uv, sizeof key.uv);
		memcpy(key.color, vertex->color, sizeof key.color);
	}
	if (level < WELD_ACROSS_CREASES)
		memcpy(key.normal, vertex->normal, sizeof key.normal);
	return key;
}

size_t soup_weld(const struct soup *soup, enum weld_level level, uint32_t *vertex_of)
{
	size_t count = soup_corner_count(soup);
	struct weld_key *keys = calloc(count, sizeof *keys);
	if (!keys)
		return 0;
	for (size_t i = 0; i < soup_group_count(soup); i++) {
		const struct soup_group *group = soup_group(soup, i);
		for (uint32_t at = 0; at < group->corner_count; at++)
			keys[group->first_corner + at] =
				key_of(soup, group, group->first_corner + at, level);
	}
	size_t unique =
		meshopt_generateVertexRemap(vertex_of, NULL, count, keys, count, sizeof *keys);
	free(keys);
	return unique;
}

/* Seams must be exact for meshoptimizer to see them. Points are numbered as they first appear. */
static bool close_seams(struct soup *soup)
{
	uint32_t *firsts = calloc(soup_corner_count(soup), sizeof *firsts), seen = 0;
	if (!firsts)
		return false;
	for (uint32_t corner = 0; corner < soup_corner_count(soup); corner++) {
		uint32_t point = soup->points[corner];
		if (point == seen)
			firsts[seen++] = corner;
		else
			memcpy(soup_corner(soup, corner)->position,
			       soup_corner(soup, firsts[point])->position, 3 * sizeof(float));
	}
	free(firsts);
	return true;
}

/* Within a unit cube, so that no size overflows a float. */
static float *make_positions(const struct soup *soup, const struct simplified_mesh *mesh)
{
	float *positions = calloc(mesh->vertex_count, 3 * sizeof *positions);
	struct box box = soup_box(soup);
	double side = box_longest_side(&box);
	for (uint32_t i = 0; positions && side > 0 && i < soup_corner_count(soup); i++) {
		struct vector at = vector_subtract(VECTOR(soup_corner(soup, i)->position), box.low);
		vector_store(vector_scale(at, 1 / side),
			     positions + (size_t)3 * mesh->vertex_of[i]);
	}
	return positions;
}

static void list_triangles(const struct soup *soup, const bool *dropped,
			   struct simplified_mesh *mesh)
{
	for (uint32_t first = 0; first < soup_corner_count(soup); first += 3) {
		if (soup_is_collapsed(soup, first / 3) ||
		    (dropped[first / 3] && !mesh->is_clustered))
			continue;
		memcpy(mesh->indices + mesh->index_count, mesh->vertex_of + first,
		       3 * sizeof *mesh->indices);
		mesh->index_count += 3;
	}
}

static bool collapse(struct simplified_mesh *mesh, const float *positions, size_t target,
		     float *error)
{
	if (mesh->index_count <= target)
		return true;
	uint32_t *kept = calloc(mesh->index_count, sizeof *kept);
	if (!kept)
		return false;
	size_t stride = 3 * sizeof *positions;
	mesh->index_count =
		mesh->is_clustered
			? meshopt_simplifySloppy(kept, mesh->indices, mesh->index_count, positions,
						 mesh->vertex_count, stride, target, 1, error)
			: meshopt_simplify(kept, mesh->indices, mesh->index_count, positions,
					   mesh->vertex_count, stride, target, 1, 0, error);
	free(mesh->indices);
	mesh->indices = kept;
	return true;
}

static void simplified_mesh_finish(struct simplified_mesh *mesh)
{
	free(mesh->vertex_of);
	free(mesh->indices);
}

struct search {
	size_t target, last_vertex_count;
	struct simplified_mesh best;
	float cost;
	/* From soup_thin. Clustering can join small pieces, so it starts from them all. */
	bool *dropped;
	float thinning_error;
};

static bool reduce(const struct soup *soup, const struct search *search,
		   struct simplified_mesh *mesh, float *error)
{
	list_triangles(soup, search->dropped, mesh);
	float *positions = make_positions(soup, mesh);
	bool done = positions && collapse(mesh, positions, search->target, error);
	if (!mesh->is_clustered)
		*error = MAX(*error, search->thinning_error);
	free(positions);
	return done;
}

/* Reaching the target comes first. Of those that miss it, the nearest is best. */
static float cost_of(const struct simplified_mesh *mesh, size_t target, float cost)
{
	if (mesh->index_count == 0)
		return INFINITY;
	/* Small pieces can all collapse in one step, and their loss is not in the error. */
	float waste = (float)target / (float)mesh->index_count;
	return mesh->index_count <= target ? cost * waste : 1000 + (float)mesh->index_count;
}

static bool try_method(const struct soup *soup, const struct method *method, struct search *search)
{
	struct simplified_mesh mesh = { .vertex_of =
						calloc(soup_corner_count(soup), sizeof(uint32_t)),
					.indices =
						calloc(soup_corner_count(soup), sizeof(uint32_t)),
					.level = method->level,
					.is_clustered = method->clusters };
	if (mesh.vertex_of && mesh.indices)
		mesh.vertex_count = soup_weld(soup, method->level, mesh.vertex_of);
	bool is_new = method->clusters || mesh.vertex_count != search->last_vertex_count;
	float error = 0;
	bool tried = mesh.vertex_count > 0 && (!is_new || reduce(soup, search, &mesh, &error));
	search->last_vertex_count = mesh.vertex_count;
	float cost = cost_of(&mesh, search->target, error * method->penalty);
	if (tried && cost < search->cost) {
		struct simplified_mesh beaten = search->best;
		search->best = mesh;
		search->cost = cost;
		mesh = beaten;
	}
	simplified_mesh_finish(&mesh);
	return tried;
}

/* If every method leaves nothing, as of dust, some of the triangles as they are must do. */
static void keep_first(struct soup *soup, uint32_t corners)
{
	size_t groups = 0;
	for (; groups < soup_group_count(soup); groups++) {
		struct soup_group *group = soup_group(soup, groups);
		if (group->first_corner >= corners)
			break;
		group->corner_count = MIN(group->corner_count, corners - group->first_corner);
	}
	buffer_truncate(&soup->groups, groups * sizeof(struct soup_group));
	buffer_truncate(&soup->corners, corners * sizeof(struct raw_vertex));
}

bool soup_simplify(struct soup *soup, uint32_t max_triangles)
{
	struct search search = { .target = (size_t)3 * max_triangles, .cost = INFINITY };
	search.dropped = calloc(soup_corner_count(soup) / 3, sizeof *search.dropped);
	bool done = search.dropped && close_seams(soup) &&
		    soup_thin(soup, max_triangles, search.dropped, &search.thinning_error);
	for (size_t i = 0; done && i < LENGTH(methods) && search.cost > UNSEEN_ERROR; i++)
		done = try_method(soup, &methods[i], &search);
	if (done && search.best.index_count > 0)
		done = soup_transfer_attributes(soup, &search.best);
	simplified_mesh_finish(&search.best);
	free(search.dropped);
	keep_first(soup, 3 * max_triangles);
	return done;
}
