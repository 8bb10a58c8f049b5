#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "import/readers/assimp/conversion.h"
#include "import/readers/assimp/stl.h"

/* How many vertices are remembered for welding. */
#define RECENT_COUNT 16384

struct mesh_reader {
	const struct aiMesh *mesh;
	struct raw_primitive *primitive;
	struct surface_map mapping;
	/* Each is NULL where there is none to use. */
	const struct aiVector3D *normals, *uvs;
	const struct aiColor4D *colors;
	const struct buffer *stl;
	/* By hash, a vertex that was added earlier, perhaps to another mesh. */
	uint32_t *recent;
};

static void store(struct aiVector3D vector, float out[3])
{
	memcpy(out, (float[]){ vector.x, vector.y, vector.z }, 3 * sizeof *out);
}

static void map_uv(const struct surface_map *mapping, struct aiVector3D uv, float out[2])
{
	out[0] = mapping->offset[0] + mapping->scale[0] * uv.x;
	out[1] = mapping->offset[1] + mapping->scale[1] * uv.y;
	if (mapping->radians == 0)
		return;
	float c = cosf(mapping->radians), s = sinf(mapping->radians);
	float x = out[0] - 0.5f, y = out[1] - 0.5f;
	out[0] = 0.5f + c * x - s * y;
	out[1] = 0.5f + s * x + c * y;
}

static struct raw_vertex read_vertex(const struct mesh_reader *reader, unsigned index)
{
	struct raw_vertex vertex = { .color = { 255, 255, 255, 255 } };
	store(reader->mesh->mVertices[index], vertex.position);
	if (reader->normals)
		store(reader->normals[index], vertex.normal);
	if (reader->uvs)
		map_uv(&reader->mapping, reader->uvs[index], vertex.uv);
	if (reader->colors) {
		vertex.color[0] = conversion_byte(reader->colors[index].r);
		vertex.color[1] = conversion_byte(reader->colors[index].g);
		vertex.color[2] = conversion_byte(reader->colors[index].b);
	}
	return vertex;
}

/*
 * Assimp gives most formats a vertex for each corner. Joining those that lie near in the file
 * spares most of that memory in one pass; the exact weld comes after flattening.
 */
static uint32_t weld(struct mesh_reader *reader, const struct raw_vertex *vertex)
{
	struct buffer *vertices = &reader->primitive->mesh.vertices;
	const struct raw_vertex *earlier = BUFFER_ITEMS(vertices, struct raw_vertex);
	uint32_t count = (uint32_t)BUFFER_COUNT(vertices, struct raw_vertex);
	uint32_t *slot = &reader->recent[XXH3_64bits(vertex, sizeof *vertex) % RECENT_COUNT];
	if (*slot < count &&
	    memcmp((const char *)&earlier[*slot], (const char *)vertex, sizeof *vertex) == 0)
		return *slot;
	buffer_append(vertices, vertex, sizeof *vertex);
	return *slot = count;
}

static void read_faces(struct mesh_reader *reader, bool welds)
{
	struct raw_mesh *out = &reader->primitive->mesh;
	for (unsigned i = 0; i < reader->mesh->mNumFaces; i++) {
		const struct aiFace *face = &reader->mesh->mFaces[i];
		if (face->mNumIndices != 3)
			continue;
		uint32_t indices[3] = { face->mIndices[0], face->mIndices[1], face->mIndices[2] };
		for (size_t corner = 0; welds && corner < 3; corner++) {
			struct raw_vertex vertex = read_vertex(reader, indices[corner]);
			if (reader->stl)
				out->has_color |= stl_facet_color(reader->stl, i, vertex.color);
			indices[corner] = weld(reader, &vertex);
		}
		buffer_append(&out->indices, indices, sizeof indices);
	}
	for (unsigned i = 0; !welds && i < reader->mesh->mNumVertices; i++) {
		struct raw_vertex vertex = read_vertex(reader, i);
		buffer_append(&out->vertices, &vertex, sizeof vertex);
	}
}

static void add_influence(struct raw_influence *influence, uint16_t joint, float weight)
{
	size_t weakest = 0;
	for (size_t i = 1; i < 4; i++)
		weakest = influence->weights[i] < influence->weights[weakest] ? i : weakest;
	if (weight > influence->weights[weakest]) {
		influence->joints[weakest] = joint;
		influence->weights[weakest] = weight;
	}
}

