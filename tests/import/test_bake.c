#include <stdlib.h>

#include "import/bake/raw_model.h"
#include "scene/asset/asset.h"
#include "tests/import/fixture.h"

static struct raw_mesh *add_mesh(struct raw_model *raw, uint32_t material)
{
	while (BUFFER_COUNT(&raw->materials, struct model_material) <= material)
		buffer_extend(&raw->materials, sizeof(struct model_material));
	struct raw_mesh *mesh = buffer_extend(&raw->meshes, sizeof *mesh);
	mesh->material = material;
	return mesh;
}

static struct raw_vertex *add_triangle(struct raw_mesh *mesh, const float positions[9])
{
	uint32_t first = (uint32_t)BUFFER_COUNT(&mesh->vertices, struct raw_vertex);
	struct raw_vertex *vertices = buffer_extend(&mesh->vertices, 3 * sizeof *vertices);
	for (size_t i = 0; i < 3; i++) {
		memcpy(vertices[i].position, positions + 3 * i, sizeof vertices[i].position);
		vertices[i].normal[2] = 5;
	}
	buffer_append(&mesh->indices, (uint32_t[]){ first, first + 1, first + 2 },
		      3 * sizeof first);
	return vertices;
}

static const float flat[9] = { 0, 0, 0, 2, 0, 0, 0, 1, 0 };

static struct model *bake(struct raw_model *raw)
{
	struct buffer asset = { 0 };
	assert_true(raw_model_bake(raw, &asset, NULL));
	raw_model_finish(raw);
	struct model *model = model_create(&asset, NULL);
	assert_non_null(model);
	return model;
}

static void any_units_and_origin_bake_alike(UNUSED void **state)
{
	static const float frames[][2] = {
		{ 1, 0 }, { 0x1p-120f, 0 }, { 0x1p126f, 0 }, { 1, 8e6f }
	};
	for (size_t i = 0; i < LENGTH(frames); i++) {
		struct raw_model raw = { 0 };
		float positions[9];
		for (size_t j = 0; j < 9; j++)
			positions[j] = flat[j] * frames[i][0] + frames[i][1];
		add_triangle(add_mesh(&raw, 0), positions);
		struct model *model = bake(&raw);
		assert_memory_equal(model->vertices[1].position, ((int16_t[]){ 32767, -16384, 0 }),
				    6);
		assert_int_equal(model->edges.planes->pairs[1][0][0], EDGE_PLANE_UNIT);
		model_destroy(model);
	}
}

static void bad_triangles_are_dropped_and_do_not_widen_the_box(UNUSED void **state)
{
	struct raw_model raw = { 0 };
	struct raw_mesh *mesh = add_mesh(&raw, 0);
	add_triangle(mesh, (float[]){ NAN, 0, 0, 900, 0, 0, 0, 1, 0 });
	add_triangle(mesh, (float[]){ 0, 0, 0, 900, 0, 0, 450, 0, 0 });
	struct buffer asset = { 0 };
	struct error error;
	assert_false(raw_model_bake(&raw, &asset, &error));
	assert_contains(error.message, "no triangles");
	add_triangle(mesh, flat);
	struct model *model = bake(&raw);
	assert_int_equal(model->index_count, 3);
	assert_int_equal(model->info->half_size[1], 16384);
	assert_contains(model->warnings, "finite number: 1\n");
	model_destroy(model);
}

static void meshes_merge_by_material_and_layout(UNUSED void **state)
{
	struct raw_model raw = { 0 };
	for (uint32_t i = 0; i < 6; i++) {
		struct raw_mesh *mesh = add_mesh(&raw, i % 2);
		mesh->has_uv = i != 4;
		mesh->has_color = i >= 4;
		struct raw_vertex *vertices = add_triangle(mesh, flat);
		vertices[1].uv[0] = -7.25f;
		vertices[2].uv[0] = 1.5f;
		vertices[0].color[1] = 99;
	}
	struct model *model = bake(&raw);
	const struct model_part *parts = model->parts;
	assert_int_equal(model->part_count, 4);
	assert_int_equal(parts[0].surface.index_count, 6);
	assert_int_equal(parts[0].edges.count, 3);
	for (size_t i = 0; i < 3; i++) {
		double uv = model->vertices[i].uv[0] / (double)MODEL_UNIT;
		double s = (parts[0].uv_offset[0] + parts[0].uv_scale[0] * uv) / 65536;
		assert_true(fabs(s - (double[]){ 0, -7.25, 1.5 }[i]) < 1e-4);
	}
	assert_int_equal(parts[1].layout, VERTEX_COLOR);
	assert_int_equal(model->vertices[parts[1].surface.first_vertex].color[1], 99);
	assert_int_equal(parts[3].layout, VERTEX_UV_COLOR);
	assert_memory_equal(&model->vertices[parts[3].surface.first_vertex].narrow,
			    ((uint8_t[]){ 128, 128, 255, 0, 99, 0 }), 6);
	model_destroy(model);
}

