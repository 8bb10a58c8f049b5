#include "tests/scene/animation/sample.h"

#include <stdio.h>
#include <stdlib.h>

uint32_t add_material(struct raw_scene *scene, struct model_material material)
{
	buffer_append(&scene->model.materials, &material, sizeof material);
	return (uint32_t)BUFFER_COUNT(&scene->model.materials, struct model_material) - 1;
}

uint32_t add_node(struct raw_scene *scene, uint32_t parent, float x, float y, float z)
{
	struct raw_node node = { .parent = parent,
				 .translation = { x, y, z },
				 .rotation = { 0, 0, 0, 1 },
				 .scale = { 1, 1, 1 } };
	buffer_append(&scene->nodes, &node, sizeof node);
	return (uint32_t)BUFFER_COUNT(&scene->nodes, struct raw_node) - 1;
}

struct raw_primitive *show(struct raw_scene *scene, uint32_t node, uint32_t material)
{
	if (scene->model.materials.size == 0)
		add_material(scene, (struct model_material){ .color = { 255, 255, 255, 255 } });
	struct raw_instance instance = {
		.node = node,
		.weights_node = node,
		.primitive = (uint32_t)BUFFER_COUNT(&scene->primitives, struct raw_primitive),
	};
	buffer_append(&scene->instances, &instance, sizeof instance);
	struct raw_primitive *primitive = buffer_extend(&scene->primitives, sizeof *primitive);
	primitive->mesh.material = material;
	return primitive;
}

void add_triangle(struct raw_primitive *primitive, const struct raw_vertex corners[3])
{
	uint32_t first = (uint32_t)BUFFER_COUNT(&primitive->mesh.vertices, struct raw_vertex);
	uint32_t indices[] = { first, first + 1, first + 2 };
	buffer_append(&primitive->mesh.vertices, corners, 3 * sizeof *corners);
	buffer_append(&primitive->mesh.indices, indices, sizeof indices);
}

void add_cube(struct raw_primitive *primitive, bool closed)
{
	/* A corner's bits are its x, y and z. */
	static const char faces[][7] = {
		"046062", "137175", "015054", "023031", "457476", "267273"
	};
	for (size_t face = 0; face < (closed ? 6 : 5); face++) {
		struct raw_vertex corners[6] = { 0 };
		for (size_t i = 0; i < 6; i++)
			for (size_t axis = 0; axis < 3; axis++)
				corners[i].position[axis] = faces[face][i] >> axis & 1 ? 1 : -1;
		add_triangle(primitive, corners);
		add_triangle(primitive, corners + 3);
	}
}

void add_clip(struct raw_scene *scene, const char *name)
{
	struct raw_clip *clip = buffer_extend(&scene->clips, sizeof *clip);
	snprintf(clip->name, sizeof clip->name, "%s", name);
}

void add_channel(struct raw_scene *scene, struct raw_channel channel, const float *times,
		 size_t key_count, const float *values, size_t value_count)
{
	size_t last = BUFFER_COUNT(&scene->clips, struct raw_clip) - 1;
	buffer_append(&channel.times, times, key_count * sizeof *times);
	buffer_append(&channel.values, values, value_count * sizeof *values);
	buffer_append(&ITEM(scene, clips, raw_clip, last)->channels, &channel, sizeof channel);
}

void add_slide(struct raw_scene *scene, const char *name, uint32_t node, float seconds, float x)
{
	add_clip(scene, name);
	add_channel(scene, (struct raw_channel){ .node = node, .interpolation = RAW_LINEAR },
		    (float[]){ 0, seconds }, 2, (float[]){ 0, 0, 0, x, 0, 0 }, 6);
}

struct model *bake(struct raw_scene *scene, struct model_options options)
{
	struct error error;
	struct buffer asset = { 0 };
	struct model *model = NULL;
	options.crease_millidegrees = 50000;
	if (raw_scene_flatten(scene, &options, &error) &&
	    raw_model_bake(&scene->model, &asset, &error))
		model = model_create(&asset, &error);
	raw_scene_finish(scene);
	if (!model) {
		fail_msg("%s", error.message);
		abort();
	}
	return model;
}
