#include "tests/support/unit.h"

#include "assets/builtin.h"
#include "import/builtin/models/shape.h"
#include "import/client/builtin_model.h"

static struct raw_model parse(const char *name)
{
	const struct embedded_file *file = embedded_find(&builtin_models, name);
	assert_non_null(file);
	struct raw_model model = { 0 };
	struct error error;
	if (!shape_file_parse(file->data, &model, &error))
		fail_msg("%s: %s", name, error.message);
	return model;
}

static struct raw_vertex *corner(const struct raw_mesh *mesh, size_t index)
{
	return BUFFER_ITEMS(&mesh->vertices, struct raw_vertex) +
	       BUFFER_ITEMS(&mesh->indices, uint32_t)[index];
}

static void face_normal(const struct raw_mesh *mesh, size_t first, vec3 normal)
{
	vec3 a, b;
	glm_vec3_sub(corner(mesh, first + 1)->position, corner(mesh, first)->position, a);
	glm_vec3_sub(corner(mesh, first + 2)->position, corner(mesh, first)->position, b);
	glm_vec3_cross(a, b, normal);
}

static void every_model_is_its_shapes_baked_and_within_budget(UNUSED void **state)
{
	assert_true(builtin_models.count >= 3);
	for (size_t i = 0; i < builtin_models.count; i++) {
		struct error error;
		struct model *model = builtin_model_create(&builtin_models.files[i], &error);
		if (!model) {
			fail_msg("%s", error.message);
			return;
		}
		assert_in_range(model->index_count / 3, 12, 20000);
		assert_in_range(model->part_count, 1, 8);
		assert_string_equal(model->warnings, "");
		struct raw_model raw = parse(builtin_models.files[i].name);
		struct buffer asset = { 0 };
		assert_true(raw_model_bake(&raw, &asset, NULL));
		assert_int_equal(model->asset.size, asset.size);
		assert_memory_equal(model->asset.data, asset.data, asset.size);
		buffer_finish(&asset);
		raw_model_finish(&raw);
		model_destroy(model);
	}
}

static void check_winding(const char *name, const struct raw_mesh *mesh)
{
	for (size_t i = 0; i < BUFFER_COUNT(&mesh->indices, uint32_t); i++) {
		vec3 normal;
		face_normal(mesh, i - i % 3, normal);
		struct raw_vertex *vertex = corner(mesh, i);
		assert_float_equal(glm_vec3_norm(vertex->normal), 1, 1e-4f);
		if (!(glm_vec3_dot(normal, vertex->normal) > 0))
			fail_msg("%s: material %u faces inward at %g %g %g", name, mesh->material,
				 vertex->position[0], vertex->position[1], vertex->position[2]);
	}
}

static void winding_agrees_with_normals(UNUSED void **state)
{
	for (size_t i = 0; i < builtin_models.count; i++) {
		const char *name = builtin_models.files[i].name;
		struct raw_model model = parse(name);
		for (size_t m = 0; m < BUFFER_COUNT(&model.meshes, struct raw_mesh); m++)
			check_winding(name, BUFFER_ITEMS(&model.meshes, struct raw_mesh) + m);
		raw_model_finish(&model);
	}
}

static void sphere_matches_the_formula(UNUSED void **state)
{
	struct raw_model model = parse("sphere");
	const struct raw_mesh *mesh = BUFFER_ITEMS(&model.meshes, struct raw_mesh);
	assert_in_range(BUFFER_COUNT(&mesh->indices, uint32_t) / 3, 10000, 12000);
	for (size_t i = 0; i < BUFFER_COUNT(&mesh->indices, uint32_t); i++) {
		struct raw_vertex *vertex = corner(mesh, i);
		float east = (vertex->uv[0] - 0.5f) * 2 * GLM_PIf;
		float north = (vertex->uv[1] - 0.5f) * GLM_PIf;
		vec3 expected = { sinf(east) * cosf(north), sinf(north), cosf(east) * cosf(north) };
		assert_true(glm_vec3_distance(vertex->position, expected) < 1e-5f);
		assert_true(glm_vec3_distance(vertex->normal, expected) < 1e-5f);

		/* The plane's distance bounds how short an interpolated normal can be. */
		vec3 normal;
		face_normal(mesh, i - i % 3, normal);
		assert_true(glm_vec3_dot(normal, expected) / glm_vec3_norm(normal) > 0.999f);
	}
	raw_model_finish(&model);
}

static void sphere_suits_a_small_vertex_cache(UNUSED void **state)
{
	struct raw_model model = parse("sphere");
	const struct raw_mesh *mesh = BUFFER_ITEMS(&model.meshes, struct raw_mesh);
	const struct raw_vertex *fifo[16] = { 0 };
	size_t misses = 0, count = BUFFER_COUNT(&mesh->indices, uint32_t);
	for (size_t i = 0; i < count; i++) {
		bool hit = false;
		for (size_t slot = 0; slot < LENGTH(fifo); slot++)
			hit |= fifo[slot] == corner(mesh, i);
		if (!hit)
			fifo[misses++ % LENGTH(fifo)] = corner(mesh, i);
	}
	/* Whole rows would shade one vertex for each triangle; the ideal is a half. */
	assert_in_range(100 * misses / (count / 3), 50, 65);
	raw_model_finish(&model);
}

static void cube_faces_are_flat_and_upright(UNUSED void **state)
{
	struct raw_model model = parse("cube");
	const struct raw_mesh *mesh = BUFFER_ITEMS(&model.meshes, struct raw_mesh);
	assert_int_equal(BUFFER_COUNT(&mesh->indices, uint32_t), 36);
	for (size_t i = 0; i < 36; i++) {
		struct raw_vertex *vertex = corner(mesh, i);
		const float *n = vertex->normal;
		vec3 up = { 0, 1 - fabsf(n[1]), -n[1] }, right = { n[2] + fabsf(n[1]), 0, -n[0] };
		assert_float_equal(glm_vec3_dot(vertex->position, vertex->normal), 1, 1e-6f);
		assert_float_equal(glm_vec3_dot(vertex->position, right), 2 * vertex->uv[0] - 1, 0);
		assert_float_equal(glm_vec3_dot(vertex->position, up), 2 * vertex->uv[1] - 1, 0);
	}
	raw_model_finish(&model);
}

static void a_failure_names_the_model(UNUSED void **state)
{
	struct error error;
	assert_null(builtin_model_create(&(struct embedded_file){ "odd", "cone", 4 }, &error));
	assert_string_equal(error.message, "built-in model 'odd': it is not in this build");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_model_is_its_shapes_baked_and_within_budget),
		cmocka_unit_test(winding_agrees_with_normals),
		cmocka_unit_test(sphere_matches_the_formula),
		cmocka_unit_test(sphere_suits_a_small_vertex_cache),
		cmocka_unit_test(cube_faces_are_flat_and_upright),
		cmocka_unit_test(a_failure_names_the_model),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
