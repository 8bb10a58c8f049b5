#include "import/readers/gltf/accessor.h"

#include <math.h>
#include <string.h>

/* glTF is little-endian, as is every CPU that rampd runs on, but need not be aligned. */
#define LOAD(type, bytes) (*(type *)memcpy(&(type){ 0 }, bytes, sizeof(type)))

static const struct {
	uint8_t size;
	float unit;
} components[] = {
	{ 1, INT8_MAX },
	{ 1, UINT8_MAX },
	{ 2, INT16_MAX },
	{ 2, UINT16_MAX },
	[COMPONENT_UINT32 - COMPONENT_INT8] = { 4, (float)UINT32_MAX },
	{ 4, 1 },
};

/* Zero for a type that glTF does not have. */
static size_t component_size(uint32_t type)
{
	return type - COMPONENT_INT8 < LENGTH(components) ? components[type - COMPONENT_INT8].size
							  : 0;
}

static size_t element_size(const struct accessor *accessor)
{
	return accessor->width * component_size(accessor->type);
}

float accessor_unit(const struct accessor *accessor)
{
	return accessor->normalized ? components[accessor->type - COMPONENT_INT8].unit : 1;
}

static float load(enum component_type type, const uint8_t *bytes)
{
	switch (type) {
	case COMPONENT_INT8:
		return LOAD(int8_t, bytes);
	case COMPONENT_UINT8:
		return *bytes;
	case COMPONENT_INT16:
		return LOAD(int16_t, bytes);
	case COMPONENT_UINT16:
		return LOAD(uint16_t, bytes);
	case COMPONENT_UINT32:
		return (float)LOAD(uint32_t, bytes);
	default:
		return LOAD(float, bytes);
	}
}

bool accessor_read(const struct accessor *accessor, uint32_t element, float *out)
{
	bool finite = true, is_fraction = accessor->normalized && accessor->type != COMPONENT_FLOAT;
	size_t size = component_size(accessor->type);
	for (size_t i = 0; i < accessor->width; i++) {
		float value = load(accessor->type,
				   accessor->data + element * accessor->stride + i * size);
		if (is_fraction)
			value = fmaxf(value / accessor_unit(accessor), -1);
		out[i] = isfinite(value) ? value : 0;
		finite = finite && isfinite(value);
	}
	return finite;
}

bool accessor_holds_indices(const struct accessor *accessor)
{
	return accessor->type == COMPONENT_UINT8 || accessor->type == COMPONENT_UINT16 ||
	       accessor->type == COMPONENT_UINT32;
}

uint32_t accessor_index(const struct accessor *accessor, uint32_t element)
{
	const uint8_t *bytes = accessor->data + element * accessor->stride;
	return accessor->type == COMPONENT_UINT32 ? LOAD(uint32_t, bytes)
						  : (uint32_t)load(accessor->type, bytes);
}

/* Points an accessor whose shape is known at the bytes that `json` names. */
static bool locate(struct gltf *gltf, const json_t *json, struct accessor *accessor)
{
	uint32_t index = gltf_required(gltf, json, "bufferView", GLTF_VIEW);
	uint64_t offset = gltf_whole(gltf, json, "byteOffset", 0), size = element_size(accessor);
	uint32_t stride = gltf_whole(gltf, gltf_item(gltf, GLTF_VIEW, index), "byteStride", 0);
	struct gltf_bytes view = gltf_view(gltf, index);
	if (gltf->failed)
		return false;
	accessor->stride = stride > 0 ? stride : (size_t)size;
	if (accessor->stride < size)
		return gltf_damaged(gltf, "the elements of bufferViews[%u] overlap", index);
	uint64_t span =
		accessor->count > 0 ? (uint64_t)(accessor->count - 1) * accessor->stride + size : 0;
	if (offset + span > view.size)
		return gltf_damaged(gltf, "an accessor reaches past the end of bufferViews[%u]",
				    index);
	accessor->data = view.data + offset;
	return true;
}

static bool apply_sparse(struct gltf *gltf, const json_t *json, struct accessor *accessor)
{
	const json_t *places_json = json_object_get(json, "indices");
	struct accessor values = *accessor;
	values.count = gltf_whole(gltf, json, "count", 0);
	struct accessor places = { .count = values.count,
				   .width = 1,
				   .type = gltf_whole(gltf, places_json, "componentType", 0) };
	if (values.count == 0)
		return !gltf->failed;
	if (!accessor_holds_indices(&places) || values.count > accessor->count)
		return gltf_damaged(gltf, "a sparse accessor's indices are impossible");
	if (!locate(gltf, places_json, &places) ||
	    !locate(gltf, json_object_get(json, "values"), &values))
		return false;
	size_t size = element_size(accessor);
	uint8_t *dense = gltf_allocate(gltf, (uint64_t)accessor->count * size);
	if (!dense)
		return false;
	for (size_t i = 0; accessor->stride > 0 && i < accessor->count; i++)
		memcpy(dense + i * size, accessor->data + i * accessor->stride, size);
	for (uint32_t i = 0; i < values.count; i++) {
		uint32_t place = accessor_index(&places, i);
		if (place >= accessor->count)
			return gltf_damaged(gltf, "a sparse accessor replaces element %u of %u",
					    place, accessor->count);
		memcpy(dense + place * size, values.data + i * values.stride, size);
	}
	accessor->data = dense;
	accessor->stride = size;
	return true;
}

static bool load_accessor(struct gltf *gltf, uint32_t index, struct accessor *accessor)
{
	/* Nothing that is read here comes as a smaller matrix, so those get no width. */
	static const char *const shapes[] = { "",     "SCALAR", "VEC2", "VEC3",
					      "VEC4", "MAT4",	"MAT3", "MAT2" };
	static const uint32_t widths[LENGTH(shapes)] = { 0, 1, 2, 3, 4, 16 };
	static const uint8_t zeros[ACCESSOR_MAX_WIDTH * sizeof(float)];
	const json_t *json = gltf_item(gltf, GLTF_ACCESSOR, index);
	*accessor = (struct accessor){
		.data = zeros,
		.count = gltf_whole(gltf, json, "count", 0),
		.width = widths[gltf_choice(gltf, json, "type", shapes, LENGTH(shapes))],
		.type = gltf_whole(gltf, json, "componentType", 0),
		.normalized = gltf_flag(json, "normalized"),
	};
	if (element_size(accessor) == 0)
		return gltf_damaged(gltf, "accessors[%u] has the wrong type", index);
	if (gltf_optional(gltf, json, "bufferView", GLTF_VIEW) != RAW_NONE &&
	    !locate(gltf, json, accessor))
		return false;
	return apply_sparse(gltf, json_object_get(json, "sparse"), accessor);
}

struct accessor accessor_open(struct gltf *gltf, uint32_t index, uint32_t least_width,
			      uint32_t most_width)
{
	struct accessor *accessor = gltf_memo(gltf, GLTF_ACCESSOR, index, sizeof *accessor);
	if (!accessor || index == RAW_NONE ||
	    (!accessor->data && !load_accessor(gltf, index, accessor)))
		return (struct accessor){ 0 };
	if (accessor->width >= least_width && accessor->width <= most_width)
		return *accessor;
	gltf_damaged(gltf, "accessors[%u] has the wrong type", index);
	return (struct accessor){ 0 };
}
