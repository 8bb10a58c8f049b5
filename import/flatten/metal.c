/*
 * A ramp belongs to a draw, so where a texture marks out the metal, those triangles get a material
 * of their own. Each connected piece goes one way or the other, which leaves no ragged border.
 */
#include "import/flatten/metal.h"

#include <stdlib.h>

#include "base/disjoint_set.h"
#include "import/bake/vector.h"

struct piece {
	uint32_t parent;
	/* Its area of metal, less that of the rest. */
	double balance;
};

static double weigh(const struct raw_image *map, const struct raw_vertex *vertices,
		    const uint32_t *triangle)
{
	struct vector corners[3];
	float s = 0, t = 0;
	for (int i = 0; i < 3; i++) {
		corners[i] = VECTOR(vertices[triangle[i]].position);
		s += vertices[triangle[i]].uv[0] / 3;
		t += vertices[triangle[i]].uv[1] / 3;
	}
	double area = vector_length(triangle_normal(corners));
	if (!isfinite(area) || !isfinite(s) || !isfinite(t))
		return 0;
	uint8_t metal;
	raw_image_sample(map, s - floorf(s), t - floorf(t), &metal);
	return area * (metal - 127.5);
}

/* Moves the triangles of the metal pieces to `metal`. */
static bool split_mesh(struct raw_mesh *mesh, const struct raw_image *map, struct buffer *metal)
{
	const struct raw_vertex *vertices = BUFFER_ITEMS(&mesh->vertices, struct raw_vertex);
	uint32_t *indices = BUFFER_ITEMS(&mesh->indices, uint32_t);
	size_t count = BUFFER_COUNT(&mesh->indices, uint32_t), kept = 0;
	size_t vertex_count = BUFFER_COUNT(&mesh->vertices, struct raw_vertex);
	struct piece *pieces = calloc(vertex_count + 1, sizeof *pieces);
	if (!pieces)
		return false;
	for (uint32_t i = 0; i < vertex_count; i++)
		pieces[i].parent = i;
	for (size_t i = 0; i < count; i++) {
		uint32_t root = DISJOINT_ROOT(pieces, indices[i - i % 3]);
		pieces[DISJOINT_ROOT(pieces, indices[i])].parent = root;
	}
	for (size_t i = 0; i < count; i += 3)
		pieces[DISJOINT_ROOT(pieces, indices[i])].balance +=
			weigh(map, vertices, indices + i);
	for (size_t i = 0; i < count; i++)
		if (pieces[DISJOINT_ROOT(pieces, indices[i])].balance > 0)
			buffer_append(metal, &indices[i], sizeof *indices);
		else
			indices[kept++] = indices[i];
	buffer_truncate(&mesh->indices, kept * sizeof *indices);
	free(pieces);
	return !metal->failed;
}

static bool split_material(struct raw_model *model, const struct raw_metal_map *map)
{
	struct model_material material = *raw_model_material(model, map->material);
	uint32_t index = (uint32_t)BUFFER_COUNT(&model->materials, struct model_material);
	material.flags |= MATERIAL_METAL;
	bool has_metal = false;
	for (size_t i = BUFFER_COUNT(&model->meshes, struct raw_mesh); i-- > 0;) {
		struct raw_mesh *mesh = &BUFFER_ITEMS(&model->meshes, struct raw_mesh)[i];
		if (mesh->material != map->material)
			continue;
		struct raw_mesh metal = *mesh;
		metal.material = index;
		metal.vertices = metal.indices = (struct buffer){ 0 };
		bool is_split = split_mesh(mesh, &map->image, &metal.indices);
		if (is_split && metal.indices.size == 0)
			continue;
		if (!is_split ||
		    !buffer_append(&metal.vertices, mesh->vertices.data, mesh->vertices.size) ||
		    !buffer_append(&model->meshes, &metal, sizeof metal)) {
			buffer_finish(&metal.vertices);
			buffer_finish(&metal.indices);
			return false;
		}
		has_metal = true;
	}
	return !has_metal || buffer_append(&model->materials, &material, sizeof material);
}

bool metal_split(struct raw_model *model)
{
	for (size_t i = 0; i < BUFFER_COUNT(&model->metal_maps, struct raw_metal_map); i++)
		if (!split_material(model,
				    &BUFFER_ITEMS(&model->metal_maps, struct raw_metal_map)[i]))
			return false;
	return true;
}