/* Every triangle has a corner at one point, so both parts' edges must meet there. */
static void a_split_keeps_every_triangle_and_its_edges_joined(UNUSED void **state)
{
	uint64_t seed = 1;
	struct raw_model raw = { 0 };
	struct raw_mesh *mesh = add_mesh(&raw, 0);
	for (size_t i = 0; i < 21846; i++) {
		float positions[9] = { 0 };
		for (size_t j = 3; j < 9; j++)
			positions[j] = random_between(&seed, 0.1f, 1);
		add_triangle(mesh, positions);
	}
	struct model *model = bake(&raw);
	assert_int_equal(model->part_count, 2);
	assert_int_equal(model->parts[0].surface.vertex_count, MODEL_PART_MAX_VERTICES);
	assert_int_equal(model->parts[1].surface.index_count, 3);
	const struct edge *last = &model->edges.edges[model->parts[1].edges.first];
	unsigned meeting = 0;
	for (size_t i = 0; i < model->parts[1].edges.count; i++)
		meeting += last[i].points[0] == 0 || last[i].points[1] == 0;
	assert_int_equal(meeting, 2);
	model_destroy(model);
}

static void the_profile_follows_edges_between_vertices(UNUSED void **state)
{
	struct raw_model raw = { 0 };
	add_triangle(add_mesh(&raw, 0), (float[]){ -1, -1, 0, 1, -1, 0, 0, 1, 0 });
	struct model *model = bake(&raw);
	for (uint32_t i = 0; i < MODEL_PROFILE_SLICES; i++) {
		uint32_t widest = MODEL_UNIT * (MODEL_PROFILE_SLICES - i) / MODEL_PROFILE_SLICES;
		assert_in_range(model->info->profile[i], widest, widest + 1);
	}
	assert_int_equal(model->info->radius, (uint32_t)ceil(MODEL_UNIT * sqrt(2)));
	model_destroy(model);
}

static void sag_ignores_only_the_worst_hundredth(UNUSED void **state)
{
	for (size_t flats = 50; flats <= 200; flats += 150) {
		struct raw_model raw = { 0 };
		struct raw_mesh *mesh = add_mesh(&raw, 0);
		struct raw_vertex *bent = add_triangle(mesh, flat);
		memcpy(bent[0].normal, (float[]){ 1, 0, 0 }, sizeof bent->normal);
		memcpy(bent[1].normal, (float[]){ 0, 1, 0 }, sizeof bent->normal);
		for (size_t i = 0; i < flats; i++)
			add_triangle(mesh, flat);
		struct model *model = bake(&raw);
		assert_int_equal(model->parts[0].normal_sag,
				 flats < 100 ? (int)ceil((1 - sqrt(1.0 / 3)) * 65536) : 0);
		model_destroy(model);
	}
}

static void assert_range_is_inside(const struct model_range *range, const uint16_t *indices,
				   size_t index_count, size_t vertex_count)
{
	assert_true((uint64_t)range->first_index + range->index_count <= index_count);
	for (size_t i = 0; i < range->index_count; i++)
		assert_true((uint64_t)range->first_vertex + indices[range->first_index + i] <
			    vertex_count);
}

static void a_damaged_asset_is_refused_or_safe_to_draw(UNUSED void **state)
{
	uint64_t seed = 2;
	struct raw_model raw = { 0 };
	add_triangle(add_mesh(&raw, 0), flat);
	add_triangle(add_mesh(&raw, 1), flat);
	struct model *good = bake(&raw);
	uint32_t size = (uint32_t)good->asset.size, accepted = 0;
	for (uint32_t round = 0; round < 20000; round++) {
		struct buffer asset = { 0 };
		buffer_append(&asset, good->asset.data, MIN(round, size));
		if (round >= size)
			asset.data[random_below(&seed, size)] = (char)random_next(&seed);
		struct model *model = model_create(&asset, NULL);
		assert_true(round >= size || !model);
		for (size_t i = 0; model && i < model->part_count; i++, accepted++) {
			assert_range_is_inside(&model->parts[i].surface, model->indices,
					       model->index_count, model->vertex_count);
			struct edge_range edges = model->parts[i].edges;
			assert_true((uint64_t)edges.first + edges.count <= model->edges.count);
			assert_true(model->parts[i].material < model->material_count);
		}
		model_destroy(model);
	}
	assert_true(accepted > 0);
	model_destroy(good);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_units_and_origin_bake_alike),
		cmocka_unit_test(bad_triangles_are_dropped_and_do_not_widen_the_box),
		cmocka_unit_test(meshes_merge_by_material_and_layout),
		cmocka_unit_test(a_split_keeps_every_triangle_and_its_edges_joined),
		cmocka_unit_test(the_profile_follows_edges_between_vertices),
		cmocka_unit_test(sag_ignores_only_the_worst_hundredth),
		cmocka_unit_test(a_damaged_asset_is_refused_or_safe_to_draw),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
