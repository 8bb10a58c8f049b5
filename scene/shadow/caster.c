#include "scene/shadow/caster.h"

#include <string.h>

#include "scene/asset/asset.h"

_Static_assert(sizeof(struct caster_header) == 16 && sizeof(struct caster_point) == 12 &&
		       sizeof(struct caster_triangle) == 6 && sizeof(struct caster_edge) == 8,
	       "the layout is the same on every CPU");

static bool find_arrays(const struct model *model, struct caster *caster)
{
	struct asset_section bytes, edges;
	struct caster_header *header = &caster->header;
	if (!asset_find(&model->asset, SECTION_CASTER, 1, &bytes) ||
	    !asset_find(&model->asset, SECTION_CASTER_EDGES, sizeof *caster->edges, &edges) ||
	    bytes.count < sizeof *header)
		return false;
	memcpy(header, bytes.items, sizeof *header);
	if (header->floor < INT16_MIN || header->floor > INT16_MAX ||
	    header->triangle_count > CASTER_MAX_TRIANGLES ||
	    header->closed_count > header->triangle_count ||
	    MAX(header->point_count, edges.count) > 3 * (size_t)header->triangle_count ||
	    bytes.count != sizeof *header + header->point_count * sizeof *caster->points +
				   header->triangle_count * sizeof *caster->triangles)
		return false;
	caster->points = (const void *)((const struct caster_header *)bytes.items + 1);
	caster->triangles = (const void *)(caster->points + header->point_count);
	caster->edges = edges.items;
	caster->edge_count = edges.count;
	return true;
}

static bool indices_are_valid(const struct model *model, const struct caster *caster)
{
	uint32_t points = caster->header.point_count, triangles = caster->header.triangle_count;
	for (size_t i = 0; i < points; i++)
		if (caster->points[i].posed > model->posed_count)
			return false;
	for (size_t i = 0; i < triangles; i++)
		for (size_t corner = 0; corner < 3; corner++)
			if (caster->triangles[i].points[corner] >= points)
				return false;
	for (size_t i = 0; i < caster->edge_count; i++) {
		const struct caster_edge *edge = &caster->edges[i];
		if (MAX(edge->points[0], edge->points[1]) >= points ||
		    edge->triangles[0] >= triangles ||
		    (edge->triangles[1] >= triangles && edge->triangles[1] != CASTER_NO_TRIANGLE))
			return false;
	}
	return true;
}

bool caster_find(const struct model *model, struct caster *caster)
{
	if (find_arrays(model, caster) && indices_are_valid(model, caster))
		return true;
	*caster = (struct caster){ 0 };
	return false;
}
