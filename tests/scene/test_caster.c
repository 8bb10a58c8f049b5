/* The caster as it is baked and checked, and the triangles that a frame makes of it. */
#include <stdlib.h>

#include "import/bake/raw_model.h"
#include "scene/asset/asset.h"
#include "scene/shadow/shadow_mesh.h"
#include "tests/support/unit.h"

static struct raw_model raw;
static struct raw_mesh *mesh;
static struct model *model;
static struct caster caster;
static struct shadow_mesh shadow;

static int set_up(UNUSED void **state)
{
	raw = (struct raw_model){ 0 };
	buffer_extend(&raw.materials, sizeof(struct model_material));
	mesh = buffer_extend(&raw.meshes, sizeof *mesh);
	return 0;
}

static int tear_down(UNUSED void **state)
{
	shadow_mesh_finish(&shadow);
	model_destroy(model);
	model = NULL;
	raw_model_finish(&raw);
	return 0;
}

/* No two triangles share a vertex, so the bake has to weld them. */
static void add_triangle(vec3 corners[3])
{
	for (size_t i = 0; i < 3; i++) {
		uint32_t index = (uint32_t)BUFFER_COUNT(&mesh->vertices, struct raw_vertex);
		struct raw_vertex vertex = {
			.position = { corners[i][0], corners[i][1], corners[i][2] },
			.normal = { 0, 1, 0 },
		};
		buffer_append(&mesh->vertices, &vertex, sizeof vertex);
		buffer_append(&mesh->indices, &index, sizeof index);
	}
}

/* The first `faces` of an octahedron's eight. */
static void add_octahedron(float centre_x, float radius, int faces)
{
	for (int face = 0; face < faces; face++) {
		vec3 corners[3] = { { centre_x }, { centre_x }, { centre_x } };
		bool is_mirrored = __builtin_parity((unsigned)face);
		for (int axis = 0; axis < 3; axis++)
			corners[is_mirrored ? 2 - axis : axis][axis] +=
				face >> axis & 1 ? -radius : radius;
		add_triangle(corners);
	}
}

static void bake(void)
{
	struct buffer asset = { 0 };
	assert_true(raw_model_bake(&raw, &asset, NULL));
	model = model_create(&asset, NULL);
	assert_non_null(model);
	assert_true(caster_find(model, &caster));
}

/* Lit and seen from straight above, with MODEL_UNIT as 100 pixels. */
static void cast(void)
{
	const float scale = 100.0f / MODEL_UNIT;
	const struct floor_projection above = {
		.floor = caster.header.floor,
		.rows = { { scale, 0, 0, 0 }, { 0, 0, -scale, 0 }, { 0, 0, 0, 1 } },
	};
	shadow_mesh_finish(&shadow);
	assert_true(shadow_mesh_init(&shadow, &caster, NULL));
	shadow_mesh_update(&shadow, &caster, NULL, &above);
	assert_in_range(shadow.index_count, 0, shadow.index_capacity);
	assert_in_range(shadow.vertex_count, 0, shadow.vertex_capacity);
	for (size_t i = 0; i < shadow.index_count; i++)
		assert_in_range(shadow.indices[i], 0, shadow.vertex_count - 1);
}

/* In pixels, of all the triangles, which is how many fragments they make. */
static float area(void)
{
	float sum = 0;
	for (const uint16_t *at = shadow.indices; at < shadow.indices + shadow.index_count;
	     at += 3) {
		struct shadow_vertex a = shadow.vertices[at[0]], b = shadow.vertices[at[1]],
				     c = shadow.vertices[at[2]];
		sum += fabsf((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)) / 2;
	}
	return sum;
}

static void a_closed_surface_covers_its_shadow_once(UNUSED void **state)
{
	add_octahedron(0, 1, 8);
	bake();
	assert_int_equal(caster.header.floor, -MODEL_UNIT);
	assert_int_equal(caster.header.point_count, 6);
	assert_int_equal(caster.header.closed_count, 8);
	assert_int_equal(caster.edge_count, 12);
	cast();
	assert_float_equal(area(), 2 * 100 * 100 + 4 * 100 * SHADOW_FRINGE_WIDTH, 1);
}

static void doubled_faces_count_once(UNUSED void **state)
{
	add_octahedron(0, 1, 8);
	add_octahedron(0, -1, 8);
	bake();
	assert_int_equal(caster.header.triangle_count, 8);
	assert_int_equal(caster.header.closed_count, 8);
}

static void an_open_surface_follows_the_closed_ones(UNUSED void **state)
{
	add_octahedron(-3, 2, 7);
	add_octahedron(3, 1, 8);
	bake();
	assert_int_equal(caster.header.triangle_count, 15);
	assert_int_equal(caster.header.closed_count, 8);
	for (size_t i = 0; i < 15; i++)
		assert_int_equal(caster.points[caster.triangles[i].points[0]].position[0] > 0,
				 i < 8);
}

static void a_hidden_piece_is_dropped_and_a_small_one_apart_is_kept(UNUSED void **state)
{
	add_octahedron(0.1f, 0.5f, 8);
	add_octahedron(0, 1, 8);
	add_octahedron(3, 0.01f, 8);
	bake();
	assert_int_equal(caster.header.triangle_count, 16);
}

static void a_heap_of_loose_triangles_keeps_to_the_budget(UNUSED void **state)
{
	uint64_t seed = 1;
	for (int i = 0; i < 6000; i++) {
		vec3 corners[3];
		for (int axis = 0; axis < 3; axis++) {
			float centre = random_between(&seed, -1, 1);
			for (int corner = 0; corner < 3; corner++)
				corners[corner][axis] = centre + random_between(&seed, 0, 0.1f);
		}
		add_triangle(corners);
	}
	bake();
	cast();
	assert_in_range(caster.header.triangle_count, 1000, CASTER_MAX_TRIANGLES);
	assert_in_range(shadow.index_count / 3, 3990, 4000);
}

static void a_model_without_one_is_refused(UNUSED void **state)
{
	struct model bare = { 0 };
	asset_begin(&bare.asset, ASSET_MODEL);
	assert_false(caster_find(&bare, &caster));
	buffer_finish(&bare.asset);
}

static void damage_is_refused_or_harmless(UNUSED void **state)
{
	add_octahedron(-3, 2, 7);
	add_octahedron(3, 1, 8);
	bake();
	const enum section_tag tags[] = { SECTION_CASTER, SECTION_CASTER_EDGES };
	size_t refused = 0, passed = 0;
	for (size_t i = 0; i < LENGTH(tags); i++) {
		struct asset_section section;
		assert_true(asset_find(&model->asset, tags[i], 1, &section));
		uint8_t *bytes = (uint8_t *)section.items;
		for (size_t bit = 0; bit < 8 * section.count; bit++) {
			bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
			if (caster_find(model, &caster)) {
				cast();
				passed++;
			} else {
				assert_int_equal(caster.header.triangle_count, 0);
				refused++;
			}
			bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
		}
	}
	assert_true(refused > passed && passed > 0);
}

int main(void)
{
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
	const struct CMUnitTest tests[] = {
		TEST(a_closed_surface_covers_its_shadow_once),
		TEST(doubled_faces_count_once),
		TEST(an_open_surface_follows_the_closed_ones),
		TEST(a_hidden_piece_is_dropped_and_a_small_one_apart_is_kept),
		TEST(a_heap_of_loose_triangles_keeps_to_the_budget),
		TEST(a_model_without_one_is_refused),
		TEST(damage_is_refused_or_harmless),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
