/*
 * Any bytes are either refused with a reason, or give a scene that keeps raw_scene.h's promises and
 * bakes to a model that the daemon accepts.
 */
#include <math.h>
#include <stdlib.h>

#include "import/readers/gltf/gltf.h"

/* Larger scenes are only read, to keep runs quick. */
#define MOST_BAKED_INSTANCES 64
#define MOST_BAKED_INDICES 3000

#define COUNT(owner, field, type) BUFFER_COUNT(&(owner)->field, struct type)
#define ITEM(owner, field, type, index) (&BUFFER_ITEMS(&(owner)->field, struct type)[index])

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void require(bool promise)
{
	if (!promise)
		abort();
}

static void check_primitive(const struct raw_scene *scene, const struct raw_primitive *primitive)
{
	const struct raw_mesh *mesh = &primitive->mesh;
	size_t count = COUNT(mesh, vertices, raw_vertex);
	size_t influences = COUNT(primitive, influences, raw_influence);
	require(count > 0 && BUFFER_COUNT(&mesh->indices, uint32_t) % 3 == 0);
	require(influences == 0 || influences == count);
	require(COUNT(primitive, deltas, raw_delta) % count == 0);
	require(mesh->material < COUNT(scene, model.materials, model_material));
	for (size_t i = 0; i < BUFFER_COUNT(&mesh->indices, uint32_t); i++)
		require(BUFFER_ITEMS(&mesh->indices, uint32_t)[i] < count);
	for (size_t i = 0; i < 3 * count; i++)
		require(isfinite(ITEM(mesh, vertices, raw_vertex, i / 3)->position[i % 3]));
	const struct model_material *material =
		ITEM(scene, model.materials, model_material, mesh->material);
	for (size_t use = 0; use < MAP_COUNT; use++)
		require(material->maps[use].image <= COUNT(scene, model.images, raw_image));
}

static void check_scene(const struct raw_scene *scene)
{
	size_t nodes = COUNT(scene, nodes, raw_node);
	require(COUNT(scene, instances, raw_instance) > 0);
	for (size_t i = 0; i < nodes; i++) {
		uint32_t parent = ITEM(scene, nodes, raw_node, i)->parent;
		require(parent < i || parent == RAW_NONE);
	}
	for (size_t i = 0; i < COUNT(scene, joints, raw_joint); i++)
		require(ITEM(scene, joints, raw_joint, i)->node < nodes);
	for (size_t i = 0; i < COUNT(scene, primitives, raw_primitive); i++)
		check_primitive(scene, ITEM(scene, primitives, raw_primitive, i));
	for (size_t i = 0; i < COUNT(scene, instances, raw_instance); i++) {
		const struct raw_instance *instance = ITEM(scene, instances, raw_instance, i);
		require(instance->node < nodes && instance->weights_node < nodes);
		require(instance->primitive < COUNT(scene, primitives, raw_primitive));
		require(instance->first_joint + instance->joint_count <=
			COUNT(scene, joints, raw_joint));
	}
}

static void bake_if_small(struct raw_scene *scene)
{
	size_t indices = 0;
	for (size_t i = 0; i < COUNT(scene, primitives, raw_primitive); i++)
		indices += BUFFER_COUNT(&ITEM(scene, primitives, raw_primitive, i)->mesh.indices,
					uint32_t);
	struct model_options options = { .crease_millidegrees = 50000, .max_texture_size = 64 };
	struct buffer asset = { 0 };
	if (indices > MOST_BAKED_INDICES ||
	    COUNT(scene, instances, raw_instance) > MOST_BAKED_INSTANCES ||
	    !raw_scene_flatten(scene, &options, NULL) ||
	    !raw_model_bake(&scene->model, &asset, NULL))
		return;
	struct model *model = model_create(&asset, NULL);
	require(model != NULL);
	model_destroy(model);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct buffer sources = { 0 };
	struct raw_scene scene = { 0 };
	struct error error = { 0 };
	struct gltf_input input = { bytes, size, .sources = &sources, .max_texture_size = 64 };
	if (gltf_read(&input, &scene, &error)) {
		check_scene(&scene);
		bake_if_small(&scene);
	} else {
		require(error.code != ERROR_NONE && *error.message);
	}
	raw_scene_finish(&scene);
	buffer_finish(&sources);
	return 0;
}
