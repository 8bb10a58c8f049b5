#include "import/readers/gltf/streams.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

#include "import/readers/gltf/color.h"
#include "import/readers/gltf/material.h"

struct reading {
	struct gltf *gltf;
	struct streams streams;
	struct material_needs needs;
	const struct vertex_pick *picks;
	size_t count;
};

static struct accessor open_attribute(struct gltf *gltf, const json_t *attributes, const char *name,
				      uint32_t least_width, uint32_t most_width,
				      uint32_t vertex_count)
{
	struct accessor accessor =
		accessor_open(gltf, gltf_optional(gltf, attributes, name, GLTF_ACCESSOR),
			      least_width, most_width);
	if (accessor.data && accessor.count < vertex_count)
		gltf_damaged(gltf, "a mesh has %u vertices and a %s for %u", vertex_count, name,
			     accessor.count);
	return accessor;
}

static void open_attributes(struct reading *reading, const json_t *attributes)
{
	static const struct {
		const char *name;
		uint32_t least_width, most_width;
	} kinds[] = {
		[STREAM_POSITION] = { "POSITION", 3, 3 }, [STREAM_NORMAL] = { "NORMAL", 3, 3 },
		[STREAM_UV] = { "TEXCOORD", 2, 2 },	  [STREAM_COLOR] = { "COLOR", 3, 4 },
		[STREAM_JOINTS] = { "JOINTS", 4, 4 },	  [STREAM_WEIGHTS] = { "WEIGHTS", 4, 4 },
	};
	struct streams *streams = &reading->streams;
	for (uint32_t i = 0; i < STREAM_COUNT; i++) {
		uint32_t past = i < STREAM_JOINTS ? 0 : i - STREAM_JOINTS, kind = i - past / 2 * 2;
		uint32_t set = i == STREAM_UV ? reading->needs.mapping.set : past / 2;
		snprintf(streams->names[i], sizeof streams->names[i],
			 i < STREAM_UV ? "%s" : "%s_%u", kinds[kind].name, set);
		if (i != STREAM_COLOR || !reading->needs.ignores_vertex_colors)
			streams->attributes[i] =
				open_attribute(reading->gltf, attributes, streams->names[i],
					       kinds[kind].least_width, kinds[kind].most_width,
					       streams->attributes[STREAM_POSITION].count);
	}
}

/* False if there is nothing to draw, too. */
static bool open_streams(struct reading *reading, const json_t *json)
{
	struct gltf *gltf = reading->gltf;
	struct streams *streams = &reading->streams;
	uint32_t mode = gltf_whole(gltf, json, "mode", MODE_TRIANGLES);
	if (mode >= MODE_COUNT)
		return gltf_damaged(gltf, "a mesh has mode %u", mode);
	streams->mode = mode;
	streams->indices =
		accessor_open(gltf, gltf_optional(gltf, json, "indices", GLTF_ACCESSOR), 1, 1);
	if (streams->indices.data && !accessor_holds_indices(&streams->indices))
		return gltf_damaged(gltf, "a mesh's indices are not unsigned integers");
	open_attributes(reading, json_object_get(json, "attributes"));
	const struct accessor *positions = &streams->attributes[STREAM_POSITION];
	if (!positions->data)
		gltf_warn(gltf, "a mesh with no positions is left out");
	if (gltf->failed || positions->count == 0)
		return false;
	/* Positions with bytes of their own are a fallback that needs no decoding. */
	const json_t *draco = gltf_extension(json, "KHR_draco_mesh_compression");
	return !draco || positions->stride > 0 || gltf_decode_draco(gltf, draco, streams);
}

static float to_finite(double value)
{
	return (float)CLAMP(value, -FLT_MAX, FLT_MAX);
}

static void read_vertex(const struct reading *reading, const struct vertex_pick *pick,
			struct raw_vertex *vertex)
{
	const struct accessor *attributes = reading->streams.attributes;
	accessor_read(&attributes[STREAM_POSITION], pick->source, vertex->position);
	for (size_t i = 0; i < 3; i++)
		vertex->position[i] = to_finite((double)vertex->position[i] + pick->offset[i]);
	if (reading->streams.mode < MODE_TRIANGLES)
		memcpy(vertex->normal, pick->offset, sizeof vertex->normal);
	else
		accessor_read(&attributes[STREAM_NORMAL], pick->source, vertex->normal);

	float uv[2] = { 0 };
	accessor_read(&attributes[STREAM_UV], pick->source, uv);
	for (size_t i = 0; attributes[STREAM_UV].data && i < 2; i++) {
		const float *row = reading->needs.mapping.matrix[i];
		double mapped = (double)row[0] * uv[0] + (double)row[1] * uv[1] + row[2];
		vertex->uv[i] = to_finite(i == 0 ? mapped : 1 - mapped);
	}

	float color[4] = { 1, 1, 1, 1 };
	memset(vertex->color, 255, sizeof vertex->color);
	if (!attributes[STREAM_COLOR].data)
		return;
	accessor_read(&attributes[STREAM_COLOR], pick->source, color);
	display_from_linear(color, vertex->color);
	vertex->color[3] = byte_from_fraction(color[3]);
}

