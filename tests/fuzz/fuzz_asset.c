/* An asset that passes its checks can be drawn, played and posed without leaving its bounds. */
#include <stdlib.h>

#include "base/clock.h"
#include "scene/animation/poser.h"
#include "scene/asset/asset.h"
#include "scene/asset/ramp_asset.h"
#include "scene/lines/strip.h"
#include "tests/fuzz/fuzz.h"

#define MOST_PLAYED_CLIPS 4

static void touch(const void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		(void)((const volatile uint8_t *)bytes)[i];
}

static void check_range(const struct model_range *range, const uint16_t *indices,
			size_t index_count, size_t vertex_count)
{
	REQUIRE((uint64_t)range->first_vertex + range->vertex_count <= vertex_count);
	REQUIRE((uint64_t)range->first_index + range->index_count <= index_count);
	for (size_t i = 0; i < range->index_count; i++)
		REQUIRE(indices[range->first_index + i] < range->vertex_count);
}

static void check_part(const struct model *model, const struct model_part *part)
{
	check_range(&part->surface, model->indices, model->index_count, model->vertex_count);
	REQUIRE((uint64_t)part->edges.first + part->edges.count <= model->edges.count);
	REQUIRE(part->material < model->material_count);
	for (size_t use = 0; use < MAP_COUNT; use++)
		REQUIRE(model->materials[part->material].maps[use].image <=
			BUFFER_COUNT(&model->images, struct image));
	if (!part->is_animated)
		return;
	REQUIRE((uint64_t)part->first_posed + part->surface.vertex_count <= model->posed_count);
}

static void draw_lines(const struct model *model, const struct posed_vertex *pose)
{
	struct strip_view view = { GLM_MAT4_IDENTITY_INIT, 640, 480, 100, 1, 480, 0.5f };
	glm_scale_uni(view.clip_from_vertex, 0.5f / MODEL_UNIT);
	struct pen *pens = calloc(model->part_count, sizeof *pens);
	struct strokes strokes = { 0 };
	struct strip strip = { 0 };
	if (pens && strokes_init(&strokes, model) && strip_init(&strip, &strokes)) {
		for (size_t i = 0; i < model->part_count; i++)
			pens[i] = (struct pen){ true, true, true, .pixels = 3 };
		strokes_choose(&strokes, pens, (float[]){ 1, 2, 3, 1 }, pose);
		strip_build(&strip, &strokes, (struct strip_ink){ pens, NULL }, &view);
		REQUIRE(strip.count <= strip.capacity);
	}
	strip_finish(&strip);
	strokes_finish(&strokes);
	free(pens);
}

/* Each clip fades in over the last, forward and backward in turn. */
static void play(const struct model *model)
{
	static struct settings settings = { .clip_fade = 1 };
	struct poser *poser = poser_create(model, NULL);
	struct playback playback = { 0 };
	uint64_t now = 0;
	for (size_t clip = 0; poser && clip <= MOST_PLAYED_CLIPS; clip++) {
		snprintf(settings.clip, sizeof settings.clip,
			 clip < MOST_PLAYED_CLIPS ? "%zu" : "all", clip);
		settings.clip_speed = clip % 2 ? -20 : 1;
		playback_change(&playback, model, &settings, now);
		playback_advance(&playback, now += USEC_PER_SEC / 3);
		const struct posed_vertex *pose = poser_pose(poser, &playback.mix);
		touch(pose, model->posed_count * sizeof *pose);
		draw_lines(model, pose);
	}
	poser_destroy(poser);
}

static void use_model(struct buffer *asset)
{
	struct model *model = model_create(asset, NULL);
	if (!model)
		return;
	for (size_t i = 0; i < model->part_count; i++)
		check_part(model, &model->parts[i]);
	const struct image *images = BUFFER_ITEMS(&model->images, struct image);
	for (size_t i = 0; i < BUFFER_COUNT(&model->images, struct image); i++)
		touch(images[i].texels, image_bytes(&images[i]));
	if (model->posed_count > 0)
		play(model);
	else
		draw_lines(model, NULL);
	model_destroy(model);
}

static void use_picture(struct buffer *asset)
{
	struct image_asset *picture = image_asset_create(asset, NULL);
	if (picture)
		touch(picture->image.texels, image_bytes(&picture->image));
	image_asset_destroy(picture);
}

static void use_ramp(struct buffer *asset)
{
	struct ramp_asset *baked = ramp_asset_create(asset, NULL);
	struct ramp ramp = { 0 };
	struct ramp_table table;
	if (baked &&
	    buffer_append(&ramp.stops, baked->stops, baked->stop_count * sizeof *baked->stops))
		ramp_bake(&ramp, baked->mapping, &table);
	ramp_finish(&ramp);
	ramp_asset_destroy(baked);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static void (*const uses[])(struct buffer *) = { use_model, use_picture, use_ramp };
	for (size_t i = 0; i < LENGTH(uses); i++) {
		struct buffer asset = { 0 };
		REQUIRE(buffer_append(&asset, data, size));
		/* So that findings outlive a change of version, and mutations may resize. */
		if (size >= sizeof(struct asset_header)) {
			BUFFER_ITEMS(&asset, struct asset_header)->version = ASSET_VERSION;
			BUFFER_ITEMS(&asset, struct asset_header)->size = (uint32_t)size;
		}
		uses[i](&asset);
	}
	return 0;
}
