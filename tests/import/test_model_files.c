/* Users' files, through the real rampd-import. */
#include <glob.h>
#include <unistd.h>

#include "base/file.h"
#include "import/client/source.h"
#include "tests/import/fixture.h"

#define CUBE_POINTS "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 0 1\nv 1 0 1\nv 1 1 1\nv 0 1 1\n"
#define CUBE_WALLS "f 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n"
#define CUBE_INSIDE_OUT "f 5 6 2 1\nf 6 7 3 2\nf 7 8 4 3\nf 8 5 1 4\nf 1 2 3 4\nf 8 7 6 5\n"
#define TRIANGLE_STL                                                                               \
	"solid a\nfacet normal 1 0 0\n outer loop\n  vertex 0 0 0\n  vertex 1 0 0\n"               \
	"  vertex 0 1 0\n endloop\nendfacet\nendsolid a\n"
#define PLY_HEADER(format, faces)                                                                  \
	"ply\nformat " format " 1.0\nelement vertex 3\nproperty float x\nproperty float y\n"       \
	"property float z\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n"        \
	"element face " faces "\nproperty list uchar int vertex_indices\nend_header\n"
#define PLY_POINTS "0 0 0 10 20 30\n1 0 0 10 20 30\n0 1 0 10 20 30\n"
#define TRIANGLE_PLY PLY_HEADER("ascii", "1") PLY_POINTS "3 0 1 2\n"

#define assert_color(color, ...) assert_memory_equal(color, ((uint8_t[]){ __VA_ARGS__, 255 }), 4)

static struct model *load_text(const char *path, const char *text)
{
	write_text(path, text);
	return load(path);
}

static void closed_meshes_face_outward_and_open_ones_both_ways(UNUSED void **state)
{
	static const char *const cubes[] = {
		CUBE_POINTS CUBE_WALLS "f 4 3 2 1\nf 5 6 7 8\n",
		CUBE_POINTS CUBE_WALLS "f 1 2 3 4\nf 5 6 7 8\n",
		CUBE_POINTS CUBE_WALLS "o lid\nusemtl other\nf 4 3 2 1\nf 5 6 7 8\n",
		CUBE_POINTS CUBE_INSIDE_OUT,
	};
	for (size_t i = 0; i < LENGTH(cubes); i++) {
		struct model *model = load_text("cube.obj", cubes[i]);
		assert_true(fabs(model_volume(model) - 1) < 1e-9);
		assert_int_equal(material_of(model, 0)->flags, 0);
		assert_int_equal(model->vertex_count, 24);
		for (size_t j = 0; j < model->vertex_count; j++)
			assert_true(vector_dot(VECTOR(model->vertices[j].normal),
					       VECTOR(model->vertices[j].position)) ==
				    MODEL_UNIT * MODEL_UNIT);
		model_destroy(model);
	}
	struct model *model = load_text("tube.obj", CUBE_POINTS CUBE_WALLS);
	assert_int_equal(material_of(model, 0)->flags, MATERIAL_DOUBLE_SIDED);
	model_destroy(model);
}

static void smooth_normals_do_not_depend_on_triangulation(UNUSED void **state)
{
	write_text("cube.obj", CUBE_POINTS CUBE_INSIDE_OUT);
	struct model *model = load_with((struct importer_options){ 0 }, "cube.obj", 90, NULL);
	assert_int_equal(model->vertex_count, 8);
	assert_int_equal(model->edges.count, 12);
	for (size_t i = 0; i < 24; i++) {
		const struct vertex *vertex = &model->vertices[i / 3];
		assert_true(fabs(vertex->normal[i % 3] - vertex->position[i % 3] / sqrt(3)) < 1);
		assert_int_equal(model->edges.edges[i / 2].flags, EDGE_OUTSIDE_DRAWN);
	}
	model_destroy(model);
}

static void only_stated_colors_are_not_white(UNUSED void **state)
{
	write_text("Paint Box.MTL", "newmtl Material #1\nKd 1 0.2 0\nnewmtl grey\nKd 0.6 0.6 0.6\n"
				    "newmtl bare\nNs 3\n");
	struct model *model = load_text(
		"a.obj",
		"mtllib C:\\art\\paint box.mtl\n" TRIANGLE_OBJ "usemtl Material #1\nf 1 2 3\n"
		"usemtl grey\nf 1 2 3\nusemtl bare\nf 1 2 3\nusemtl unknown\nf 1 2 3\n");
	size_t white = 0, orange = 0, grey = 0;
	for (size_t i = 0; i < model->part_count; i++) {
		const uint8_t *color = material_of(model, i)->color;
		white += memcmp(color, "\xff\xff\xff\xff", 4) == 0;
		orange += memcmp(color, "\xff\x33\x00\xff", 4) == 0;
		grey += memcmp(color, "\x99\x99\x99\xff", 4) == 0;
	}
	assert_int_equal(orange, 1);
	assert_int_equal(grey, 1);
	assert_int_equal(white, model->part_count - 2);
	assert_string_equal(model->warnings, "");
	model_destroy(model);
}

