#include <stdlib.h>

#include "scene/animation/poser.h"
#include "tests/scene/animation/sample.h"

#define AROUND 96
#define ACROSS 48
#define BUDGET 1000
#define TUBE 0.5

enum trait {
	FLAT = 1 << 0,
	/* Every square is a chart of its own, whose s is a whole number. */
	SEAMS = 1 << 1,
	STRIPES = 1 << 2,
	SKINNED = 1 << 3,
};

static struct raw_vertex torus_vertex(int around, int across)
{
	double u = 2 * M_PI * (around % AROUND) / AROUND, v = 2 * M_PI * (across % ACROSS) / ACROSS;
	struct vector normal = { cos(u) * cos(v), sin(u) * cos(v), sin(v) };
	struct raw_vertex vertex = { 0 };
	vector_store(normal, vertex.normal);
	vector_store(vector_add((struct vector){ cos(u), sin(u), 0 }, vector_scale(normal, TUBE)),
		     vertex.position);
	return vertex;
}

static void add_facet(struct raw_primitive *primitive, unsigned traits, int chart,
		      struct raw_vertex corners[3])
{
	struct vector at[] = { VECTOR(corners[0].position), VECTOR(corners[1].position),
			       VECTOR(corners[2].position) };
	for (size_t i = 0; i < 3; i++) {
		if (traits & FLAT)
			vector_store(triangle_normal(at), corners[i].normal);
		corners[i].uv[0] = traits & SEAMS ? (float)chart : 0;
		float share = corners[i].position[1] / 3 + 0.5f;
		struct raw_influence influence = { { 0, 1 }, { 1 - share, share } };
		buffer_append(&primitive->influences, &influence, sizeof influence);
	}
	add_triangle(primitive, corners);
}

static struct model *bake_torus(unsigned traits, uint32_t budget)
{
	struct raw_scene scene = { .states_sides = true };
	for (uint32_t i = 0; i < 2; i++) {
		add_material(&scene, (struct model_material){ .color = { (uint8_t)i } });
		show(&scene, add_node(&scene, RAW_NONE, 0, 0, 0), i)->mesh.has_uv = true;
		struct raw_joint joint = { i, { [0] = 1, [5] = 1, [10] = 1, [15] = 1 } };
		buffer_append(&scene.joints, &joint, sizeof joint);
		ITEM(&scene, instances, raw_instance, i)->joint_count = traits & SKINNED ? 2 : 0;
	}
	if (traits & SKINNED)
		add_slide(&scene, "shear", 1, 1, 0.1f);
	for (int u = 0; u < AROUND; u++)
		for (int v = 0; v < ACROSS; v++) {
			struct raw_primitive *primitive = ITEM(&scene, primitives, raw_primitive,
							       traits & STRIPES ? u / 12 % 2 : 0);
			struct raw_vertex a = torus_vertex(u, v), c = torus_vertex(u + 1, v + 1);
			add_facet(primitive, traits, u * ACROSS + v,
				  (struct raw_vertex[]){ a, torus_vertex(u + 1, v), c });
			add_facet(primitive, traits, u * ACROSS + v,
				  (struct raw_vertex[]){ a, c, torus_vertex(u, v + 1) });
		}
	return bake(&scene, (struct model_options){ .max_triangles = budget });
}

struct tally {
	/* Of a closed surface, the faces' areas and directions add up to nothing. */
	struct vector flux;
	double volume;
	/* The faces' areas, as seen along their first corners' normals. */
	double outward, inward;
};

static void tally_part(const struct model *model, const struct model_part *part,
		       const struct posed_vertex *pose, struct tally *tally)
{
	const struct vertex *vertices = model->vertices + part->surface.first_vertex;
	const uint16_t *indices = model->indices + part->surface.first_index;
	for (const uint16_t *at = indices; at < indices + part->surface.index_count; at += 3) {
		struct vector corners[3];
		for (size_t i = 0; i < 3; i++) {
			corners[i] = VECTOR(pose ? pose[part->first_posed + at[i]].position
						 : vertices[at[i]].position);
			assert_int_equal(vertices[at[i]].uv[0], vertices[at[0]].uv[0]);
		}
		struct vector normal = triangle_normal(corners);
		double outward = vector_dot(normal, VECTOR(vertices[at[0]].normal));
		*(outward > 0 ? &tally->outward : &tally->inward) += fabs(outward);
		tally->flux = vector_add(tally->flux, normal);
		tally->volume += vector_dot(normal, corners[0]) / 6;
	}
}

