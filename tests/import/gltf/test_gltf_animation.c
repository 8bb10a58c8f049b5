/* Skins, morph targets and clips. */
#include "tests/import/gltf/sample.h"

static const struct raw_primitive *first_primitive(void)
{
	return ITEM_OF(primitives, raw_primitive, 0);
}

static const struct raw_channel *first_channel(void)
{
	return item_of(&ITEM_OF(clips, raw_clip, 0)->channels, sizeof(struct raw_channel), 0);
}

static void put_clip(const char *path, const char *interpolation, unsigned times, unsigned values)
{
	put("animations/0",
	    "{'name':'Walk','channels':[{'sampler':0,'target':{'node':0,'path':'%s'}}],'samplers':["
	    "{'input':%u,'output':%u,'interpolation':'%s'}]}",
	    path, times, values, interpolation);
}

static void test_the_four_strongest_joints_are_kept(UNUSED void **state)
{
	put(PRIMITIVE "attributes/JOINTS_0", "%u",
	    UINT8S("VEC4", 0, 1, 2, 3, 9, 9, 9, 9, 0, 0, 0, 0));
	put(PRIMITIVE "attributes/WEIGHTS_0", "%u",
	    FLOATS("VEC4", 0.05f, 0.2f, 0.01f, 0.1f, 0, 0, 0, 0, 1, 0, 0, 0));
	put(PRIMITIVE "attributes/JOINTS_1", "%u",
	    UINT16S("VEC4", 4, 300, 6, 7, 0, 0, 0, 0, 0, 0, 0, 0));
	put(PRIMITIVE "attributes/WEIGHTS_1", "%u",
	    normalized(UINT8S("VEC4", 5, 102, 0, 17, 0, 0, 0, 0, 0, 0, 0, 0)));
	read_sample();
	const struct raw_influence *influences =
		BUFFER_ITEMS(&first_primitive()->influences, struct raw_influence);
	assert_memory_equal(influences[0].joints, ((uint16_t[]){ 300, 1, 3, 7 }), 8);
	assert_floats(influences[0].weights, 0.4f, 0.2f, 0.1f, 17 / 255.0f);
	assert_memory_equal(influences[1].joints, ((uint16_t[]){ 0, 0, 0, 0 }), 8);
	assert_floats(influences[1].weights, 1, 0, 0, 0);
}

