#include "import/bake/shadow/caster.h"

#include <meshoptimizer.h>
#include <stdlib.h>

#include "import/bake/shadow/caster_steps.h"
#include "scene/asset/asset.h"

#define MAX_INDICES (3 * (size_t)CASTER_MAX_TRIANGLES)
/* Bounds the time that pruning takes. */
#define PRUNED_INDICES (8 * MAX_INDICES)
/* Shares of the model's size: half a pixel at 1080p, and as much as still leaves its shape. */
#define UNSEEN_ERROR 0.0005f
#define WORST_ERROR 0.03f

/* meshoptimizer takes unused points that share a position with used ones for a seam. */
static bool tidy(struct caster_draft *draft)
{
	if (!caster_drop_repeats(draft))
		return false;
	draft->point_count = meshopt_optimizeVertexFetch(draft->points, draft->indices,
							 draft->index_count, draft->points,
							 draft->point_count, sizeof *draft->points);
	return true;
}

static bool collapse(struct caster_draft *draft, size_t target, float error)
{
	if (draft->index_count <= target)
		return true;
	draft->index_count = meshopt_simplify(draft->indices, draft->indices, draft->index_count,
					      draft->points->position, draft->point_count,
					      sizeof *draft->points, target, error, 0, NULL);
	return tidy(draft);
}

/* Merging by a grid ignores what is joined to what, and so always reaches the limit. */
static bool cluster(struct caster_draft *draft, size_t target)
{
	if (draft->index_count <= target)
		return true;
	size_t count = meshopt_simplifySloppy(draft->indices, draft->indices, draft->index_count,
					      draft->points->position, draft->point_count,
					      sizeof *draft->points, target, 1, NULL);
	draft->index_count = MIN(count, target);
	return tidy(draft);
}

static bool reduce(struct caster_draft *draft, size_t target)
{
	return collapse(draft, target, WORST_ERROR) && cluster(draft, target);
}

/* What moves keeps all that it may, as no one shape shows which points its poses need. */
static bool simplify(struct caster_draft *draft, bool moves)
{
	if (moves)
		return tidy(draft) && reduce(draft, MAX_INDICES);
	return tidy(draft) && reduce(draft, PRUNED_INDICES) && caster_prune(draft) && tidy(draft) &&
	       reduce(draft, MAX_INDICES) && collapse(draft, 0, UNSEEN_ERROR);
}

static void write_sections(const struct caster_draft *draft, struct buffer *asset)
{
	struct caster_header header = { draft->floor, (uint32_t)draft->point_count,
					(uint32_t)(draft->index_count / 3),
					(uint32_t)draft->closed_count };
	struct buffer bytes = { 0 };
	buffer_append(&bytes, &header, sizeof header);
	for (size_t i = 0; i < draft->point_count; i++)
		buffer_append(&bytes, &draft->points[i].baked, sizeof draft->points[i].baked);
	for (size_t i = 0; i < draft->index_count; i++)
		buffer_append(&bytes, &(uint16_t){ (uint16_t)draft->indices[i] }, sizeof(uint16_t));
	asset->failed |= bytes.failed;
	asset_add(asset, SECTION_CASTER, bytes.data, bytes.size);
	asset_add(asset, SECTION_CASTER_EDGES, draft->edges.data, draft->edges.size);
	buffer_finish(&bytes);
}

bool caster_bake(struct buffer *asset, struct error *error)
{
	struct model *model = model_create(asset, error);
	if (!model)
		return false;
	struct caster_draft draft = { 0 };
	bool baked = caster_gather(&draft, model) && simplify(&draft, model->posed_count > 0) &&
		     caster_connect(&draft);
	*asset = model->asset;
	model->asset = (struct buffer){ 0 };
	model_destroy(model);
	if (baked)
		write_sections(&draft, asset);
	free(draft.points);
	free(draft.indices);
	buffer_finish(&draft.edges);
	if (baked && !asset->failed)
		return true;
	buffer_finish(asset);
	return error_no_memory(error);
}
