/*
 * Draco's decoder has no C interface, but Assimp links it. So Assimp is handed a GLB of one bare
 * primitive, in which every attribute but the position poses as a set of colours, the one kind of
 * data that it passes through untouched. Materials, skins and animation never reach it.
 */
#include <assimp/cimport.h>
#include <assimp/scene.h>
#include <math.h>
#include <string.h>

#include "import/readers/gltf/streams.h"

/* Two sets of joints and weights still fit among Assimp's colours. */
#define CARRIED_STREAMS (STREAM_JOINTS + 4)
/* A float holds every whole number up to this. */
#define MAX_VERTICES (1 << 24)

/* Assimp 5.2 loses Draco's 32-bit indices, so it is asked for those only when it must be. */
#define SHORT_INDEX_VERTICES 65536

#define PADDED(size) (((size) + 3) / 4 * 4)

struct draco_job {
	struct streams *streams;
	struct gltf_bytes packed;
	uint32_t vertex_count;
	/* Draco's number for each stream, or RAW_NONE if it is not compressed. */
	uint32_t ids[CARRIED_STREAMS];
};

/* Writes "NAME":N for each compressed stream: its Draco number, or else its accessor. */
static void write_attributes(const struct draco_job *job, bool as_ids, struct buffer *json)
{
	buffer_printf(json, "\"POSITION\":%u", as_ids ? job->ids[STREAM_POSITION] : 2);
	for (uint32_t i = 1, set = 0; i < CARRIED_STREAMS; i++) {
		if (job->ids[i] == RAW_NONE)
			continue;
		buffer_printf(json, ",\"COLOR_%u\":%u", set, as_ids ? job->ids[i] : set + 3);
		set++;
	}
}

/* Newer Assimps reorder vertices, which morph targets cannot bear, so each carries its number. */
static void write_json(const struct draco_job *job, struct buffer *json)
{
	size_t numbers = (size_t)job->vertex_count * 2 * sizeof(float);
	buffer_printf(
		json,
		"{\"asset\":{\"version\":\"2.0\"},\"scene\":0,\"scenes\":[{\"nodes\":[0]}],"
		"\"nodes\":[{\"mesh\":0}],\"extensionsUsed\":[\"KHR_draco_mesh_compression\"],"
		"\"extensionsRequired\":[\"KHR_draco_mesh_compression\"],"
		"\"buffers\":[{\"byteLength\":%zu}],\"bufferViews\":["
		"{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu},"
		"{\"buffer\":0,\"byteLength\":%zu}],\"accessors\":["
		"{\"componentType\":%d,\"type\":\"SCALAR\",\"count\":%u},"
		"{\"componentType\":5126,\"type\":\"VEC2\",\"count\":%u,\"bufferView\":1}",
		numbers + job->packed.size, numbers, job->packed.size, numbers,
		job->vertex_count > SHORT_INDEX_VERTICES ? COMPONENT_UINT32 : COMPONENT_UINT16,
		job->streams->indices.count, job->vertex_count);
	for (size_t i = 0; i < CARRIED_STREAMS; i++)
		if (job->ids[i] != RAW_NONE)
			buffer_printf(json,
				      ",{\"componentType\":5126,\"type\":\"VEC%u\",\"count\":%u}",
				      job->streams->attributes[i].width, job->vertex_count);
	buffer_append_text(
		json,
		"],\"meshes\":[{\"primitives\":[{\"indices\":0,\"attributes\":{\"TEXCOORD_0\":1,");
	write_attributes(job, false, json);
	buffer_append_text(json, "},\"extensions\":{\"KHR_draco_mesh_compression\":{\"bufferView\":"
				 "0,\"attributes\":{");
	write_attributes(job, true, json);
	buffer_append_text(json, "}}}}]}]}");
	buffer_append(json, "   ", PADDED(json->size) - json->size);
}

static void append_header(struct buffer *glb, size_t size, const char type[4])
{
	buffer_append(glb, &(uint32_t){ (uint32_t)size }, sizeof(uint32_t));
	buffer_append(glb, type, 4);
}

static void write_glb(const struct draco_job *job, struct buffer *glb)
{
	struct buffer json = { 0 };
	write_json(job, &json);
	size_t binary = (size_t)job->vertex_count * 2 * sizeof(float) + PADDED(job->packed.size);
	buffer_append(glb, "glTF\2\0\0", 8);
	buffer_append(glb, &(uint32_t){ (uint32_t)(28 + json.size + binary) }, sizeof(uint32_t));
	append_header(glb, json.size, "JSON");
	buffer_append(glb, json.data, json.size);
	append_header(glb, binary, "BIN");
	for (uint32_t i = 0; i < job->vertex_count; i++)
		buffer_append(glb, (float[2]){ (float)i, 0 }, 2 * sizeof(float));
	buffer_append(glb, job->packed.data, job->packed.size);
	buffer_extend(glb, PADDED(job->packed.size) - job->packed.size);
	glb->failed |= json.failed;
	buffer_finish(&json);
}

static uint32_t number_of(const struct aiMesh *mesh, unsigned vertex)
{
	return (uint32_t)mesh->mTextureCoords[0][vertex].x;
}

