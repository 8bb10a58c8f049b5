/* Random rigs, baked and posed, against the reference. */
#include <stdlib.h>

#include "import/bake/affine.h"
#include "scene/animation/poser.h"
#include "tests/scene/animation/sample.h"

#define NODES 8
#define TRIANGLES 5
#define TARGETS 3
#define KEYS 4

static void randomize(uint64_t *seed, float *values, size_t count, float low, float high)
{
	for (size_t i = 0; i < count; i++)
		values[i] = random_between(seed, low, high);
}

static void random_value(uint64_t *seed, enum raw_path path, float *out)
{
	randomize(seed, out, 3, path == RAW_SCALE ? 0.8f : -0.4f, path == RAW_SCALE ? 1.2f : 0.4f);
	if (path == RAW_ROTATION)
		out[3] = (float)sqrt(1 - vector_dot(VECTOR(out), VECTOR(out)));
}

static void add_random_channel(struct raw_scene *scene, uint64_t *seed, uint32_t node,
			       enum raw_path path)
{
	struct raw_channel channel = { .node = node, .path = path };
	channel.interpolation = random_below(seed, 3);
	size_t width = path == RAW_ROTATION ? 4 : 3;
	size_t rows = channel.interpolation == RAW_CUBIC ? 3 * KEYS : KEYS;
	float values[3 * KEYS * 4];
	for (size_t row = 0; row < rows; row++) {
		float *value = values + row * width;
		random_value(seed, path, value);
		if (channel.interpolation == RAW_CUBIC && row % 3 != 1)
			randomize(seed, value, width, -1, 1);
		/* The same rotation, which only the shorter arc gets right. */
		bool negate =
			channel.interpolation == RAW_LINEAR && path == RAW_ROTATION && row == 2;
		for (size_t i = 0; negate && i < 4; i++)
			value[i] = -value[i];
		/* A target that no clip moves. */
		if (path == RAW_WEIGHTS)
			value[1] = channel.interpolation == RAW_CUBIC && row % 3 != 1 ? 0 : 0.5f;
	}
	add_channel(scene, channel, (float[]){ 0.25f, 0.5f, 1.25f, 1.5f }, KEYS, values,
		    rows * width);
}

/* Each vertex's colour is its instance and its number, to find it by when it is baked. */
static void add_random_mesh(struct raw_scene *scene, uint64_t *seed, uint32_t node)
{
	struct raw_primitive *primitive = show(scene, node, 0);
	primitive->mesh.has_color = true;
	for (size_t triangle = 0; triangle < TRIANGLES; triangle++) {
		struct raw_vertex corners[3] = { 0 };
		for (size_t i = 0; i < 3; i++) {
			randomize(seed, corners[i].position, 3, -1, 1);
			randomize(seed, corners[i].normal, 3, 0.5f, 1);
			corners[i].color[0] = (uint8_t)node;
			corners[i].color[1] = (uint8_t)(3 * triangle + i);
			struct raw_influence influence = { .weights[3] = 0.1f };
			randomize(seed, influence.weights, random_below(seed, 5), 0.1f, 1);
			for (size_t at = 0; at < 4; at++)
				influence.joints[at] = (uint16_t)random_below(seed, NODES);
			buffer_append(&primitive->influences, &influence, sizeof influence);
		}
		add_triangle(primitive, corners);
	}
	ITEM(scene, instances, raw_instance, node)->joint_count = node % 2 ? NODES : 0;
	if (node % 3)
		return;
	size_t count = (size_t)TARGETS * 3 * TRIANGLES * 6;
	randomize(seed, buffer_extend(&primitive->deltas, count * sizeof(float)), count, -.3f, .3f);
	buffer_append(&ITEM(scene, nodes, raw_node, node)->weights, (float[]){ 0.2f, 0.5f, 0 },
		      TARGETS * sizeof(float));
}