static void a_white_material_keeps_its_name(UNUSED void **state)
{
	write_text("a.mtl", "newmtl Spare\nKd 1 1 1\nnewmtl Gold\nKd 1 1 1\n");
	struct model *model = load_text("a.obj", "mtllib a.mtl\nusemtl Gold\n" TRIANGLE_OBJ);
	assert_string_equal(material_of(model, 0)->name, "Gold");
	assert_color(material_of(model, 0)->color, 255, 255, 255);
	model_destroy(model);
}

static void vertex_colors_and_uvs_are_kept(UNUSED void **state)
{
	struct model *model = load_text("a.ply", TRIANGLE_PLY);
	assert_int_equal(model->parts[0].layout, VERTEX_COLOR);
	assert_color(model->vertices[0].color, 10, 20, 30);
	model_destroy(model);
	model = load_text("a.obj", CUBE_POINTS "vt 0 0\nvt 1 0\nvt 0 4\nf 1/1 2/2 3/3\n");
	assert_int_equal(model->parts[0].uv_scale[1], 2 * 65536);
	assert_int_equal(model->vertices[2].uv[1], MODEL_UNIT);
	model_destroy(model);
}

static void what_is_left_out_is_a_warning(UNUSED void **state)
{
	write_text("outside.mtl", "newmtl red\nKd 1 0 0\n");
	struct model *model =
		load_text("in/a.obj", "mtllib ../outside.mtl\nusemtl red\n" TRIANGLE_OBJ
				      "l 1 2\np 3\nv nan 0 0\nf 1 2 4\n");
	assert_color(material_of(model, 0)->color, 255, 255, 255);
	assert_contains(model->warnings, "cannot read ../outside.mtl");
	assert_contains(model->warnings, "only faces are drawn: 2\n");
	assert_contains(model->warnings, "finite number: 1\n");
	model_destroy(model);
}

/* With a byte-order mark and CRLF, and no last line end. */
static void write_as_windows(const char *path, const char *text, bool wide)
{
	struct buffer bytes = { 0 };
	buffer_append_text(&bytes, wide ? "\xff\xfe" : "\xef\xbb\xbf");
	for (; text[1]; text++) {
		if (*text == '\n')
			buffer_append(&bytes, "\r", wide ? 2 : 1);
		buffer_append(&bytes, (char[]){ *text, 0 }, wide ? 2 : 1);
	}
	write_bytes(path, bytes.data, bytes.size);
	buffer_finish(&bytes);
}

static void text_reads_alike_however_it_was_saved(UNUSED void **state)
{
	static const char *const files[][2] = {
		{ "a b.OBJ", "mtllib a.mtl\n\tusemtl white # note\n" TRIANGLE_OBJ },
		{ "-a.Stl", "solid none\nendsolid none\n" TRIANGLE_STL },
		{ "\xc3\xa9.PLY", TRIANGLE_PLY },
	};
	for (size_t i = 0; i < 2 * LENGTH(files); i++) {
		write_as_windows("a.mtl", "newmtl white\nKd 1 1 0\n", i % 2);
		write_as_windows(files[i / 2][0], files[i / 2][1], i % 2);
		struct model *model = load(files[i / 2][0]);
		assert_int_equal(model->index_count, 3);
		assert_int_equal(model->vertices[0].normal[i / 2 == 1 ? 1 : 2], MODEL_UNIT);
		assert_color(material_of(model, 0)->color, 255, 255, i < 2 ? 0 : 255);
		model_destroy(model);
	}
	model_destroy(load_text("latin1.obj", "# caf\xe9\nusemtl caf\xe9\n" TRIANGLE_OBJ));
}

static void binary_stl_may_begin_with_solid_and_be_padded(UNUSED void **state)
{
	char bytes[84 + 50 + 2] = "solid";
	bytes[80] = 1;
	memcpy(bytes + 96, (float[]){ 0, 0, 0, 1, 0, 0, 0, 1, 0 }, 36);
	write_bytes("a.stl", bytes, sizeof bytes);
	struct model *model = load("a.stl");
	assert_int_equal(model->index_count, 3);
	assert_color(material_of(model, 0)->color, 255, 255, 255);
	model_destroy(model);
	write_bytes("a.stl", bytes, 120);
	assert_refused((struct importer_options){ 0 }, "a.stl", ERROR_BAD_FILE, "damaged");
}

