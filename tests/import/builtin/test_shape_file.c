#include "tests/support/unit.h"

#include "import/builtin/models/shape.h"

#define WHITE "material m #fff\n"
#define EIGHT_POINTS " 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0"

static struct raw_model parse(const char *text)
{
	struct raw_model model = { 0 };
	struct error error;
	if (!shape_file_parse(text, &model, &error))
		fail_msg("%s", error.message);
	return model;
}

static struct buffer *vertices_of(const struct raw_model *model, size_t material)
{
	return &BUFFER_ITEMS(&model->meshes, struct raw_mesh)[material].vertices;
}

static void errors_name_the_line_and_cause(UNUSED void **state)
{
	static const char *const cases[][2] = {
		{ "# note\n\ncone m", "line 3: unknown statement 'cone'" },
		{ "material", "line 1: a material needs a name" },
		{ WHITE WHITE, "line 2: a material needs a name of its own" },
		{ "material m red", "expected a colour such as #ff8000, not 'red'" },
		{ "material m #fff shiny", "expected unlit or no-outline, not 'shiny'" },
		{ "ball m", "no material 'm'" },
		{ WHITE "box m\n\ttaper 0.5", "line 3: this statement has no option 'taper'" },
		{ WHITE "ball m at 1 2\nbox m", "line 2: at: expected a number" },
		{ WHITE "ball m at 1 2 nan", "not 'nan'" },
		{ WHITE "ball m at 1 2 1e300", "not '1e300'" },
		{ WHITE "ball m grid 0 4", "grid: expected a number from 1 to 512, not '0'" },
		{ WHITE "tube m", "a tube needs a path" },
		{ WHITE "tube m path 0 0 0 1", "two or more points of 4 numbers" },
		{ WHITE "tube m path 0 0 0 1, 0 1 0 1, 0", "two or more points of 4 numbers" },
		{ WHITE "tube m path 0 0 0 -1", "from 0 to 1000, not '-1'" },
		{ WHITE "patch m", "a patch needs a ball above it" },
		{ WHITE "ball m\ngroup\nstroke m", "line 4: a stroke needs a ball above it" },
		{ WHITE "ball m\npatch m path" EIGHT_POINTS EIGHT_POINTS EIGHT_POINTS EIGHT_POINTS
			" 0 0",
		  "at most 32 points" },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct raw_model model = { 0 };
		struct error error;
		assert_false(shape_file_parse(cases[i][0], &model, &error));
		assert_int_equal(error.code, ERROR_BAD_FILE);
		assert_contains(error.message, cases[i][1]);
		raw_model_finish(&model);
	}
}

static void materials_keep_colour_and_flags(UNUSED void **state)
{
	struct raw_model model = parse("material a #102030 unlit\r\nmaterial b #fff no-outline");
	const struct model_material *found = BUFFER_ITEMS(&model.materials, struct model_material);
	assert_memory_equal(found[0].color, "\x10\x20\x30\xff", 4);
	assert_int_equal(found[0].flags, MATERIAL_UNLIT);
	assert_string_equal(found[1].name, "b");
	assert_int_equal(found[1].flags, MATERIAL_NO_OUTLINE);
	raw_model_finish(&model);
}

static void a_mirror_image_is_placed_by_its_group(UNUSED void **state)
{
	struct raw_model model = parse(WHITE "group at 0 5 0 turn 90 0 0\nball m at 3 0 0 mirror");
	struct raw_vertex *vertices = BUFFER_ITEMS(vertices_of(&model, 0), struct raw_vertex);
	size_t count = BUFFER_COUNT(vertices_of(&model, 0), struct raw_vertex);
	assert_int_equal(count, 2 * 25 * 13);
	for (size_t i = 0; i < count; i++) {
		vec3 expected = { 0, 5, i < count / 2 ? -3 : 3 };
		glm_vec3_add(expected, vertices[i].normal, expected);
		assert_true(glm_vec3_distance(vertices[i].position, expected) < 1e-5f);
	}
	raw_model_finish(&model);
}

static void decals_float_at_their_lift(UNUSED void **state)
{
	struct raw_model model =
		parse(WHITE "material d #000\nball m size 2 2 2\n"
			    "patch d turn 90 0 0 size 0.3 0.3 lift 0.1\n"
			    "stroke d turn 90 0 0 lift 0.1 path 0 0 0.1, 0.2 0 0.1");
	struct raw_vertex *vertices = BUFFER_ITEMS(vertices_of(&model, 1), struct raw_vertex);
	size_t count = BUFFER_COUNT(vertices_of(&model, 1), struct raw_vertex);
	assert_int_equal(count, 21 * 3 + 2 * 15);
	for (size_t i = 0; i < count; i++) {
		assert_float_equal(glm_vec3_norm(vertices[i].position), 2.1f, 1e-5f);
		assert_true(vertices[i].position[0] > 2);
	}
	raw_model_finish(&model);
}

/* A true normal is square to the chord between a node's neighbours, in a fine enough grid. */
static void check_normals(const struct shape *shape, uint64_t *seed)
{
	for (int i = 0; i < 20; i++) {
		int column = 1 + (int)random_below(seed, 510), across = i % 2;
		int row = 140 + (int)random_below(seed, 340);
		struct shape_node node = { 0, column, row };
		struct shape_node before = { 0, column - across, row - !across };
		struct shape_node after = { 0, column + across, row + !across };
		vec3s chord = glms_vec3_sub(shape_evaluate(shape, after).position,
					    shape_evaluate(shape, before).position);
		float cosine = glms_vec3_dot(glms_vec3_normalize(chord),
					     shape_evaluate(shape, node).normal);
		assert_true(fabsf(cosine) < 0.003f);
	}
}

static void normals_are_those_of_the_surface(UNUSED void **state)
{
	uint64_t seed = 1;
	for (int i = 0; i < 200; i++) {
		struct shape shape = { .kind = i % 2 ? SHAPE_BALL : SHAPE_TUBE,
				       .grid = { 512, 512 },
				       .span = { -90, 90 },
				       .point_count = 3 };
		for (int axis = 0; axis < 3; axis++) {
			shape.size.raw[axis] = random_between(&seed, 0.5f, 2);
			shape.turn.raw[axis] = random_between(&seed, -180, 180);
			shape.square[axis % 2] = random_between(&seed, 0, 1.2f);
			shape.path[axis].x = random_between(&seed, -0.3f, 0.3f);
			shape.path[axis].y = (float)axis;
			shape.path[axis].w = random_between(&seed, 0.1f, 0.3f);
		}
		shape.taper = random_between(&seed, -0.5f, 0.5f);
		shape.cup = random_between(&seed, -0.5f, 0.5f);
		shape_prepare(&shape);
		check_normals(&shape, &seed);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(errors_name_the_line_and_cause),
		cmocka_unit_test(materials_keep_colour_and_flags),
		cmocka_unit_test(a_mirror_image_is_placed_by_its_group),
		cmocka_unit_test(decals_float_at_their_lift),
		cmocka_unit_test(normals_are_those_of_the_surface),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