static struct raw_scene random_scene(uint64_t seed)
{
	struct raw_scene scene = { .states_sides = true };
	for (uint32_t i = 0; i < NODES; i++) {
		add_node(&scene, i ? random_below(&seed, i) : RAW_NONE, 0, 0, 0);
		struct raw_node *node = ITEM(&scene, nodes, raw_node, i);
		random_value(&seed, RAW_TRANSLATION, node->translation);
		random_value(&seed, RAW_ROTATION, node->rotation);
		random_value(&seed, RAW_SCALE, node->scale);
		struct raw_joint joint = { i, { [0] = 1, [5] = 1.1f, [10] = 1, [15] = 1 } };
		randomize(&seed, joint.inverse_bind + 12, 3, -1, 1);
		buffer_append(&scene.joints, &joint, sizeof joint);
		add_random_mesh(&scene, &seed, i);
	}
	for (size_t clip = 0; clip < 2; clip++) {
		add_clip(&scene, "");
		for (uint32_t node = 1; node < NODES; node++)
			for (enum raw_path path = 0; path <= RAW_WEIGHTS; path++)
				if (path == RAW_WEIGHTS ? node % 3 == 0
							: random_below(&seed, 5) == 0)
					add_random_channel(&scene, &seed, node, path);
	}
	return scene;
}

static void assert_holds(const struct model_info *bounds, const int16_t position[3])
{
	struct vector at = vector_subtract(VECTOR(position), VECTOR(bounds->centre));
	assert_true(fabs(at.x) <= bounds->half_size[0] && fabs(at.y) < bounds->half_size[1] &&
		    fabs(at.z) <= bounds->half_size[2] && vector_length(at) <= bounds->radius);
	size_t slice = (size_t)((at.y / bounds->half_size[1] + 1) / 2 * MODEL_PROFILE_SLICES);
	assert_true(hypot(at.x, at.z) <= bounds->profile[slice]);
}

static void check_part(const struct raw_scene *scene, const struct model *model,
		       const struct model_part *part, const struct posed_vertex *pose,
		       struct clip_moment moment)
{
	struct affine to_model = affine_unpack(&model->animation.nodes->base);
	for (size_t i = 0; i < part->surface.vertex_count; i++) {
		const struct vertex *still = &model->vertices[part->surface.first_vertex + i];
		const struct posed_vertex *posed = &pose[part->first_posed + i];
		const int16_t *position = part->is_animated ? posed->position : still->position;
		const int16_t *normal = part->is_animated ? posed->normal : still->normal;
		struct placed wanted =
			reference_pose(scene, ITEM(scene, instances, raw_instance, still->color[0]),
				       still->color[1], moment.clip < 2 ? moment.clip : RAW_NONE,
				       (double)moment.time_usec / 1e6);
		assert_true(vector_length(vector_subtract(affine_point(&to_model, wanted.position),
							  VECTOR(position))) < 6);
		assert_true(vector_length(vector_subtract(vector_scale(wanted.normal, MODEL_UNIT),
							  VECTOR(normal))) < 20);
		assert_holds(model->info, position);
		assert_holds(&model->animation.clips[moment.clip].bounds, position);
	}
}

static void poses_follow_the_specification(UNUSED void **state)
{
	for (uint64_t seed = 0; seed < 12; seed++) {
		struct raw_scene scene = random_scene(seed), used = random_scene(seed);
		struct model *model = bake(&used, (struct model_options){ 0 });
		struct poser *poser = poser_create(model, NULL);
		/* The first node never moves, and all the others share one draw. */
		assert_int_equal(model->part_count, 2);
		assert_true(!model->parts[0].is_animated && model->parts[1].is_animated);
		assert_int_equal(model->vertex_count, NODES * 3 * TRIANGLES);
		for (uint32_t step = 0; step < 39; step++) {
			struct clip_moment moment = { step % 3, 1, step / 3 * UINT64_C(125000) };
			moment.time_usec += step % 2 ? 0 : 1234;
			const struct posed_vertex *pose =
				poser_pose(poser, &(struct clip_mix){ 1, { moment } });
			for (size_t i = 0; i < model->part_count; i++)
				check_part(&scene, model, &model->parts[i], pose, moment);
		}
		poser_destroy(poser);
		model_destroy(model);
		raw_scene_finish(&scene);
	}
}

static void a_skin_with_no_clips_is_posed_once(UNUSED void **state)
{
	struct raw_scene scene = random_scene(3), used = random_scene(3);
	struct buffer clips = used.clips;
	used.clips = (struct buffer){ 0 };
	struct model *model = bake(&used, (struct model_options){ 0 });
	assert_int_equal(model->posed_count, 0);
	for (const struct vertex *at = model->vertices; at < model->vertices + model->vertex_count;
	     at++) {
		struct placed wanted =
			reference_pose(&scene, ITEM(&scene, instances, raw_instance, at->color[0]),
				       at->color[1], RAW_NONE, 0);
		assert_true(vector_dot(wanted.normal, VECTOR(at->normal)) > MODEL_UNIT - 2);
	}
	raw_scene_finish(&(struct raw_scene){ .clips = clips });
	raw_scene_finish(&scene);
	model_destroy(model);
}

