#include "scene/asset/ramp_asset.h"

#include <stdlib.h>

#include "scene/asset/asset.h"

#define SECTION_STOPS ((enum section_tag)ASSET_TAG('S', 'T', 'O', 'P'))
#define SECTION_MAPPING ((enum section_tag)ASSET_TAG('M', 'A', 'P', 'G'))

bool ramp_asset_bake(const struct ramp *ramp, const struct buffer *warnings, struct buffer *asset)
{
	uint32_t mapping = ramp->mapping;
	asset_begin(asset, ASSET_RAMP);
	asset_add(asset, SECTION_STOPS, ramp->stops.data, ramp->stops.size);
	asset_add(asset, SECTION_MAPPING, &mapping, sizeof mapping);
	asset_add(asset, SECTION_WARNINGS, warnings->data, warnings->size);
	if (!asset->failed && !ramp->stops.failed && !warnings->failed)
		return true;
	buffer_finish(asset);
	return false;
}

static bool stops_are_valid(const struct ramp_stop *stops, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		const uint16_t *color = stops[i].color;
		if (stops[i].position > (i + 1 < count ? stops[i + 1].position : RAMP_END) ||
		    MAX(color[0], MAX(color[1], color[2])) > RAMP_FULL)
			return false;
	}
	return count > 0;
}

static bool find_stops(struct ramp_asset *ramp)
{
	struct asset_section stops, mapping;
	if (!asset_find(&ramp->asset, SECTION_STOPS, sizeof(struct ramp_stop), &stops) ||
	    !asset_find(&ramp->asset, SECTION_MAPPING, sizeof(uint32_t), &mapping) ||
	    mapping.count != 1)
		return false;
	ramp->stops = stops.items;
	ramp->stop_count = stops.count;
	ramp->mapping = (enum ramp_mapping)(*(const uint32_t *)mapping.items);
	ramp->warnings = asset_warnings(&ramp->asset);
	return ramp->warnings && stops_are_valid(ramp->stops, ramp->stop_count) &&
	       (ramp->mapping == RAMP_MAPPING_WRAP || ramp->mapping == RAMP_MAPPING_CLAMP);
}

struct ramp_asset *ramp_asset_create(struct buffer *asset, struct error *error)
{
	struct ramp_asset *ramp = calloc(1, sizeof *ramp);
	if (!ramp) {
		buffer_finish(asset);
		error_no_memory(error);
		return NULL;
	}
	ramp->asset = *asset;
	*asset = (struct buffer){ 0 };
	if (asset_check(&ramp->asset, ASSET_RAMP, error) &&
	    (find_stops(ramp) || error_set(error, ERROR_BAD_FILE, "the baked ramp is damaged")))
		return ramp;
	ramp_asset_destroy(ramp);
	return NULL;
}

void ramp_asset_destroy(struct ramp_asset *ramp)
{
	if (!ramp)
		return;
	buffer_finish(&ramp->asset);
	free(ramp);
}
