#include "tests/scene/animation/sample.h"

#define DEFAULTS ((struct model_options){ 0 })

static struct raw_primitive *show_new(struct raw_scene *scene, uint32_t material)
{
	return show(scene, add_node(scene, RAW_NONE, 0, 0, 0), material);
}

static void draws_grow_with_materials(UNUSED void **state)
{
	struct raw_scene scene = { .states_sides = true };
	add_material(&scene, (struct model_material){ .name = "red", .color = { 255 } });
	add_material(&scene, (struct model_material){ .name = "black" });
	add_material(&scene, (struct model_material){ .name = "red.001", .color = { 255 } });
	for (uint32_t i = 0; i < 300; i++)
		add_cube(show(&scene, add_node(&scene, RAW_NONE, 3 * (float)i, 0, 0), i % 3), true);
	struct model *model = bake(&scene, DEFAULTS);
	assert_int_equal(model->part_count, 2);
	assert_int_equal(model->parts[0].surface.index_count, 200 * 36);
	model_destroy(model);
}

static void a_mirrored_node_still_faces_outward(UNUSED void **state)
{
	struct raw_scene scene = { .states_sides = true };
	add_cube(show_new(&scene, 0), true);
	ITEM(&scene, nodes, raw_node, 0)->scale[1] = -2;
	struct model *model = bake(&scene, DEFAULTS);
	for (const struct vertex *at = model->vertices; at < model->vertices + 24; at++)
		assert_true(vector_dot(VECTOR(at->position), VECTOR(at->normal)) > 0);
	model_destroy(model);
}

/* A small mark lies out along the file's up axis, and a little toward +x if that is not it. */
static void the_up_axis_comes_out_on_top(UNUSED void **state)
{
	static const float marks[][3] = {
		[UP_Y] = { 2, 9, 0 },	     [UP_Z] = { 2, 0, 9 },
		[UP_X] = { 9, 0, 0 },	     [UP_MINUS_Y] = { 0, -9, 0 },
		[UP_MINUS_Z] = { 2, 0, -9 }, [UP_MINUS_X] = { -9, 0, 0 },
	};
	for (uint32_t up = UP_Y; up < LENGTH(marks); up++)
		for (int turned = 0; turned < 2; turned++) {
			struct raw_scene scene = { .up = turned ? up : UP_Z, .faces_back = turned };
			const float *at = marks[up];
			add_cube(show(&scene, add_node(&scene, RAW_NONE, at[0], at[1], at[2]), 0),
				 true);
			add_cube(show_new(&scene, 0), true);
			struct model *model =
				bake(&scene, (struct model_options){ .up = turned ? UP_AUTO : up });
			int x = 0;
			for (size_t i = 0; i < 24; i++) {
				assert_true(model->vertices[i].position[1] > MODEL_UNIT / 2);
				x += model->vertices[i].position[0];
			}
			assert_true(at[0] != 2 || (turned ? x < 0 : x > 0));
			model_destroy(model);
		}
}

static void only_backs_that_show_are_drawn(UNUSED void **state)
{
	static const struct {
		bool states_sides, closed;
		uint32_t flags, wanted;
	} cases[] = {
		{ true, true, MATERIAL_DOUBLE_SIDED, 0 },
		{ true, false, MATERIAL_DOUBLE_SIDED, MATERIAL_DOUBLE_SIDED },
		{ true, true, MATERIAL_DOUBLE_SIDED | MATERIAL_MASKED, MATERIAL_DOUBLE_SIDED },
		{ true, false, 0, 0 },
		{ false, false, 0, MATERIAL_DOUBLE_SIDED },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct raw_scene scene = { .states_sides = cases[i].states_sides };
		add_material(&scene, (struct model_material){ .flags = cases[i].flags });
		add_cube(show_new(&scene, 0), cases[i].closed);
		struct model *model = bake(&scene, DEFAULTS);
		assert_int_equal(model->materials->flags & MATERIAL_DOUBLE_SIDED, cases[i].wanted);
		model_destroy(model);
	}
}

/* Three triangles: on the texture's solid half, across both, and on its clear half. */
static struct model *bake_cards(uint32_t flags, bool textured, uint8_t red, uint8_t alpha)
{
	struct raw_scene scene = { .states_sides = true };
	struct raw_image image = { .width = 2, .height = 1, .channels = 2 };
	buffer_append(&image.pixels, (uint8_t[]){ 9, 255, 9, 0 }, 4);
	buffer_append(&scene.model.images, &image, sizeof image);
	add_material(&scene, (struct model_material){ .color = { 255, 255, 255, 255 },
						      .flags = flags,
						      .alpha_cutoff = 128,
						      .maps[MAP_COLOR].image = textured,
						      .mtoon.outline_width = 6000 });
	struct raw_primitive *primitive = show_new(&scene, 0);
	primitive->mesh.has_uv = primitive->mesh.has_color = true;
	for (size_t card = 0; card < 3; card++) {
		struct raw_vertex corners[3];
		for (size_t i = 0; i < 3; i++)
			corners[i] = (struct raw_vertex){
				.position = { (float)(2 * (card + (i == 1))), i == 2 },
				.uv = { (float)card / 4 + (i == 1 ? 0.5f : 0) - 3 },
				.color = { red, 255, 255, alpha },
			};
		add_triangle(primitive, corners);
	}
	return bake(&scene, DEFAULTS);
}

static void edges_and_layouts_follow_the_material(UNUSED void **state)
{
	static const struct {
		uint32_t flags;
		bool textured;
		uint8_t red, alpha;
		uint32_t solid_triangles, layout;
		bool warns;
	} cases[] = {
		{ 0, true, 255, 0, 3, VERTEX_UV, false },
		{ 0, false, 9, 255, 3, VERTEX_COLOR, false },
		{ MATERIAL_MASKED, true, 9, 255, 1, VERTEX_UV_COLOR, false },
		{ MATERIAL_MASKED, false, 255, 9, 0, VERTEX_COLOR, false },
		{ MATERIAL_BLENDED, true, 255, 9, 0, VERTEX_UV_COLOR, true },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct model *model =
			bake_cards(cases[i].flags, cases[i].textured, cases[i].red, cases[i].alpha);
		assert_int_equal(model->edges.count, 3 * cases[i].solid_triangles);
		assert_int_equal(model->parts->layout, cases[i].layout);
		assert_int_equal(strstr(model->warnings, "alpha") != NULL, cases[i].warns);
		assert_int_equal(BUFFER_ITEMS(&model->images, struct image)->channels,
				 cases[i].flags && cases[i].textured ? 2 : 1);
		/* The cards are 6 wide. */
		assert_int_equal(model->materials->mtoon.outline_width, 2000);
		model_destroy(model);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(draws_grow_with_materials),
		cmocka_unit_test(a_mirrored_node_still_faces_outward),
		cmocka_unit_test(the_up_axis_comes_out_on_top),
		cmocka_unit_test(only_backs_that_show_are_drawn),
		cmocka_unit_test(edges_and_layouts_follow_the_material),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
