/*
 * A chart is a piece of surface with no seam in it. A simplified triangle takes all of its corners
 * from one chart, as texture coordinates from two would smear the whole atlas across it.
 */
#include <stdlib.h>
#include <string.h>

#include "base/disjoint_set.h"
#include "import/flatten/soup/simplify.h"

#define NO_CORNER UINT32_MAX
/* Bounds the work where thousands of triangles meet at a point. */
#define MOST_CANDIDATES 16
/* A normal farther than this from its new face belongs to a surface that is gone. */
#define LEAST_COSINE 0.5

struct transfer {
	const struct soup *soup;
	const struct simplified_mesh *mesh;
	/* For each corner. */
	uint32_t *charts, *next;
	/* For each vertex, where its list of corners starts. */
	uint32_t *first;
};

struct anchored_triangle {
	/* The corner whose chart and group it has. */
	uint32_t anchor;
	uint32_t triangle;
};

static bool find_charts(const struct soup *soup, uint32_t *charts)
{
	size_t count = soup_weld(soup, WELD_ACROSS_CREASES, charts);
	uint32_t *parents = count ? group_vertices(charts, soup_corner_count(soup), count) : NULL;
	if (!parents)
		return false;
	for (uint32_t corner = 0; corner < soup_corner_count(soup); corner++)
		charts[corner] = DISJOINT_ROOT(parents, charts[corner]);
	free(parents);
	return true;
}

static void list_corners(struct transfer *transfer)
{
	memset(transfer->first, 0xff, transfer->mesh->vertex_count * sizeof *transfer->first);
	for (uint32_t corner = soup_corner_count(transfer->soup); corner-- > 0;) {
		uint32_t *first = &transfer->first[transfer->mesh->vertex_of[corner]];
		transfer->next[corner] = *first;
		*first = corner;
	}
}

/* The vertex's corner in that chart whose normal is nearest to `facing`, or NO_CORNER. */
static uint32_t find_corner(const struct transfer *transfer, uint32_t vertex, uint32_t chart,
			    struct vector facing)
{
	uint32_t best = NO_CORNER, corner = transfer->first[vertex];
	double nearest = -INFINITY;
	for (size_t i = 0; i < MOST_CANDIDATES && corner != NO_CORNER;
	     i++, corner = transfer->next[corner]) {
		double cosine =
			vector_dot(VECTOR(soup_corner(transfer->soup, corner)->normal), facing);
		if (transfer->charts[corner] == chart && cosine > nearest) {
			nearest = cosine;
			best = corner;
		}
	}
	return best;
}

static unsigned count_in_chart(const struct transfer *transfer, const uint32_t vertices[3],
			       uint32_t chart)
{
	unsigned count = 0;
	for (size_t i = 0; i < 3; i++)
		count += find_corner(transfer, vertices[i], chart, (struct vector){ 0 }) !=
			 NO_CORNER;
	return count;
}

/* A corner of the chart that the most of the three vertices are in. */
static uint32_t choose_anchor(const struct transfer *transfer, const uint32_t vertices[3])
{
	uint32_t best = transfer->first[vertices[0]];
	unsigned most = 0;
	for (size_t at = 0; at < 2; at++) {
		uint32_t corner = transfer->first[vertices[at]];
		for (size_t i = 0; most < 3 && i < MOST_CANDIDATES && corner != NO_CORNER;
		     i++, corner = transfer->next[corner]) {
			unsigned count =
				count_in_chart(transfer, vertices, transfer->charts[corner]);
			best = count > most ? corner : best;
			most = MAX(most, count);
		}
	}
	return best;
}

/* For a vertex that is not in the anchor's chart. */
static void copy_from_anchor(const struct transfer *transfer, uint32_t anchor,
			     struct raw_vertex *vertex)
{
	const struct raw_vertex *source = soup_corner(transfer->soup, anchor);
	memcpy(vertex->uv, source->uv, sizeof vertex->uv);
	memcpy(vertex->color, source->color, sizeof vertex->color);
	if (transfer->mesh->is_clustered)
		vertex->motion = source->motion;
}

