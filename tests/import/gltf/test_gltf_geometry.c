/* Accessors, compression, topology and the node tree. */
#include <meshoptimizer.h>

#include "tests/import/gltf/sample.h"

/* The x of each is its number. */
#define FIVE_VERTICES FLOATS("VEC3", 0, 0, 0, 1, 1, 0, 2, 0, 0, 3, 1, 0, 4, 0, 0)

static size_t corner_count(void)
{
	return BUFFER_COUNT(&first_mesh()->indices, uint32_t);
}

static void assert_corners(const char *numbers)
{
	char actual[32] = "";
	for (size_t i = 0; i < MIN(corner_count(), sizeof actual - 1); i++)
		actual[i] = (char)('0' + lrintf(corner(i)->position[0]));
	assert_string_equal(actual, numbers);
}

static void test_lists_strips_and_fans_keep_their_winding(UNUSED void **state)
{
	put(PRIMITIVE "attributes/POSITION", "%u", FIVE_VERTICES);
	const char *const expected[] = { [4] = "012", [5] = "012132234", [6] = "120230340" };
	for (int mode = 4; mode <= 6; mode++) {
		put(PRIMITIVE "mode", "%d", mode);
		read_sample();
		assert_corners(expected[mode]);
		assert_string_equal(warnings(), "");
	}
	assert_true(sample.scene.states_sides && sample.scene.up == UP_Y &&
		    !sample.scene.faces_back);
}

static void test_a_primitive_keeps_only_the_vertices_that_it_uses(UNUSED void **state)
{
	put(PRIMITIVE "attributes/POSITION", "%u", FIVE_VERTICES);
	unsigned lists[] = { UINT8S("SCALAR", 4, 1, 3), UINT16S("SCALAR", 4, 1, 3),
			     UINT32S("SCALAR", 4, 1, 3, 2, 2, 0) };
	put("meshes/0/primitives/1", "{'attributes':{'POSITION':1},'indices':%u}",
	    UINT8S("SCALAR", 3, 4, 0));
	for (size_t i = 0; i < LENGTH(lists); i++) {
		put(PRIMITIVE "indices", "%u", lists[i]);
		read_sample();
		assert_corners("413");
		assert_int_equal(first_mesh()->vertices.size, 3 * sizeof(struct raw_vertex));
		assert_int_equal(ITEM_OF(primitives, raw_primitive, 1)->mesh.vertices.size,
				 3 * sizeof(struct raw_vertex));
	}
}

static void test_interleaved_and_quantized_attributes(UNUSED void **state)
{
	struct {
		int16_t position[4];
		int8_t normal[4];
		uint16_t uv[2];
	} vertices[3] = { [2] = { { -300, 7, 32767 }, { -128, 127, 0 }, { 65535, 13107 } } };
	unsigned view = add_view(vertices, sizeof vertices);
	put("bufferViews/1/byteStride", "16");
	put("accessors/0", "{'bufferView':%u,'componentType':5122,'type':'VEC3','count':3}", view);
	put("accessors/1",
	    "{'bufferView':1,'byteOffset':8,'componentType':5120,'type':'VEC3','count':3}");
	put("accessors/2",
	    "{'bufferView':1,'byteOffset':12,'componentType':5123,'type':'VEC2','count':3}");
	put(PRIMITIVE "attributes", "{'POSITION':0,'NORMAL':%u,'TEXCOORD_0':%u}", normalized(1),
	    normalized(2));
	put("extensionsRequired", "['KHR_mesh_quantization']");
	read_sample();
	assert_floats(corner(2)->position, -300, 7, 32767);
	assert_floats(corner(2)->normal, -1, 1, 0);
	assert_floats(corner(2)->uv, 1, 0.8f);
	assert_true(first_mesh()->has_uv && !first_mesh()->has_color);
}