static void check_torus(unsigned traits)
{
	struct model *model = bake_torus(traits, BUDGET);
	assert_in_range(model->index_count / 3, BUDGET * 9 / 10, BUDGET);
	assert_int_equal(model->info->source_triangles, 2 * AROUND * ACROSS);
	assert_int_equal(model->part_count, traits & STRIPES ? 2 : 1);
	assert_contains(model->warnings, "simplified from 9216 to ");
	assert_contains(model->warnings, "model.triangles");
	struct poser *poser = traits & SKINNED ? poser_create(model, NULL) : NULL;
	const struct posed_vertex *pose =
		poser ? poser_pose(poser, &(struct clip_mix){ 1, { { 0, 1, 900000 } } }) : NULL;
	struct tally tally = { 0 };
	for (size_t i = 0; i < model->part_count; i++)
		tally_part(model, &model->parts[i], pose, &tally);
	assert_true(vector_length(tally.flux) == 0);
	/* Along a seam, meshoptimizer 0.22 may fold a face under its neighbours. */
	assert_true(tally.inward < tally.outward / BUDGET);
	double volume = 2 * M_PI * M_PI * TUBE * TUBE * pow(MODEL_UNIT / (1 + TUBE), 3);
	assert_near(tally.volume / volume, poser ? 0.9 : 0.97, 0.04);
	poser_destroy(poser);
	model_destroy(model);
}

static void every_kind_of_surface_reaches_the_budget_whole(UNUSED void **state)
{
	for (unsigned traits = 0; traits < 2 * SKINNED; traits++)
		check_torus(traits);
}

static void a_model_at_the_budget_is_left_alone(UNUSED void **state)
{
	struct model *model = bake_torus(0, 2 * AROUND * ACROSS);
	assert_int_equal(model->index_count, 6 * AROUND * ACROSS);
	assert_string_equal(model->warnings, "");
	model_destroy(model);
}

static void many_pieces_reach_the_budget(UNUSED void **state)
{
	for (int closed = 0; closed < 2; closed++) {
		struct raw_scene scene = { 0 };
		uint64_t seed = 1;
		for (size_t i = 0; i < 2000; i++) {
			float x = random_between(&seed, -20, 20),
			      y = random_between(&seed, -20, 20);
			uint32_t node =
				add_node(&scene, RAW_NONE, x, y, random_between(&seed, -9, 9));
			add_cube(show(&scene, node, 0), closed);
		}
		struct model *model =
			bake(&scene, (struct model_options){ .max_triangles = BUDGET });
		assert_in_range(model->index_count / 3, BUDGET * 9 / 10, BUDGET);
		/* Those that are left are whole. */
		assert_int_equal(model->index_count / 3 % (closed ? 12 : 10), 0);
		assert_true(model->info->half_size[2] > MODEL_UNIT / 3);
		model_destroy(model);
	}
}

/* No two triangles touch, as in a careless export. To drop some would leave a sieve. */
static void a_surface_of_loose_triangles_stays_covered(UNUSED void **state)
{
	struct raw_scene scene = { 0 };
	struct raw_primitive *primitive = show(&scene, add_node(&scene, RAW_NONE, 0, 0, 0), 0);
	for (int row = 0; row < 64; row++)
		for (int i = 0; i < 128; i++) {
			float side = i % 2 ? -0.99f : 0.99f;
			float x = (float)((i + 1) >> 1), y = (float)(row + i % 2);
			add_triangle(primitive,
				     (struct raw_vertex[]){ { .position = { x, y } },
							    { .position = { x + side, y } },
							    { .position = { x, y + side } } });
		}
	struct model *model = bake(&scene, (struct model_options){ .max_triangles = BUDGET });
	struct tally tally = { 0 };
	tally_part(model, model->parts, NULL, &tally);
	assert_true(model->index_count / 3 <= BUDGET);
	assert_near(tally.flux.z / 8 / model->info->half_size[0] / model->info->half_size[1], 1,
		    0.1);
	model_destroy(model);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_kind_of_surface_reaches_the_budget_whole),
		cmocka_unit_test(a_model_at_the_budget_is_left_alone),
		cmocka_unit_test(many_pieces_reach_the_budget),
		cmocka_unit_test(a_surface_of_loose_triangles_stays_covered),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
