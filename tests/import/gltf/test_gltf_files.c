/* Containers, references, damage and limits. */
#include <stdlib.h>
#include <unistd.h>

#include "tests/import/gltf/sample.h"

#define TRIANGLE_BASE64 "AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"

static void assert_is_the_triangle(void)
{
	assert_floats(corner(1)->position, 1, 0, 0);
	assert_floats(corner(2)->position, 0, 1, 0);
}

static void read_from(const char *uri)
{
	put("buffers/0/uri", "'%s'", uri);
	read_sample();
	assert_is_the_triangle();
}

static void test_references_as_exporters_write_them(UNUSED void **state)
{
	write_bytes("My Parts/\xe2\x9d\xa4.bin", sample.binary.data, sample.binary.size);
	write_bytes("100%25.bin", sample.binary.data, sample.binary.size);
	memset(sample.binary.data, 0, sample.binary.size);
	read_from("data:application/octet-stream;base64," TRIANGLE_BASE64);
	read_from("data:;BASE64,%41AAAAAAAAAAAAAAAAACAPwAA\\nAAAAAAAAAAAAAAAAgD8AAAAAAA==");
	read_from("./My Parts/\xe2\x9d\xa4.bin");
	read_from("my parts\\\\\xe2\x9d\xa4.BIN");
	read_from("C:/Users/me/100%2525.bin");
	read_from("100%25.bin");
	read_from("My%20Parts/%E2%9D%a4.bin");
	assert_int_equal(BUFFER_COUNT(&sample.sources, struct source), 1);
	assert_string_equal(BUFFER_ITEMS(&sample.sources, struct source)->name,
			    "My Parts/\xe2\x9d\xa4.bin");
}

static void test_references_stay_in_the_models_folder(UNUSED void **state)
{
	char absolute[PATH_MAX];
	write_bytes("outside.bin", sample.binary.data, sample.binary.size);
	write_text("model/model.glb", "");
	assert_non_null(realpath("outside.bin", absolute));
	assert_int_equal(symlink("../outside.bin", "model/link.bin"), 0);
	assert_int_equal(symlink("..", "model/up"), 0);
	sample.input.origin.main_path = "model/model.glb";
	const char *const uris[] = { "../outside.bin", "%2e%2e%2foutside.bin", absolute, "link.bin",
				     "up/outside.bin" };
	for (size_t i = 0; i < LENGTH(uris); i++) {
		sample.input.origin.reads_anywhere = true;
		read_from(uris[i]);
		sample.input.origin.reads_anywhere = false;
		assert_sample_refused(ERROR_NOT_FOUND,
				      i < 3 ? "model.reach" : "put it beside the model");
	}
	sample.input.origin.reads_anywhere = true;
	put("buffers/0/uri", "'https://models.invalid/outside.bin'");
	assert_sample_refused(ERROR_UNSUPPORTED, "never read");
}

static void test_text_as_editors_save_it(UNUSED void **state)
{
	put("buffers/0/uri", "'data:;base64," TRIANGLE_BASE64 "'");
	put("nodes/0/name", "'caf#'");
	char *json = json_dumps(sample.root, JSON_INDENT(1));
	struct buffer marked = { 0 }, wide = { 0 };
	buffer_printf(&marked, "\xef\xbb\xbf\r\n%s\r\n", json);
	buffer_append(&wide, "\xff\xfe", 2);
	for (const char *c = json; *c; c++)
		buffer_append(&wide, (char[]){ *c, 0 }, 2);
	*strchr(json, '#') = '\xe9';
	const struct buffer texts[] = { marked, wide, { .data = json, .size = strlen(json) } };
	for (size_t i = 0; i < LENGTH(texts); i++) {
		assert_true(try_bytes(texts[i].data, texts[i].size));
		assert_is_the_triangle();
		free(texts[i].data);
	}
}

static void test_a_glb_cut_anywhere_is_refused(UNUSED void **state)
{
	struct buffer glb = { 0 };
	encode_glb(&glb);
	for (size_t size = 0; size < glb.size; size++) {
		assert_false(try_bytes(glb.data, size));
		assert_contains(sample.error.message, size >= 4 ? "cut short" : "again");
	}
	buffer_finish(&glb);
}