static void choose_corners(const struct transfer *transfer, struct anchored_triangle anchored,
			   struct raw_vertex out[3])
{
	const uint32_t *vertices = transfer->mesh->indices + (size_t)3 * anchored.triangle;
	struct vector corners[3];
	for (size_t i = 0; i < 3; i++) {
		out[i] = *soup_corner(transfer->soup, transfer->first[vertices[i]]);
		corners[i] = VECTOR(out[i].position);
	}
	struct vector facing = vector_unit_or(triangle_normal(corners), (struct vector){ 0 });
	for (size_t i = 0; i < 3; i++) {
		uint32_t corner = find_corner(transfer, vertices[i],
					      transfer->charts[anchored.anchor], facing);
		if (corner != NO_CORNER)
			out[i] = *soup_corner(transfer->soup, corner);
		else
			copy_from_anchor(transfer, anchored.anchor, &out[i]);
		struct vector normal = VECTOR(out[i].normal);
		if (transfer->mesh->level != WELD_EXACT &&
		    vector_dot(normal, facing) < LEAST_COSINE * vector_length(normal))
			vector_store(facing, out[i].normal);
	}
}

static int compare_anchors(const void *left, const void *right)
{
	const struct anchored_triangle *a = left, *b = right;
	if (a->anchor != b->anchor)
		return a->anchor < b->anchor ? -1 : 1;
	return (a->triangle > b->triangle) - (a->triangle < b->triangle);
}

/* Both the triangles and the groups are in the order of the old corners. */
static void regroup(struct soup *soup, const struct anchored_triangle *triangles, size_t count)
{
	size_t kept = 0, next = 0;
	for (size_t i = 0; i < soup_group_count(soup); i++) {
		struct soup_group group = *soup_group(soup, i);
		size_t first = next;
		while (next < count &&
		       triangles[next].anchor < group.first_corner + group.corner_count)
			next++;
		group.first_corner = (uint32_t)(3 * first);
		group.corner_count = (uint32_t)(3 * (next - first));
		if (next > first)
			*soup_group(soup, kept++) = group;
	}
	buffer_truncate(&soup->groups, kept * sizeof(struct soup_group));
}

static bool replace_triangles(struct soup *soup, const struct transfer *transfer)
{
	size_t count = transfer->mesh->index_count / 3;
	struct buffer corners = { 0 };
	struct anchored_triangle *triangles = calloc(count, sizeof *triangles);
	struct raw_vertex *out =
		triangles ? buffer_extend(&corners, 3 * count * sizeof *out) : NULL;
	if (out) {
		for (uint32_t i = 0; i < count; i++)
			triangles[i] = (struct anchored_triangle){
				choose_anchor(transfer, transfer->mesh->indices + (size_t)3 * i), i
			};
		qsort(triangles, count, sizeof *triangles, compare_anchors);
		for (size_t i = 0; i < count; i++)
			choose_corners(transfer, triangles[i], out + 3 * i);
		regroup(soup, triangles, count);
		buffer_finish(&soup->corners);
		soup->corners = corners;
	}
	free(triangles);
	return out != NULL;
}

bool soup_transfer_attributes(struct soup *soup, const struct simplified_mesh *mesh)
{
	struct transfer transfer = { soup, mesh, calloc(soup_corner_count(soup), sizeof(uint32_t)),
				     calloc(soup_corner_count(soup), sizeof(uint32_t)),
				     calloc(mesh->vertex_count, sizeof(uint32_t)) };
	bool done = transfer.charts && transfer.next && transfer.first &&
		    find_charts(soup, transfer.charts);
	if (done)
		list_corners(&transfer);
	done = done && replace_triangles(soup, &transfer);
	free(transfer.charts);
	free(transfer.next);
	free(transfer.first);
	return done;
}
