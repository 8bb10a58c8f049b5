#include "import/flatten/raw_scene.h"

static void finish_clip(struct raw_clip *clip)
{
	struct raw_channel *channels = BUFFER_ITEMS(&clip->channels, struct raw_channel);
	for (size_t i = 0; i < BUFFER_COUNT(&clip->channels, struct raw_channel); i++) {
		buffer_finish(&channels[i].times);
		buffer_finish(&channels[i].values);
	}
	buffer_finish(&clip->channels);
}

static void finish_primitive(struct raw_primitive *primitive)
{
	buffer_finish(&primitive->mesh.vertices);
	buffer_finish(&primitive->mesh.indices);
	buffer_finish(&primitive->influences);
	buffer_finish(&primitive->deltas);
}

void raw_scene_finish_primitives(struct raw_scene *scene)
{
	for (size_t i = 0; i < BUFFER_COUNT(&scene->primitives, struct raw_primitive); i++)
		finish_primitive(&BUFFER_ITEMS(&scene->primitives, struct raw_primitive)[i]);
	buffer_finish(&scene->primitives);
}

void raw_scene_finish(struct raw_scene *scene)
{
	for (size_t i = 0; i < BUFFER_COUNT(&scene->nodes, struct raw_node); i++)
		buffer_finish(&BUFFER_ITEMS(&scene->nodes, struct raw_node)[i].weights);
	for (size_t i = 0; i < BUFFER_COUNT(&scene->clips, struct raw_clip); i++)
		finish_clip(&BUFFER_ITEMS(&scene->clips, struct raw_clip)[i]);
	raw_scene_finish_primitives(scene);
	buffer_finish(&scene->nodes);
	buffer_finish(&scene->joints);
	buffer_finish(&scene->instances);
	buffer_finish(&scene->clips);
	raw_model_finish(&scene->model);
}
