#include <string.h>

#include "import/bake/steps.h"

#define FIXED_ONE 65536.0
/* Keeps the offset and the scale within 16.16 fixed point. */
#define UV_LIMIT 16384.0

static int16_t quantize(double value)
{
	return (int16_t)lrint(CLAMP(value, -1.0, 1.0) * MODEL_UNIT);
}

static uint8_t quantize_narrow(double value)
{
	return (uint8_t)lrint((value + 1) * 127.5);
}

void quantize_unit(struct vector value, int16_t out[3])
{
	out[0] = quantize(value.x);
	out[1] = quantize(value.y);
	out[2] = quantize(value.z);
}

static double fixed_uv(float value)
{
	return isfinite(value) ? CLAMP(value, -UV_LIMIT, UV_LIMIT) * FIXED_ONE : 0;
}

static void quantize_uv(struct model_part *part, const struct raw_vertex *const *sources,
			struct vertex *vertices, unsigned axis)
{
	double low = INFINITY, high = -INFINITY;
	for (size_t i = 0; i < part->surface.vertex_count; i++) {
		double value = fixed_uv(sources[i]->uv[axis]);
		low = MIN(low, value);
		high = MAX(high, value);
	}
	double offset = rint((low + high) / 2), scale = ceil(MAX(high - offset, offset - low));
	part->uv_offset[axis] = (int32_t)offset;
	part->uv_scale[axis] = (int32_t)scale;
	for (size_t i = 0; scale > 0 && i < part->surface.vertex_count; i++)
		vertices[i].uv[axis] = quantize((fixed_uv(sources[i]->uv[axis]) - offset) / scale);
}

static void quantize_vertex(enum vertex_layout layout, const struct raw_vertex *source,
			    struct vertex *vertex)
{
	struct vector normal = vector_unit_or(VECTOR(source->normal), (struct vector){ 0, 0, 1 });
	if (layout == VERTEX_UV_COLOR) {
		vertex->narrow.normal[0] = quantize_narrow(normal.x);
		vertex->narrow.normal[1] = quantize_narrow(normal.y);
		vertex->narrow.normal[2] = quantize_narrow(normal.z);
		memcpy(vertex->narrow.color, source->color, sizeof vertex->narrow.color);
	} else {
		quantize_unit(normal, vertex->normal);
	}
	if (layout == VERTEX_COLOR)
		memcpy(vertex->color, source->color, sizeof vertex->color);
}

void quantize_attributes(struct model_part *part, const struct raw_vertex *const *sources,
			 struct vertex *vertices)
{
	for (size_t i = 0; i < part->surface.vertex_count; i++)
		quantize_vertex(part->layout, sources[i], &vertices[i]);
	for (unsigned axis = 0; part->layout != VERTEX_COLOR && axis < 2; axis++)
		quantize_uv(part, sources, vertices, axis);
}