static void test_sparse_accessors_with_and_without_a_base(UNUSED void **state)
{
	unsigned places = UINT8S("SCALAR", 0, 2), values = FLOATS("VEC3", 5, 6, 7, 8, 9, 10);
	put("accessors/0/sparse",
	    "{'count':2,'indices':{'bufferView':%u,'componentType':5121},'values':{'bufferView':%u}"
	    "}",
	    places, values);
	read_sample();
	assert_floats(corner(0)->position, 5, 6, 7);
	assert_floats(corner(1)->position, 1, 0, 0);
	assert_floats(corner(2)->position, 8, 9, 10);
	put("accessors/0/bufferView", "null");
	read_sample();
	assert_floats(corner(1)->position, 0, 0, 0);
	assert_floats(corner(2)->position, 8, 9, 10);
	put("accessors/0/count", "2");
	assert_sample_refused(ERROR_BAD_FILE, "replaces element 2 of 2");
}

static void compress_view(const char *path, const void *packed, size_t size, const char *layout)
{
	size_t offset = sample.binary.size;
	add_view(packed, size);
	put(path,
	    "{'buffer':1,'byteLength':36,'extensions':{'EXT_meshopt_compression':{'buffer':0,'"
	    "byteOffset':%zu,'byteLength':%zu,'count':3,%s}}}",
	    offset, size, layout);
}

static void test_meshopt_compression(UNUSED void **state)
{
	unsigned char packed[2048];
	/* Each is a 24-bit mantissa under an 8-bit exponent. */
	const uint32_t positions[] = { 0, 0, 0, 1, 0, 0, 0x01000001, 0xff000003, 0x02000005 };
	put(PRIMITIVE "indices", "%u", UINT16S("SCALAR", 0, 0, 0));
	put("buffers/1", "{'byteLength':36}");
	put("extensionsRequired", "['EXT_meshopt_compression']");
	meshopt_encodeVertexVersion(0);
	compress_view("bufferViews/0", packed,
		      meshopt_encodeVertexBuffer(packed, sizeof packed, positions, 3, 12),
		      "'mode':'ATTRIBUTES','filter':'EXPONENTIAL','byteStride':12");
	compress_view("bufferViews/1", packed,
		      meshopt_encodeIndexBuffer(packed, sizeof packed, (unsigned[]){ 0, 1, 2 }, 3),
		      "'mode':'TRIANGLES','byteStride':2");
	read_sample();
	assert_corners("012");
	assert_floats(corner(2)->position, 2, 1.5f, 20);
	size_t size =
		meshopt_encodeIndexSequence(packed, sizeof packed, (unsigned[]){ 2, 1, 0 }, 3);
	compress_view("bufferViews/1", packed, size, "'mode':'INDICES','byteStride':2");
	read_sample();
	assert_corners("210");
	compress_view("bufferViews/1", packed, size - 1, "'mode':'INDICES','byteStride':2");
	assert_sample_refused(ERROR_BAD_FILE, "cannot be decoded");
	compress_view("bufferViews/1", packed, size, "'mode':'INDICES','byteStride':3");
	assert_sample_refused(ERROR_BAD_FILE, "impossible layout");
}

/* Draco's sequential method can store a mesh as it is, so this needs no encoder. */
static unsigned add_draco_triangle(void)
{
	static const uint8_t header[] = { 'D', 'R', 'A', 'C', 'O', 2, 2, 1, 0, 0, 0 };
	/* One face, three points, plain indices. */
	static const uint8_t faces[] = { 1, 3, 1, 2, 0, 1 };
	/* Use, type, width, normalized and number. */
	static const uint8_t attributes[][5] = { { 0, 9, 3, 0, 7 },
						 { 3, 9, 2, 0, 1 },
						 { 2, 2, 4, 0, 2 },
						 { 4, 2, 4, 0, 3 },
						 { 4, 9, 4, 0, 4 } };
	struct buffer draco = { 0 };
	buffer_append(&draco, header, sizeof header);
	buffer_append(&draco, faces, sizeof faces);
	buffer_append(&draco, (uint8_t[]){ 1, LENGTH(attributes) }, 2);
	buffer_append(&draco, attributes, sizeof attributes);
	buffer_extend(&draco, LENGTH(attributes));
	buffer_append(&draco, (float[]){ 0, 0, 0, 1, 0, 0, 2, 5, 6 }, 36);
	buffer_append(&draco, (float[]){ 0, 0, 0, 0, 0.25f, 0.125f }, 24);
	buffer_append(&draco, (uint8_t[12]){ [8] = 255, 0, 55, 51 }, 12);
	buffer_append(&draco, (uint8_t[12]){ [8] = 3, 9 }, 12);
	buffer_append(&draco, (float[12]){ [8] = 0.25f, 0.75f }, 48);
	unsigned view = add_view(draco.data, draco.size);
	buffer_finish(&draco);
	return view;
}

