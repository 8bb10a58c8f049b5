/*
 * Leaves, gravel or bolts cannot be made simpler than a box each. When even that is too much, fewer
 * whole pieces look better than the shards of all of them.
 */
#include <stdlib.h>

#include "base/disjoint_set.h"
#include "import/flatten/soup/simplify.h"

#define FEWEST_TRIANGLES 12
/* Weighs a lost area, by its side, against a surface that is out of place by a distance. */
#define LOSS_WEIGHT 0.03

struct piece {
	uint32_t root, triangles;
	double area;
};

uint32_t *group_vertices(const uint32_t *indices, size_t index_count, size_t vertex_count)
{
	uint32_t *parents = calloc(vertex_count, sizeof *parents);
	for (uint32_t i = 0; parents && i < vertex_count; i++)
		parents[i] = i;
	for (uint32_t i = 0; parents && i < index_count; i++) {
		uint32_t a = DISJOINT_ROOT(parents, indices[i]);
		uint32_t b = DISJOINT_ROOT(parents, indices[soup_next(i)]);
		parents[MAX(a, b)] = MIN(a, b);
	}
	return parents;
}

/* Largest first. Those of about one size are shuffled, so that they thin out evenly. */
static int compare_pieces(const void *left, const void *right)
{
	const struct piece *a = left, *b = right;
	int a_size = ilogb(a->area), b_size = ilogb(b->area);
	if (a_size != b_size)
		return a_size > b_size ? -1 : 1;
	uint32_t a_turn = a->root * 0x9e3779b9u, b_turn = b->root * 0x9e3779b9u;
	return (a_turn > b_turn) - (a_turn < b_turn);
}

/* Returns the area of them all. */
static double measure_pieces(const struct soup *soup, uint32_t *parents, struct piece *pieces)
{
	double total = 0;
	for (uint32_t first = 0; first < soup_corner_count(soup); first += 3) {
		struct vector corners[3];
		soup_triangle(soup, first / 3, corners);
		uint32_t root = DISJOINT_ROOT(parents, soup->points[first]);
		double area = vector_length(triangle_normal(corners)) / 2;
		pieces[root] = (struct piece){ root, pieces[root].triangles + 1,
					       pieces[root].area + area };
		total += area;
	}
	return total;
}

/* Each piece claims its share of the budget by area. Returns the area that is left out. */
static double choose_pieces(struct piece *pieces, size_t count, double total, double budget,
			    bool *kept)
{
	size_t real = 0;
	for (size_t i = 0; i < count; i++)
		if (pieces[i].area > 0)
			pieces[real++] = pieces[i];
	qsort(pieces, real, sizeof *pieces, compare_pieces);
	double left = budget, lost = 0;
	for (const struct piece *piece = pieces; piece < pieces + real; piece++) {
		double share = MAX(floor(budget * piece->area / total), FEWEST_TRIANGLES);
		double claim = MIN(share, piece->triangles);
		kept[piece->root] = claim <= left;
		if (kept[piece->root])
			left -= claim;
		else
			lost += piece->area;
	}
	return lost;
}

static size_t count_points(const struct soup *soup)
{
	uint32_t last = 0;
	for (uint32_t corner = 0; corner < soup_corner_count(soup); corner++)
		last = MAX(last, soup->points[corner]);
	return (size_t)last + 1;
}

bool soup_thin(const struct soup *soup, uint32_t budget, bool *dropped, float *error)
{
	size_t count = count_points(soup);
	uint32_t *parents = group_vertices(soup->points, soup_corner_count(soup), count);
	struct piece *pieces = calloc(count, sizeof *pieces);
	bool *kept = calloc(count, sizeof *kept);
	bool ready = parents && pieces && kept;
	if (ready) {
		double total = measure_pieces(soup, parents, pieces);
		double lost = choose_pieces(pieces, count, total, budget, kept);
		struct box box = soup_box(soup);
		*error = lost > 0 ? (float)(LOSS_WEIGHT * sqrt(lost) / box_longest_side(&box)) : 0;
		for (uint32_t first = 0; first < soup_corner_count(soup); first += 3)
			dropped[first / 3] = !kept[DISJOINT_ROOT(parents, soup->points[first])];
	}
	free(parents);
	free(pieces);
	free(kept);
	return ready;
}
