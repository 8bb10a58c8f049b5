#include "scene/asset/edges.h"

#include "scene/asset/asset.h"
#include "scene/asset/model.h"

_Static_assert(sizeof(struct edge) == 20 && sizeof(struct edge_cluster) == 20,
	       "the layout is the same on every CPU");

static bool find_sections(const struct buffer *asset, struct model_edges *found)
{
	struct asset_section edges, clusters, planes, faces, sides;
	if (!asset_find(asset, SECTION_EDGES, sizeof *found->edges, &edges) ||
	    !asset_find(asset, SECTION_EDGE_CLUSTERS, sizeof *found->clusters, &clusters) ||
	    !asset_find(asset, SECTION_EDGE_PLANES, sizeof *found->planes, &planes) ||
	    !asset_find(asset, SECTION_EDGE_FACES, sizeof *found->faces, &faces) ||
	    !asset_find(asset, SECTION_EDGE_SIDES, sizeof *found->sides, &sides))
		return false;
	*found = (struct model_edges){ edges.items,    clusters.items, planes.items,
				       faces.items,    sides.items,    edges.count,
				       clusters.count, faces.count,    sides.count };
	return planes.count == clusters.count;
}

static bool is_posed(const struct model *model, uint32_t point)
{
	return point >= model->vertex_count && point - model->vertex_count < model->posed_count;
}

static bool edge_is_valid(const struct model *model, const struct model_part *part,
			  const struct edge *edge)
{
	for (size_t end = 0; end < 2; end++)
		if (!(part->is_animated ? is_posed(model, edge->points[end])
					: edge->points[end] < model->vertex_count) ||
		    MAX(edge->vertices[0][end], edge->vertices[1][end]) >=
			    part->surface.vertex_count)
			return false;
	return true;
}

static bool range_is_valid(const struct model *model, const struct model_part *part)
{
	const struct model_edges *all = &model->edges;
	uint64_t count = part->edges.count, first_test = part->edges.first_test;
	uint64_t clusters = (count + EDGE_CLUSTER_SIZE - 1) / EDGE_CLUSTER_SIZE;
	if (part->edges.first + count > all->count ||
	    (part->is_animated ? first_test + count > all->sides_count
			       : first_test + clusters > all->cluster_count))
		return false;
	for (size_t i = 0; i < count; i++)
		if (!edge_is_valid(model, part, &all->edges[part->edges.first + i]))
			return false;
	return true;
}

bool edges_find(struct model *model)
{
	const struct model_edges *all = &model->edges;
	if (!find_sections(&model->asset, &model->edges))
		return false;
	/* Parts share no edges, which also keeps this check linear in the asset's size. */
	uint64_t total = 0;
	for (size_t i = 0; i < model->part_count; i++) {
		total += model->parts[i].edges.count;
		if (total > all->count || !range_is_valid(model, &model->parts[i]))
			return false;
	}
	for (size_t i = 0; i < 3 * all->face_count; i++)
		if (!is_posed(model, all->faces[i / 3].points[i % 3]))
			return false;
	for (size_t i = 0; i < all->sides_count; i++)
		if (MAX(all->sides[i].faces[0], all->sides[i].faces[1]) >= all->face_count)
			return false;
	return true;
}