static void test_draco_gives_only_the_geometry(UNUSED void **state)
{
	put("accessors", "[{'componentType':5126,'type':'VEC3','count':3},{'componentType':5126,'"
			 "type':'VEC2','count':3},"
			 "{'componentType':5121,'type':'VEC4','count':3,'normalized':true},{'"
			 "componentType':5121,'type':'VEC4','count':3},"
			 "{'componentType':5126,'type':'VEC4','count':3},{'componentType':5123,'"
			 "type':'SCALAR','count':3}]");
	put("meshes/0/primitives/0", "{'indices':5,'attributes':{'POSITION':0,'TEXCOORD_0':1,'"
				     "COLOR_0':2,'JOINTS_0':3,'WEIGHTS_0':4}}");
	put(PRIMITIVE "extensions/KHR_draco_mesh_compression",
	    "{'bufferView':%u,'attributes':{'POSITION':7,'TEXCOORD_0':1,'COLOR_0':2,'JOINTS_0':3,'"
	    "WEIGHTS_0':4}}",
	    add_draco_triangle());
	put(PRIMITIVE "targets", "[{'POSITION':%u}]", FLOATS("VEC3", 0, 0, 0, 0, 0, 0, 7, 8, 9));
	put("meshes/0/weights", "[1]");
	read_sample();
	assert_corners("201");
	assert_floats(corner(0)->position, 2, 5, 6);
	assert_floats(corner(0)->uv, 0.25f, 0.875f);
	assert_bytes(corner(0)->color, 255, 0, 128, 51);
	const struct raw_primitive *primitive = ITEM_OF(primitives, raw_primitive, 0);
	assert_int_equal(BUFFER_ITEMS(&primitive->influences, struct raw_influence)->joints[0], 9);
	assert_floats(BUFFER_ITEMS(&primitive->influences, struct raw_influence)->weights, 0.75f,
		      0.25f, 0, 0);
	assert_floats(BUFFER_ITEMS(&primitive->deltas, struct raw_delta)->position, 7, 8, 9);
	put("bufferViews/1/byteLength", "40");
	assert_sample_refused(ERROR_BAD_FILE, "Draco data cannot be decoded");
}

static double signed_volume(void)
{
	double sum = 0;
	for (size_t i = 0; i < corner_count(); i += 3)
		sum += vector_dot(VECTOR(corner(i)->position),
				  vector_cross(VECTOR(corner(i + 1)->position),
					       VECTOR(corner(i + 2)->position)));
	return sum / 6;
}

static void test_points_and_lines_become_thin_unlit_solids(UNUSED void **state)
{
	const double point = 4.0 / 3 * pow(0.02, 3), section = 3 * sqrt(3) / 4 * pow(0.01, 2);
	const double volumes[] = { 3 * point, section, section * (2 + sqrt(2)),
				   section * (1 + sqrt(2)) };
	for (int mode = 0; mode < 4; mode++) {
		put(PRIMITIVE "mode", "%d", mode);
		read_sample();
		assert_true(fabs(signed_volume() / volumes[mode] - 1) < 1e-3);
		assert_int_equal(first_material()->flags, MATERIAL_UNLIT | MATERIAL_NO_OUTLINE);
		assert_contains(warnings(), "only points and lines");
	}
	put("meshes/0/primitives/1", "{'attributes':{'POSITION':0}}");
	read_sample();
	assert_string_equal(warnings(), "");
	assert_int_equal(ITEM_OF(model.materials, model_material, 1)->flags, 0);
}

static void test_a_point_cloud_is_thinned_out(UNUSED void **state)
{
	put("accessors/0", "{'componentType':5126,'type':'VEC3','count':4000000000}");
	put(PRIMITIVE "mode", "0");
	read_sample();
	assert_int_equal(corner_count(), 50000 * 8 * 3);
	assert_contains(warnings(), "thinned out");
}

