/*
 * Chooses and lays out the lines of a baked model through one turn, as the look toon does at
 * 1920x1080, for an instruction counter to watch. STEPS is how much of each frame is done: 1 poses,
 * 2 also chooses, 3 also lays out.
 */
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "scene/animation/poser.h"
#include "scene/asset/asset.h"
#include "scene/camera.h"
#include "scene/lines/strip.h"

#define FRAMES 8

static struct scene scene;

static struct model *read_model(const char *path)
{
	struct buffer asset = { 0 };
	FILE *file = fopen(path, "rb");
	if (!file)
		return NULL;
	char block[4096];
	for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;)
		buffer_append(&asset, block, size);
	fclose(file);
	/* An entry of the cache has more after its asset. */
	if (asset.size >= sizeof(struct asset_header))
		buffer_truncate(&asset,
				MIN(asset.size, BUFFER_ITEMS(&asset, struct asset_header)->size));
	return model_create(&asset, NULL);
}

static void turn(struct strokes *strokes, struct strip *strip, const struct pen *pens, long steps)
{
	const struct model *model = strokes->model;
	struct poser *poser = model->posed_count ? poser_create(model, NULL) : NULL;
	struct screen screen = screen_describe(&scene.settings, 1920, 1080);
	size_t stroke_sum = 0, vertex_sum = 0;
	for (uint64_t frame = 0; frame < FRAMES; frame++) {
		struct camera camera;
		scene_advance(&scene, frame * USEC_PER_SEC);
		camera_init(&camera, &scene, &screen, screen.safe);
		const struct posed_vertex *pose =
			poser ? poser_pose(poser, &scene.playback.mix) : NULL;
		struct strip_view view = {
			.width = 1920, 1080, camera.pixel_size * MODEL_UNIT, 1, 1080, 0.55f
		};
		glm_mat4_copy(camera.clip_from_model, view.clip_from_vertex);
		glm_scale_uni(view.clip_from_vertex, 1.0f / MODEL_UNIT);
		if (steps >= 2)
			strokes_choose(strokes, pens, camera.eye, pose);
		if (steps >= 3)
			strip_build(strip, strokes, (struct strip_ink){ pens, NULL }, &view);
		stroke_sum += strokes->count;
		vertex_sum += strip->count;
	}
	printf("%zu triangles, %zu edges; a frame has %zu of %zu strokes and %zu of %zu vertices\n",
	       model->index_count / 3, model->edges.count, stroke_sum / FRAMES, strokes->capacity,
	       vertex_sum / FRAMES, strip->capacity);
	poser_destroy(poser);
}

int main(int argc, char **argv)
{
	struct model *model = argc == 3 ? read_model(argv[1]) : NULL;
	if (!model) {
		fputs("usage: bench_lines BAKED_MODEL STEPS\n", stderr);
		return EXIT_USAGE;
	}
	struct settings settings;
	settings_init(&settings);
	settings.camera_yaw = 28;
	settings.camera_pitch = 12;
	settings.spin = 360.0 / FRAMES;
	scene_change(&scene, &settings, &(struct scene_content){ .model = model }, 0);
	struct pen *pens = calloc(model->part_count, sizeof *pens);
	struct strokes strokes = { 0 };
	struct strip strip = { 0 };
	bool ready = pens && strokes_init(&strokes, model) && strip_init(&strip, &strokes);
	for (size_t i = 0; ready && i < model->part_count; i++) {
		uint32_t flags = model->materials[model->parts[i].material].flags;
		bool has_outline = !(flags & MATERIAL_NO_OUTLINE);
		bool is_paint = !has_outline && flags & MATERIAL_UNLIT;
		pens[i] = (struct pen){ has_outline || is_paint, has_outline,
					flags & MATERIAL_DOUBLE_SIDED, .is_paint = is_paint,
					.pixels = 3.5f };
	}
	if (ready)
		turn(&strokes, &strip, pens, strtol(argv[2], NULL, 10));
	strip_finish(&strip);
	strokes_finish(&strokes);
	free(pens);
	model_destroy(model);
	return ready ? EXIT_SUCCESS : EXIT_FAILURE;
}