static void stl_facet_colors_are_read_in_both_conventions(UNUSED void **state)
{
	static const struct {
		const char *title;
		uint16_t bits;
		uint8_t color[3];
	} cases[] = {
		{ "", 0x8000 | 14 << 5 | 31, { 0, 115, 255 } },
		{ "COLOR=abcd", 14 << 5 | 31, { 255, 115, 0 } },
		{ "COLOR=abcd", 0xffff, { 'a', 'b', 'c' } },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		char bytes[84 + 50] = { [80] = 1 };
		memcpy(bytes, cases[i].title, strlen(cases[i].title) + 1);
		memcpy(bytes + 96, (float[]){ 0, 0, 0, 1, 0, 0, 0, 1, 0 }, 36);
		memcpy(bytes + 132, &cases[i].bits, 2);
		write_bytes("a.stl", bytes, sizeof bytes);
		struct model *model = load("a.stl");
		assert_memory_equal(model->vertices[0].color, cases[i].color, 3);
		assert_color(material_of(model, 0)->color, 255, 255, 255);
		model_destroy(model);
	}
}

static void bad_files_are_refused_with_the_cause(UNUSED void **state)
{
	static const struct {
		const char *path, *text;
		enum error_code code;
		const char *cause;
	} cases[] = {
		{ "empty.obj", "", ERROR_BAD_FILE, "empty" },
		{ "points.obj", CUBE_POINTS "l 1 2\n", ERROR_BAD_FILE, "no faces" },
		{ "index.obj", CUBE_POINTS "f 1 2 99\n", ERROR_BAD_FILE, "damaged" },
		{ "dot.obj", CUBE_POINTS "f 1 1 1\n", ERROR_BAD_FILE, "no triangles" },
		{ "page.stl", "<html></html>", ERROR_BAD_FILE, "not an STL" },
		{ "cut.stl", "solid\nfacet normal 0 0 1\nouter", ERROR_BAD_FILE, "cut short" },
		{ "cut.ply", PLY_HEADER("ascii", "1") PLY_POINTS, ERROR_BAD_FILE, "cut short" },
		{ "head.ply", "ply\nformat ascii 1.0\n", ERROR_BAD_FILE, "cut short" },
		{ "bin.ply", PLY_HEADER("binary_big_endian", "1"), ERROR_BAD_FILE, "cut short" },
		{ "index.ply", PLY_HEADER("ascii", "1") PLY_POINTS "3 0 1 9\n", ERROR_BAD_FILE,
		  "damaged" },
		{ "cloud.ply", PLY_HEADER("ascii", "0") PLY_POINTS, ERROR_BAD_FILE, "no faces" },
		{ "big.ply", PLY_HEADER("ascii", "4000001"), ERROR_TOO_LARGE, "4000000" },
		{ "a.blend", TRIANGLE_OBJ, ERROR_UNSUPPORTED, ".obj, .stl, .ply" },
	};
	struct importer_options options = { 0 };
	for (size_t i = 0; i < LENGTH(cases); i++) {
		write_text(cases[i].path, cases[i].text);
		assert_refused(options, cases[i].path, cases[i].code, cases[i].cause);
	}
	assert_refused(options, "absent.obj", ERROR_NOT_FOUND, "cannot read");
	assert_int_equal(truncate("empty.obj", (off_t)SOURCE_MAX_SIZE + 1), 0);
	assert_refused(options, "empty.obj", ERROR_TOO_LARGE, "limit");
}

static void the_corpus_loads(UNUSED void **state)
{
	glob_t found;
	if (glob(CORPUS "/*/*/*.{obj,stl,STL,ply}", GLOB_BRACE, NULL, &found) != 0)
		skip();
	for (size_t i = 0; i < found.gl_pathc; i++) {
		struct model *model = load(found.gl_pathv[i]);
		const uint32_t *half = model->info->half_size;
		assert_int_equal(MAX(half[0], MAX(half[1], half[2])), MODEL_UNIT);
		model_destroy(model);
	}
	globfree(&found);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		IN_FOLDER(closed_meshes_face_outward_and_open_ones_both_ways),
		IN_FOLDER(smooth_normals_do_not_depend_on_triangulation),
		IN_FOLDER(only_stated_colors_are_not_white),
		IN_FOLDER(a_white_material_keeps_its_name),
		IN_FOLDER(vertex_colors_and_uvs_are_kept),
		IN_FOLDER(what_is_left_out_is_a_warning),
		IN_FOLDER(text_reads_alike_however_it_was_saved),
		IN_FOLDER(binary_stl_may_begin_with_solid_and_be_padded),
		IN_FOLDER(stl_facet_colors_are_read_in_both_conventions),
		IN_FOLDER(bad_files_are_refused_with_the_cause),
		IN_FOLDER(the_corpus_loads),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
