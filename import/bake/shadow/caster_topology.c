#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

#include "base/disjoint_set.h"
#include "import/bake/shadow/caster_steps.h"

bool caster_drop_repeats(struct caster_draft *draft)
{
	size_t count = draft->index_count / 3, kept = 0;
	uint32_t(*keys)[3] = calloc(count + 1, sizeof *keys);
	uint32_t *kinds = calloc(count + 1, sizeof *kinds);
	bool has_room = keys && kinds;
	for (size_t i = 0; has_room && i < count; i++) {
		const uint32_t *at = draft->indices + 3 * i;
		keys[i][0] = MIN(at[0], MIN(at[1], at[2]));
		keys[i][2] = MAX(at[0], MAX(at[1], at[2]));
		keys[i][1] = at[0] + at[1] + at[2] - keys[i][0] - keys[i][2];
	}
	/* It numbers the kinds as they first appear. */
	if (has_room)
		meshopt_generateVertexRemap(kinds, NULL, count, keys, count, sizeof *keys);
	for (size_t i = 0, seen = 0; has_room && i < count; i++) {
		if (kinds[i] < seen)
			continue;
		seen++;
		if (keys[i][0] != keys[i][1] && keys[i][1] != keys[i][2])
			memmove(draft->indices + 3 * kept++, draft->indices + 3 * i, sizeof *keys);
	}
	draft->index_count = 3 * kept;
	free(keys);
	free(kinds);
	return has_room;
}

/* An edge of one triangle, or of two once it is paired. */
struct sorted_edge {
	uint64_t key;
	struct caster_edge edge;
};

static int compare_edges(const void *left, const void *right)
{
	const struct sorted_edge *a = left, *b = right;
	if (a->key != b->key)
		return a->key < b->key ? -1 : 1;
	return memcmp(&a->edge, &b->edge, sizeof a->edge);
}

/* Sorts the edges of all triangles so that those on the same points are together, by direction. */
static void list_edges(const struct caster_draft *draft, struct sorted_edge *edges)
{
	for (size_t i = 0; i < draft->index_count; i++) {
		uint16_t from = (uint16_t)draft->indices[i];
		uint16_t to = (uint16_t)draft->indices[i % 3 == 2 ? i - 2 : i + 1];
		edges[i] = (struct sorted_edge){ (uint64_t)MIN(from, to) << 16 | MAX(from, to),
						 { { from, to },
						   { (uint16_t)(i / 3), CASTER_NO_TRIANGLE } } };
	}
	qsort(edges, draft->index_count, sizeof *edges, compare_edges);
}

/* Joins edges that run opposite ways. What is left over is a border. Returns the new count. */
static size_t pair_edges(struct sorted_edge *edges, size_t count)
{
	size_t kept = 0;
	for (size_t first = 0, end = 0; first < count; first = end) {
		while (end < count && edges[end].key == edges[first].key)
			end++;
		for (size_t last = end; first < last; first++) {
			struct sorted_edge next = edges[first];
			if (edges[last - 1].edge.points[0] != next.edge.points[0])
				next.edge.triangles[1] = edges[--last].edge.triangles[0];
			edges[kept++] = next;
		}
	}
	return kept;
}

struct triangle_links {
	/* Toward the triangle that stands for its surface. */
	uint32_t parent;
	/* Of that one alone. */
	bool has_border;
	uint16_t new_index;
	uint32_t points[3];
};

static struct triangle_links *find_surface(struct triangle_links *links, size_t triangle)
{
	return &links[DISJOINT_ROOT(links, (uint32_t)triangle)];
}

static void put_closed_first(struct caster_draft *draft, struct sorted_edge *edges, size_t count,
			     struct triangle_links *links)
{
	size_t triangles = draft->index_count / 3, placed = 0;
	for (size_t i = 0; i < triangles; i++) {
		links[i].parent = (uint32_t)i;
		memcpy(links[i].points, draft->indices + 3 * i, sizeof links[i].points);
	}
	for (size_t i = 0; i < count; i++) {
		const uint16_t *pair = edges[i].edge.triangles;
		struct triangle_links *first = find_surface(links, pair[0]);
		if (pair[1] == CASTER_NO_TRIANGLE) {
			first->has_border = true;
			continue;
		}
		struct triangle_links *second = find_surface(links, pair[1]);
		first->has_border |= second->has_border;
		second->parent = first->parent;
	}
	for (int open = 0; open < 2; open++) {
		draft->closed_count = placed;
		for (size_t i = 0; i < triangles; i++)
			if (find_surface(links, i)->has_border == open) {
				links[i].new_index = (uint16_t)placed;
				memcpy(draft->indices + 3 * placed++, links[i].points,
				       sizeof links[i].points);
			}
	}
	for (size_t i = 0; i < count; i++)
		for (uint16_t *at = edges[i].edge.triangles; at < edges[i].edge.triangles + 2; at++)
			if (*at != CASTER_NO_TRIANGLE)
				*at = links[*at].new_index;
}

static void put_longest_first(const struct caster_draft *draft, struct sorted_edge *edges,
			      size_t count)
{
	for (size_t i = 0; i < count; i++) {
		const uint16_t *ends = edges[i].edge.points;
		edges[i].key = UINT64_MAX;
		for (size_t axis = 0; axis < 3; axis++) {
			float along = draft->points[ends[0]].position[axis] -
				      draft->points[ends[1]].position[axis];
			edges[i].key -= (uint64_t)(along * along);
		}
	}
	qsort(edges, count, sizeof *edges, compare_edges);
}

bool caster_connect(struct caster_draft *draft)
{
	struct sorted_edge *edges = calloc(draft->index_count + 1, sizeof *edges);
	struct triangle_links *links = calloc(draft->index_count / 3 + 1, sizeof *links);
	bool has_room = edges && links;
	if (has_room) {
		list_edges(draft, edges);
		size_t count = pair_edges(edges, draft->index_count);
		put_closed_first(draft, edges, count, links);
		put_longest_first(draft, edges, count);
		for (size_t i = 0; i < count; i++)
			buffer_append(&draft->edges, &edges[i].edge, sizeof edges[i].edge);
	}
	free(edges);
	free(links);
	return has_room && !draft->edges.failed;
}