static void a_part_that_rests_at_no_size_can_grow(UNUSED void **state)
{
	struct raw_scene scene = { 0 };
	add_cube(show(&scene, add_node(&scene, RAW_NONE, 0, 0, 0), 0), true);
	memset(ITEM(&scene, nodes, raw_node, 0)->scale, 0, 3 * sizeof(float));
	add_clip(&scene, "grow");
	add_channel(&scene, (struct raw_channel){ .path = RAW_SCALE, .interpolation = RAW_LINEAR },
		    (float[]){ 0, 1 }, 2, (float[]){ 0, 0, 0, 2, 2, 2 }, 6);
	struct model *model = bake(&scene, (struct model_options){ 0 });
	struct poser *poser = poser_create(model, NULL);
	const struct posed_vertex *pose =
		poser_pose(poser, &(struct clip_mix){ 1, { { 0, 1, 500000 } } });
	assert_int_equal(model->posed_count, 24);
	for (size_t i = 0; i < model->posed_count; i++)
		assert_in_range(abs(pose[i].position[1]), 16000, MODEL_UNIT / 2);
	/* Flat as it is bound, it has the twelve edges of a cube and a diagonal on each face. */
	assert_int_equal(model->edges.count, 12 + 6);
	poser_destroy(poser);
	model_destroy(model);
}

static void sag_covers_a_bend(UNUSED void **state)
{
	struct raw_scene scene = { 0 };
	struct raw_primitive *primitive = show(&scene, add_node(&scene, RAW_NONE, 0, 0, 0), 0);
	add_triangle(primitive, (struct raw_vertex[]){ { .position = { 1, 0, 0 } },
						       { .position = { 0, 1, 0 } },
						       { .position = { 0, 0, 0 } } });
	struct raw_delta deltas[3] = { { .normal = { 1, 0, -1 } } };
	ITEM(primitive, mesh.vertices, raw_vertex, 0)->normal[2] = 1;
	buffer_append(&primitive->deltas, deltas, sizeof deltas);
	add_clip(&scene, "bend");
	add_channel(&scene,
		    (struct raw_channel){ .path = RAW_WEIGHTS, .interpolation = RAW_LINEAR },
		    (float[]){ 0, 1 }, 2, (float[]){ 0, 1 }, 2);
	struct model *model = bake(&scene, (struct model_options){ 0 });
	/* Normals at a right angle sag by 1 - cos(45 degrees). */
	assert_in_range(model->parts[0].normal_sag, 18000, 19200);
	model_destroy(model);
}

/* The sanitizers are the judges of those that pass. */
static void damage_is_refused_or_harmless(UNUSED void **state)
{
	struct raw_scene scene = random_scene(1);
	struct model *good = bake(&scene, (struct model_options){ 0 });
	size_t refused = 0, words = good->asset.size / 4;
	uint64_t seed = 1;
	for (size_t word = 0; word < words; word++) {
		struct buffer asset = { 0 };
		buffer_append(&asset, good->asset.data, good->asset.size);
		BUFFER_ITEMS(&asset, uint32_t)
		[word] = random_next(&seed) >> random_below(&seed, 32);
		struct model *model = model_create(&asset, NULL);
		struct poser *poser =
			model && model->posed_count ? poser_create(model, NULL) : NULL;
		struct clip_mix mix = { 2, { { 0, 1, 700000 }, { 1, 0.5f, 300000 } } };
		if (poser)
			poser_pose(poser, &mix);
		refused += !model;
		poser_destroy(poser);
		model_destroy(model);
	}
	assert_in_range(refused, words / 20, words / 2);
	model_destroy(good);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(poses_follow_the_specification),
		cmocka_unit_test(a_skin_with_no_clips_is_posed_once),
		cmocka_unit_test(a_part_that_rests_at_no_size_can_grow),
		cmocka_unit_test(sag_covers_a_bend),
		cmocka_unit_test(damage_is_refused_or_harmless),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