static bool take_stream(struct gltf *gltf, const struct aiMesh *mesh, const void *source,
			size_t source_stride, struct accessor *stream)
{
	size_t width = stream->width;
	float *values = gltf_allocate(gltf, (uint64_t)stream->count * width * sizeof *values),
	      peak = 0;
	if (!values || !source)
		return gltf_damaged(gltf, "its Draco data lacks an attribute");
	for (unsigned i = 0; i < mesh->mNumVertices; i++)
		memcpy(values + number_of(mesh, i) * width,
		       (const char *)source + i * source_stride, width * sizeof *values);
	/* Draco has a flag of its own for normalized integers, which encoders may leave unset. */
	for (size_t i = 0; i < stream->count * width; i++)
		peak = fmaxf(peak, fabsf(values[i]));
	for (size_t i = 0; peak > 1.5f && i < stream->count * width; i++)
		values[i] /= accessor_unit(stream);
	*stream = (struct accessor){ .data = (const uint8_t *)values,
				     .stride = width * sizeof *values,
				     .count = stream->count,
				     .width = stream->width,
				     .type = COMPONENT_FLOAT };
	return true;
}

static bool take_indices(struct gltf *gltf, const struct aiMesh *mesh, struct accessor *stream)
{
	uint32_t *indices = gltf_allocate(gltf, (uint64_t)mesh->mNumFaces * 3 * sizeof *indices);
	if (!indices)
		return false;
	for (unsigned i = 0; i < mesh->mNumFaces * 3; i++) {
		const struct aiFace *face = &mesh->mFaces[i / 3];
		if (face->mNumIndices != 3 || face->mIndices[i % 3] >= mesh->mNumVertices)
			return gltf_damaged(gltf, "its Draco data has a broken face");
		indices[i] = number_of(mesh, face->mIndices[i % 3]);
	}
	*stream = (struct accessor){ .data = (const uint8_t *)indices,
				     .stride = sizeof *indices,
				     .count = mesh->mNumFaces * 3,
				     .width = 1,
				     .type = COMPONENT_UINT32 };
	return true;
}

static bool take_mesh(struct gltf *gltf, const struct draco_job *job, const struct aiScene *scene)
{
	const struct aiMesh *mesh = scene->mNumMeshes == 1 ? scene->mMeshes[0] : NULL;
	struct accessor *attributes = job->streams->attributes;
	if (!mesh || !mesh->mTextureCoords[0])
		return gltf_damaged(gltf, "its Draco data holds no mesh");
	take_stream(gltf, mesh, mesh->mVertices, sizeof *mesh->mVertices,
		    &attributes[STREAM_POSITION]);
	for (size_t i = 1, set = 0; i < CARRIED_STREAMS; i++)
		if (job->ids[i] != RAW_NONE)
			take_stream(gltf, mesh, mesh->mColors[set++], sizeof(struct aiColor4D),
				    &attributes[i]);
	job->streams->mode = MODE_TRIANGLES;
	return take_indices(gltf, mesh, &job->streams->indices);
}

static bool prepare(struct gltf *gltf, const json_t *extension, struct draco_job *job)
{
	struct streams *streams = job->streams;
	const json_t *ids = json_object_get(extension, "attributes");
	job->packed = gltf_view(gltf, gltf_required(gltf, extension, "bufferView", GLTF_VIEW));
	job->vertex_count = streams->attributes[STREAM_POSITION].count;
	for (size_t i = 0; i < CARRIED_STREAMS; i++)
		job->ids[i] = streams->attributes[i].data
				      ? gltf_whole(gltf, ids, streams->names[i], RAW_NONE)
				      : RAW_NONE;
	if (streams->mode < MODE_TRIANGLES || !streams->indices.data ||
	    job->ids[STREAM_POSITION] == RAW_NONE)
		return gltf_fail(
			gltf, ERROR_UNSUPPORTED,
			"its Draco data is not a mesh of triangles; export it without compression");
	if (job->vertex_count > MAX_VERTICES)
		return gltf_fail(gltf, ERROR_TOO_LARGE,
				 "a mesh has more than %d vertices; decimate it", MAX_VERTICES);
	return gltf_has_room_for_triangles(gltf, streams->indices.count / 3) &&
	       gltf_spend(gltf, (uint64_t)job->vertex_count * 2 * sizeof(float) + job->packed.size);
}

bool gltf_decode_draco(struct gltf *gltf, const json_t *extension, struct streams *streams)
{
	struct draco_job job = { .streams = streams };
	struct buffer glb = { 0 };
	if (!prepare(gltf, extension, &job))
		return false;
	write_glb(&job, &glb);
	const struct aiScene *scene =
		gltf_extend(gltf, &glb, 0)
			? aiImportFileFromMemory(glb.data, (unsigned)glb.size, 0, "glb")
			: NULL;
	buffer_finish(&glb);
	if (!scene && job.vertex_count > SHORT_INDEX_VERTICES)
		return gltf_fail(gltf, ERROR_UNSUPPORTED,
				 "this system's Assimp cannot decode a Draco mesh of more than %d "
				 "vertices; export it without compression",
				 SHORT_INDEX_VERTICES);
	if (!scene)
		return gltf_fail(
			gltf, ERROR_BAD_FILE,
			"its Draco data cannot be decoded (%.200s); export it without compression",
			aiGetErrorString());
	bool taken = take_mesh(gltf, &job, scene);
	aiReleaseImport(scene);
	return taken;
}