static void test_corners_that_are_not_numbers_are_reported(UNUSED void **state)
{
	put(PRIMITIVE "attributes/POSITION", "%u",
	    FLOATS("VEC3", NAN, 0, 0, 1, 1, 0, 2, 0, 0, 3, 1, 0));
	put(PRIMITIVE "mode", "5");
	read_sample();
	assert_corners("132");
	assert_contains(warnings(), "not a finite number: 1");
}

static const struct raw_node *node_of_instance(size_t index)
{
	return ITEM_OF(nodes, raw_node, ITEM_OF(instances, raw_instance, index)->node);
}

static void test_only_the_default_scene_is_shown_with_parents_first(UNUSED void **state)
{
	put("nodes",
	    "[{'mesh':0},{'mesh':0,'scale':[-1,2,3],'rotation':[0,1,0,0]},{'children':[1,3],'"
	    "matrix':[1,0,0,0,0,1,0,0,0,0,1,0,7,8,9,1]},"
	    "{'children':[4],'extensions':{'KHR_node_visibility':{'visible':false}}},{'mesh':0}]");
	put("scenes/1/nodes", "[2]");
	put("scene", "1");
	read_sample();
	assert_int_equal(COUNT_OF(instances, raw_instance), 1);
	assert_floats(node_of_instance(0)->scale, -1, 2, 3);
	assert_floats(node_of_instance(0)->rotation, 0, 1, 0, 0);
	assert_true(node_of_instance(0)->parent < ITEM_OF(instances, raw_instance, 0)->node);
	const struct raw_node *parent = ITEM_OF(nodes, raw_node, node_of_instance(0)->parent);
	assert_true(parent->has_matrix && parent->parent == RAW_NONE);
	assert_floats(parent->matrix + 12, 7, 8, 9, 1);
}

static void test_a_file_with_no_scene_shows_what_it_has(UNUSED void **state)
{
	put("scenes", "null");
	put("nodes", "[{'mesh':0},{'mesh':0}]");
	read_sample();
	assert_int_equal(COUNT_OF(instances, raw_instance), 2);
	assert_int_equal(COUNT_OF(primitives, raw_primitive), 1);
	put("nodes", "null");
	read_sample();
	assert_int_equal(COUNT_OF(instances, raw_instance), 1);
	put("meshes", "null");
	assert_sample_refused(ERROR_BAD_FILE, "nothing to draw");
}

static void test_gpu_instances_are_children_of_their_node(UNUSED void **state)
{
	unsigned moves = FLOATS("VEC3", 1, 2, 3, 4, 5, 6),
		 turns = normalized(INT8S("VEC4", 0, 0, 0, 127, 0, -127, 0, 0));
	put("nodes/0/extensions/EXT_mesh_gpu_instancing/attributes",
	    "{'TRANSLATION':%u,'ROTATION':%u}", moves, turns);
	read_sample();
	assert_int_equal(COUNT_OF(instances, raw_instance), 2);
	assert_floats(node_of_instance(1)->translation, 4, 5, 6);
	assert_floats(node_of_instance(1)->rotation, 0, -1, 0, 0);
	assert_floats(node_of_instance(1)->scale, 1, 1, 1);
	assert_int_equal(node_of_instance(1)->parent, 0);
	assert_int_equal(ITEM_OF(instances, raw_instance, 1)->weights_node, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SAMPLE_TEST(test_lists_strips_and_fans_keep_their_winding),
		SAMPLE_TEST(test_a_primitive_keeps_only_the_vertices_that_it_uses),
		SAMPLE_TEST(test_interleaved_and_quantized_attributes),
		SAMPLE_TEST(test_sparse_accessors_with_and_without_a_base),
		SAMPLE_TEST(test_meshopt_compression),
		SAMPLE_TEST(test_draco_gives_only_the_geometry),
		SAMPLE_TEST(test_points_and_lines_become_thin_unlit_solids),
		SAMPLE_TEST(test_a_point_cloud_is_thinned_out),
		SAMPLE_TEST(test_corners_that_are_not_numbers_are_reported),
		SAMPLE_TEST(test_only_the_default_scene_is_shown_with_parents_first),
		SAMPLE_TEST(test_a_file_with_no_scene_shows_what_it_has),
		SAMPLE_TEST(test_gpu_instances_are_children_of_their_node),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