static void test_each_fault_is_named(UNUSED void **state)
{
	static const struct {
		const char *path, *value;
		enum error_code code;
		const char *cause;
	} cases[] = {
		{ "asset/version", "'1.0'", ERROR_UNSUPPORTED, "glTF 1.0; export it as glTF 2.0" },
		{ "asset/minVersion", "'2.1'", ERROR_UNSUPPORTED, "glTF 2.1" },
		{ "extensionsRequired", "['KHR_materials_sheen','ACME_nurbs']", ERROR_UNSUPPORTED,
		  "ACME_nurbs" },
		{ "nodes/0/children", "[0]", ERROR_BAD_FILE, "its own ancestor" },
		{ "nodes", "[{'children':[1,1]},{'mesh':0}]", ERROR_BAD_FILE, "two parents" },
		{ "nodes/0/mesh", "1", ERROR_BAD_FILE, "meshes[1], and has 1" },
		{ "nodes/0/mesh", "4294967296", ERROR_BAD_FILE, "meshes[4294967296]" },
		{ "nodes/0/scale", "[1,1e300,1]", ERROR_BAD_FILE,
		  "\"scale\" is not a number in range" },
		{ "nodes/0/rotation", "[0,0,1]", ERROR_BAD_FILE, "fewer than 4" },
		{ "accessors/0/count", "4", ERROR_BAD_FILE, "past the end of bufferViews[0]" },
		{ "accessors/0/count", "357913942", ERROR_BAD_FILE, "past the end" },
		{ "accessors/0/byteOffset", "4294967292", ERROR_BAD_FILE, "past the end" },
		{ "accessors/0/byteOffset", "-4", ERROR_BAD_FILE, "not a whole number" },
		{ "accessors/0/type", "'VEC2'", ERROR_BAD_FILE, "wrong type" },
		{ "accessors/0/componentType", "5124", ERROR_BAD_FILE, "wrong type" },
		{ "bufferViews/0/byteStride", "4", ERROR_BAD_FILE, "overlap" },
		{ "bufferViews/0/byteOffset", "4294967294", ERROR_BAD_FILE,
		  "past the end of buffers[0]" },
		{ "buffers/0/uri", "'gone.bin'", ERROR_NOT_FOUND, "cannot find gone.bin" },
		{ "buffers/0/uri", "'short.bin'", ERROR_BAD_FILE, "short.bin is cut short" },
		{ "buffers/0/uri", "'data:;base64,A*AA'", ERROR_BAD_FILE, "not base64" },
		{ PRIMITIVE "indices", "1", ERROR_BAD_FILE, "vertex 3 of 3" },
		{ PRIMITIVE "attributes/NORMAL", "2", ERROR_BAD_FILE,
		  "3 vertices and a NORMAL for 1" },
		{ PRIMITIVE "mode", "7", ERROR_BAD_FILE, "mode 7" },
		{ "accessors/0", "{'componentType':5126,'type':'VEC3','count':12000003}",
		  ERROR_TOO_LARGE, "4000000 triangles" },
	};
	write_text("short.bin", "1234");
	for (size_t i = 0; i < LENGTH(cases); i++) {
		sample_reset();
		UINT8S("SCALAR", 0, 1, 3);
		FLOATS("VEC3", 0, 0, 1);
		put(cases[i].path, "%s", cases[i].value);
		assert_sample_refused(cases[i].code, cases[i].cause);
	}
}

static void test_a_small_file_cannot_multiply_itself(UNUSED void **state)
{
	put("accessors/0", "{'componentType':5126,'type':'VEC3','count':3000}");
	put("accessors/1", "{'componentType':5126,'type':'VEC3','count':4001}");
	put("nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/SCALE", "1");
	assert_sample_refused(ERROR_TOO_LARGE, "4000000 triangles");
	put("accessors/1/count", "4000000000");
	assert_sample_refused(ERROR_TOO_LARGE, "200000 nodes");
	put("accessors/1/sparse", "{'count':1,'indices':{'bufferView':0,'componentType':5121},'"
				  "values':{'bufferView':0}}");
	assert_sample_refused(ERROR_TOO_LARGE, "unpacks to more than 1024 MiB");
	put("nodes/0/extensions", "null");
	put("meshes/0/weights", "[1]");
	for (int i = 0; i < 15000; i++)
		put(PRIMITIVE "targets/99999", "{}");
	assert_sample_refused(ERROR_TOO_LARGE, "unpacks to more than 1024 MiB");
}

static void test_nesting_is_limited(UNUSED void **state)
{
	for (int i = 0; i < RAW_MAX_DEPTH - 1; i++)
		put("nodes/9999", "{'children':[%d]}", i);
	put("scenes", "null");
	read_sample();
	put("nodes/9999", "{'children':[%d]}", RAW_MAX_DEPTH - 1);
	assert_sample_refused(ERROR_TOO_LARGE, "more than 1024 deep");
	char text[200] = "{\"extras\":";
	memset(text + strlen(text), '[', 150);
	assert_false(try_bytes(text, strlen(text)));
	assert_contains(sample.error.message, "nested more than 128 deep");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SAMPLE_TEST(test_references_as_exporters_write_them),
		SAMPLE_TEST(test_references_stay_in_the_models_folder),
		SAMPLE_TEST(test_text_as_editors_save_it),
		SAMPLE_TEST(test_a_glb_cut_anywhere_is_refused),
		SAMPLE_TEST(test_each_fault_is_named),
		SAMPLE_TEST(test_a_small_file_cannot_multiply_itself),
		SAMPLE_TEST(test_nesting_is_limited),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