static void read_vertices(const struct reading *reading, struct raw_mesh *mesh)
{
	struct raw_vertex *vertices = gltf_extend(reading->gltf, &mesh->vertices,
						  (uint64_t)reading->count * sizeof *vertices);
	mesh->has_uv = reading->streams.attributes[STREAM_UV].data != NULL;
	for (size_t i = 0; vertices && i < reading->count; i++) {
		read_vertex(reading, &reading->picks[i], &vertices[i]);
		/* Blender writes white for a mesh that was never painted. */
		mesh->has_color |= memcmp(vertices[i].color, "\xff\xff\xff\xff", 4) != 0;
	}
}

/* Keeps the strongest first. */
static void add_influence(struct raw_influence *influence, float joint, float weight)
{
	for (int i = 3; i >= 0 && weight > influence->weights[i]; i--) {
		if (i < 3) {
			influence->joints[i + 1] = influence->joints[i];
			influence->weights[i + 1] = influence->weights[i];
		}
		influence->joints[i] = (uint16_t)CLAMP(joint, 0, UINT16_MAX);
		influence->weights[i] = weight;
	}
}

static void read_influences(const struct reading *reading, struct buffer *out)
{
	const struct accessor *attributes = reading->streams.attributes;
	if (!attributes[STREAM_JOINTS].data || !attributes[STREAM_WEIGHTS].data)
		return;
	struct raw_influence *influences =
		gltf_extend(reading->gltf, out, (uint64_t)reading->count * sizeof *influences);
	for (size_t i = 0; influences && i < reading->count; i++) {
		for (size_t set = STREAM_JOINTS; set < STREAM_COUNT && attributes[set].data;
		     set += 2) {
			float joints[4], weights[4] = { 0 };
			accessor_read(&attributes[set], reading->picks[i].source, joints);
			accessor_read(&attributes[set + 1], reading->picks[i].source, weights);
			for (size_t j = 0; j < 4; j++)
				add_influence(&influences[i], joints[j],
					      fminf(weights[j], UINT16_MAX));
		}
		/* A vertex that was never weighted would otherwise fall to the origin. */
		if (influences[i].weights[0] == 0)
			influences[i].weights[0] = 1;
	}
}

static void read_target(const struct reading *reading, const json_t *target,
			struct raw_delta *deltas)
{
	struct gltf *gltf = reading->gltf;
	uint32_t vertex_count = reading->streams.attributes[STREAM_POSITION].count;
	struct accessor positions = open_attribute(gltf, target, "POSITION", 3, 3, vertex_count),
			normals = { 0 };
	if (reading->streams.attributes[STREAM_NORMAL].data)
		normals = open_attribute(gltf, target, "NORMAL", 3, 3, vertex_count);
	for (size_t i = 0; i < reading->count && !gltf->failed; i++) {
		accessor_read(&positions, reading->picks[i].source, deltas[i].position);
		accessor_read(&normals, reading->picks[i].source, deltas[i].normal);
	}
	if (json_object_get(target, "COLOR_0") || json_object_get(target, "TEXCOORD_0"))
		gltf_warn(gltf,
			  "morph targets change shapes, and not colours or texture coordinates");
}

static void read_targets(const struct reading *reading, const json_t *json, uint32_t target_count,
			 struct buffer *out)
{
	const json_t *targets = gltf_array(reading->gltf, json, "targets");
	if (target_count == 0)
		return;
	struct raw_delta *deltas = gltf_extend(
		reading->gltf, out, (uint64_t)target_count * reading->count * sizeof *deltas);
	for (size_t i = 0; i < target_count && !reading->gltf->failed; i++)
		read_target(reading, json_array_get(targets, i), deltas + i * reading->count);
}

static unsigned choose_variant(const struct reading *reading)
{
	unsigned variant = reading->streams.mode < MODE_TRIANGLES ? VARIANT_WIRE : 0;
	if (!reading->needs.is_textured || reading->streams.attributes[STREAM_UV].data)
		return variant;
	gltf_warn(
		reading->gltf,
		"a textured mesh has no %s, so it shows its material's colour; export it with UVs",
		reading->streams.names[STREAM_UV]);
	return variant | VARIANT_UNTEXTURED;
}

bool gltf_read_primitive(struct gltf *gltf, const json_t *json, uint32_t target_count,
			 struct raw_primitive *primitive)
{
	uint32_t material = gltf_optional(gltf, json, "material", GLTF_MATERIAL);
	struct reading reading = { .gltf = gltf, .needs = gltf_material_needs(gltf, material) };
	struct buffer picks = { 0 };
	if (open_streams(&reading, json) &&
	    gltf_triangulate(gltf, &reading.streams, &picks, &primitive->mesh.indices) &&
	    picks.size > 0) {
		reading.picks = BUFFER_ITEMS(&picks, struct vertex_pick);
		reading.count = BUFFER_COUNT(&picks, struct vertex_pick);
		primitive->mesh.material = gltf_material(gltf, material, choose_variant(&reading));
		read_vertices(&reading, &primitive->mesh);
		read_influences(&reading, &primitive->influences);
		read_targets(&reading, json, target_count, &primitive->deltas);
	}
	buffer_finish(&picks);
	return !gltf->failed;
}