/* A vertex that no bone holds stays with the mesh's node, which is the joint after the bones. */
static void read_influences(const struct aiMesh *mesh, struct buffer *out)
{
	struct raw_influence *influences =
		buffer_extend(out, mesh->mNumVertices * sizeof *influences);
	for (unsigned joint = 0; influences && joint < mesh->mNumBones; joint++)
		for (unsigned i = 0; i < mesh->mBones[joint]->mNumWeights; i++) {
			struct aiVertexWeight weight = mesh->mBones[joint]->mWeights[i];
			if (weight.mVertexId < mesh->mNumVertices)
				add_influence(&influences[weight.mVertexId], (uint16_t)joint,
					      weight.mWeight);
		}
	for (unsigned i = 0; influences && i < mesh->mNumVertices; i++)
		if (influences[i].weights[0] == 0)
			add_influence(&influences[i], (uint16_t)mesh->mNumBones, 1);
}

static void subtract(struct aiVector3D a, struct aiVector3D b, float out[3])
{
	store((struct aiVector3D){ a.x - b.x, a.y - b.y, a.z - b.z }, out);
}

static void read_target(const struct aiMesh *mesh, const struct aiAnimMesh *target,
			struct buffer *out)
{
	bool is_relative = mesh->mMethod == aiMorphingMethod_MORPH_RELATIVE;
	struct raw_delta *deltas = buffer_extend(out, mesh->mNumVertices * sizeof *deltas);
	if (!deltas || !target->mVertices || target->mNumVertices != mesh->mNumVertices)
		return;
	for (unsigned i = 0; i < mesh->mNumVertices; i++) {
		subtract(target->mVertices[i],
			 is_relative ? (struct aiVector3D){ 0 } : mesh->mVertices[i],
			 deltas[i].position);
		if (target->mNormals && mesh->mNormals && !is_relative)
			subtract(target->mNormals[i], mesh->mNormals[i], deltas[i].normal);
	}
}

/* Modelling programs export a layer that was never painted as black. */
static bool is_unpainted(enum model_format format, const struct aiMesh *mesh)
{
	if (format != MODEL_FBX && format != MODEL_COLLADA)
		return false;
	for (unsigned i = 0; mesh->mColors[0] && i < mesh->mNumVertices; i++)
		if (mesh->mColors[0][i].r + mesh->mColors[0][i].g + mesh->mColors[0][i].b > 0)
			return false;
	return true;
}

static void choose_attributes(const struct conversion *conversion, struct mesh_reader *reader)
{
	const struct aiMesh *mesh = reader->mesh;
	reader->mapping =
		BUFFER_ITEMS(&conversion->mappings, struct surface_map)[mesh->mMaterialIndex];
	/* STL has only the normals of flat facets, which would make every curve look cut. */
	if (conversion->files->format == MODEL_STL) {
		reader->stl = BUFFER_ITEMS(&conversion->files->contents, struct buffer);
		return;
	}
	const struct aiVector3D *named = mesh->mTextureCoords[reader->mapping.uv_set];
	reader->normals = mesh->mNormals;
	reader->uvs = named ? named : mesh->mTextureCoords[0];
	reader->colors = is_unpainted(conversion->files->format, mesh) ? NULL : mesh->mColors[0];
}

static bool read_mesh(const struct conversion *conversion, struct mesh_reader *reader)
{
	const struct aiMesh *mesh = reader->mesh;
	struct raw_primitive *primitive = reader->primitive;
	choose_attributes(conversion, reader);
	primitive->mesh = (struct raw_mesh){ .material = mesh->mMaterialIndex,
					     .has_uv = reader->uvs != NULL,
					     .has_color = reader->colors != NULL };
	read_faces(reader, mesh->mNumBones == 0 && mesh->mNumAnimMeshes == 0);
	if (mesh->mNumBones > 0)
		read_influences(mesh, &primitive->influences);
	for (unsigned i = 0; i < mesh->mNumAnimMeshes; i++)
		read_target(mesh, mesh->mAnimMeshes[i], &primitive->deltas);
	return !primitive->mesh.vertices.failed && !primitive->mesh.indices.failed &&
	       !primitive->influences.failed && !primitive->deltas.failed;
}

bool convert_meshes(struct conversion *conversion)
{
	uint32_t *recent = calloc(RECENT_COUNT, sizeof *recent);
	bool read = recent != NULL;
	for (unsigned i = 0; read && i < conversion->from->mNumMeshes; i++) {
		struct mesh_reader reader = {
			.mesh = conversion->from->mMeshes[i],
			.primitive = buffer_extend(&conversion->scene->primitives,
						   sizeof *reader.primitive),
			.recent = recent,
		};
		read = reader.primitive && read_mesh(conversion, &reader);
	}
	free(recent);
	return read || error_no_memory(conversion->error);
}