static void test_a_skin_may_use_nodes_outside_the_scene(UNUSED void **state)
{
	put("nodes",
	    "[{'mesh':0,'skin':0},{'translation':[1,0,0]},{'translation':[2,0,0],'children':[1]}]");
	put("skins/0/joints", "[1,2]");
	read_sample();
	assert_int_equal(ITEM_OF(instances, raw_instance, 0)->joint_count, 0);
	put(PRIMITIVE "attributes/JOINTS_0", "%u",
	    UINT8S("VEC4", 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
	put(PRIMITIVE "attributes/WEIGHTS_0", "%u",
	    FLOATS("VEC4", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0));
	read_sample();
	assert_int_equal(ITEM_OF(instances, raw_instance, 0)->joint_count, 2);
	assert_floats(ITEM_OF(nodes, raw_node, ITEM_OF(joints, raw_joint, 0)->node)->translation,
		      1);
	assert_floats(ITEM_OF(joints, raw_joint, 1)->inverse_bind, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1,
		      0, 0, 0, 0, 1);
	put("skins/0/inverseBindMatrices", "%u", FLOATS("MAT4", [28] = 5, 6, 7, 1));
	read_sample();
	assert_floats(ITEM_OF(joints, raw_joint, 1)->inverse_bind + 12, 5, 6, 7, 1);
	put("skins/0/joints", "[1]");
	assert_sample_refused(ERROR_BAD_FILE, "uses joint 1 of 1");
	put("skins/0/joints", "[0,1,2]");
	assert_sample_refused(ERROR_BAD_FILE, "3 joints and 2 matrices");
}

static void test_morph_targets_are_read_if_anything_weights_them(UNUSED void **state)
{
	unsigned moves = FLOATS("VEC3", [6] = 1, 2, 3),
		 turns = normalized(INT8S("VEC3", [6] = 0, -127, 0));
	put(PRIMITIVE "attributes/NORMAL", "0");
	put(PRIMITIVE "targets", "[{'NORMAL':%u},{'POSITION':%u}]", turns, moves);
	read_sample();
	assert_int_equal(first_primitive()->deltas.size, 0);
	put("meshes/0/weights", "[0,0.5]");
	read_sample();
	assert_floats(BUFFER_ITEMS(&ITEM_OF(nodes, raw_node, 0)->weights, float), 0, 0.5f);
	assert_int_equal(BUFFER_COUNT(&first_primitive()->deltas, struct raw_delta), 6);
	assert_floats(BUFFER_ITEMS(&first_primitive()->deltas, struct raw_delta)[2].normal, 0, -1,
		      0);
	assert_floats(BUFFER_ITEMS(&first_primitive()->deltas, struct raw_delta)[5].position, 1, 2,
		      3);
	put("nodes/0/weights", "[0,0]");
	unsigned times = FLOATS("SCALAR", 0, 2);
	put_clip("weights", "STEP", times, normalized(UINT8S("SCALAR", 0, 255, 51, 0)));
	read_sample();
	assert_floats(BUFFER_ITEMS(&ITEM_OF(nodes, raw_node, 0)->weights, float), 0, 0);
	assert_int_equal(BUFFER_COUNT(&first_primitive()->deltas, struct raw_delta), 6);
	assert_true(first_channel()->path == RAW_WEIGHTS &&
		    first_channel()->interpolation == RAW_STEP);
	assert_floats(BUFFER_ITEMS(&first_channel()->values, float), 0, 1, 0.2f, 0);
}

static void test_clips(UNUSED void **state)
{
	unsigned times = FLOATS("SCALAR", 0.5f, 2);
	put_clip("rotation", "LINEAR", times,
		 normalized(INT16S("VEC4", 0, 0, 0, 32767, -32768, 0, 0, 0)));
	read_sample();
	assert_string_equal(ITEM_OF(clips, raw_clip, 0)->name, "Walk");
	assert_true(first_channel()->path == RAW_ROTATION &&
		    first_channel()->interpolation == RAW_LINEAR);
	assert_floats(BUFFER_ITEMS(&first_channel()->times, float), 0.5f, 2);
	assert_floats(BUFFER_ITEMS(&first_channel()->values, float), 0, 0, 0, 1, -1, 0, 0, 0);
	put_clip("scale", "CUBICSPLINE", times, FLOATS("VEC3", [15] = 7, 8, 9));
	read_sample();
	assert_true(first_channel()->path == RAW_SCALE &&
		    first_channel()->interpolation == RAW_CUBIC);
	assert_floats(BUFFER_ITEMS(&first_channel()->values, float) + 15, 7, 8, 9);
	assert_string_equal(warnings(), "");
}

static void test_an_animated_matrix_is_taken_apart(UNUSED void **state)
{
	unsigned times = FLOATS("SCALAR", 0);
	put_clip("translation", "LINEAR", times, FLOATS("VEC3", 0, 0, 0));
	put("nodes/0/matrix", "[0,2,0,0,-3,0,0,0,0,0,4,0,5,6,7,1]");
	read_sample();
	const struct raw_node *node = ITEM_OF(nodes, raw_node, 0);
	assert_false(node->has_matrix);
	assert_floats(node->translation, 5, 6, 7);
	assert_floats(node->rotation, 0, 0, 0.70711f, 0.70711f);
	assert_floats(node->scale, 2, 3, 4);
}

static void test_a_channel_that_cannot_play_is_reported(UNUSED void **state)
{
	unsigned values = FLOATS("VEC3", 0, 0, 0, 1, 1, 1);
	const unsigned bad_times[] = { FLOATS("SCALAR", 1, 0), FLOATS("SCALAR", 0, INFINITY),
				       FLOATS("SCALAR", 0, 1, 2) };
	for (size_t i = 0; i < LENGTH(bad_times); i++) {
		put_clip("translation", "LINEAR", bad_times[i], values);
		read_sample();
		assert_int_equal(ITEM_OF(clips, raw_clip, 0)->channels.size, 0);
		assert_contains(warnings(), "\"Walk\" has damaged keyframes");
	}
	put("animations/0/channels/0/target", "{'path':'pointer'}");
	read_sample();
	assert_contains(warnings(), "stands still");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SAMPLE_TEST(test_the_four_strongest_joints_are_kept),
		SAMPLE_TEST(test_a_skin_may_use_nodes_outside_the_scene),
		SAMPLE_TEST(test_morph_targets_are_read_if_anything_weights_them),
		SAMPLE_TEST(test_clips),
		SAMPLE_TEST(test_an_animated_matrix_is_taken_apart),
		SAMPLE_TEST(test_a_channel_that_cannot_play_is_reported),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
