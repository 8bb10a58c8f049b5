#include <stdlib.h>

#include "import/bake/raw_model.h"
#include "scene/asset/asset.h"
#include "scene/lines/strip.h"
#include "tests/support/unit.h"

#define AROUND 48
#define ACROSS 24

static const struct pen pen = { .draws_contours = true, .draws_creases = true, .pixels = 3 };

/* A ring, which has saddles, or a ball if it has no `hole`. */
static struct model *bake_torus(float hole)
{
	struct raw_model raw = { 0 };
	buffer_extend(&raw.materials, sizeof(struct model_material));
	struct raw_mesh *mesh = buffer_extend(&raw.meshes, sizeof *mesh);
	for (uint32_t row = 0; row <= ACROSS; row++)
		for (uint32_t column = 0; column <= AROUND; column++) {
			float u = 2 * GLM_PIf * (float)(column % AROUND) / AROUND;
			float v = (hole > 0 ? 2 : 1) * GLM_PIf * (float)row / ACROSS - GLM_PI_2f;
			vec3 n = { cosf(v) * sinf(u), sinf(v), cosf(v) * cosf(u) };
			struct raw_vertex vertex = {
				.position = { n[0] + hole * sinf(u), n[1], n[2] + hole * cosf(u) },
				.normal = { n[0], n[1], n[2] },
			};
			buffer_append(&mesh->vertices, &vertex, sizeof vertex);
			uint32_t a = row * (AROUND + 1) + column, b = a + AROUND + 1;
			uint32_t quad[] = { a, a + 1, b + 1, a, b + 1, b };
			if (row < ACROSS && column < AROUND)
				buffer_append(&mesh->indices, quad, sizeof quad);
		}
	struct buffer asset = { 0 };
	assert_true(raw_model_bake(&raw, &asset, NULL));
	raw_model_finish(&raw);
	struct model *model = model_create(&asset, NULL);
	assert_non_null(model);
	return model;
}

static void random_eye(uint64_t *seed, vec4 eye)
{
	for (size_t i = 0; i < 3; i++)
		eye[i] = random_between(seed, -1, 1);
	glm_vec3_scale_as(eye, 5, eye);
	eye[3] = (float)random_below(seed, 2);
}

static void every_kernel_follows_the_formula(UNUSED void **state)
{
	uint64_t seed = 1;
	for (int round = 0; round < 2000; round++) {
		/* Small numbers make sums of exactly zero, and large ones try the limits. */
		uint32_t span = round % 2 ? 3 : 65536,
			 eye_span = MIN(span, 2 * FACING_EYE_UNIT + 1);
		struct edge_planes planes;
		int16_t eye[4];
		int64_t sums[2 * EDGE_CLUSTER_SIZE] = { 0 };
		for (size_t axis = 0; axis < 4; axis++) {
			eye[axis] = (int16_t)(random_below(&seed, eye_span) - eye_span / 2);
			for (size_t i = 0; i < LENGTH(sums); i++) {
				int16_t value = (int16_t)(random_below(&seed, span) - span / 2);
				planes.pairs[axis / 2][i][axis % 2] = value;
				sums[i] += (int64_t)value * eye[axis];
			}
		}
		uint32_t wanted = 0;
		for (size_t i = 0; i < LENGTH(sums); i++)
			wanted |= (uint32_t)(sums[i] > 0) << i;
		assert_int_equal(facing_scalar(&planes, eye), wanted);
		assert_int_equal(facing_choose_kernel()(&planes, eye), wanted);
	}
}

static unsigned clusters_tested;

static uint32_t counting_kernel(const struct edge_planes *planes, const int16_t eye[4])
{
	clusters_tested++;
	return facing_scalar(planes, eye);
}

static void skipping_clusters_loses_no_edge(UNUSED void **state)
{
	struct model *model = bake_torus(2), unbounded = *model;
	size_t count = model->edges.cluster_count;
	struct edge_cluster *clusters = calloc(count, sizeof *clusters);
	unbounded.edges.clusters = clusters;
	struct strokes some, all;
	assert_true(strokes_init(&some, model));
	assert_true(strokes_init(&all, &unbounded));
	some.kernel = counting_kernel;
	uint64_t seed = 2;
	for (int round = 0; round < 200; round++) {
		vec4 eye;
		random_eye(&seed, eye);
		strokes_choose(&some, &pen, eye, NULL);
		strokes_choose(&all, &pen, eye, NULL);
		assert_in_range(some.count, AROUND / 2, some.capacity - 1);
		assert_int_equal(some.count, all.count);
		for (size_t i = 0; i < some.count; i++)
			assert_ptr_equal(some.items[i].edge, all.items[i].edge);
	}
	assert_in_range(clusters_tested, 1, 200 * count * 3 / 4);
	strokes_finish(&some);
	strokes_finish(&all);
	free(clusters);
	model_destroy(model);
}

static void a_ball_has_one_closed_contour_from_anywhere(UNUSED void **state)
{
	struct model *model = bake_torus(0);
	struct strokes strokes;
	struct chains chains;
	assert_true(strokes_init(&strokes, model));
	assert_true(chains_init(&chains, &strokes));
	uint64_t seed = 3;
	for (int round = 0; round < 2000; round++) {
		vec4 eye;
		random_eye(&seed, eye);
		strokes_choose(&strokes, &pen, eye, NULL);
		chains_link(&chains, &strokes, STROKE_CONTOUR);
		uint32_t end = 0, length = 0;
		do {
			end = chains.mates[end ^ 1];
			assert_true(end != NO_END && ++length <= strokes.count);
		} while (end != 0);
		assert_int_equal(length, strokes.count);
	}
	chains_finish(&chains);
	strokes_finish(&strokes);
	model_destroy(model);
}

static void a_full_strip_is_cut_short(UNUSED void **state)
{
	struct model *model = bake_torus(2);
	struct strip_view view = { GLM_MAT4_IDENTITY_INIT, 1000, 1000, 131, 1, 1000, 0 };
	glm_scale_uni(view.clip_from_vertex, 0.5f / MODEL_UNIT);
	struct strokes strokes;
	struct strip strip;
	assert_true(strokes_init(&strokes, model));
	assert_true(strip_init(&strip, &strokes));
	strokes_choose(&strokes, &pen, (vec4){ 0, 0, 1, 0 }, NULL);
	strip_build(&strip, &strokes, (struct strip_ink){ &pen, NULL }, &view);
	size_t needed = strip.count;
	assert_in_range(needed, 100, strip.capacity / 2);
	for (strip.capacity = 0; strip.capacity < needed; strip.capacity++) {
		strip_build(&strip, &strokes, (struct strip_ink){ &pen, NULL }, &view);
		assert_true(strip.count <= strip.capacity);
	}
	assert_true(strip.count > needed / 2);
	strip_finish(&strip);
	strokes_finish(&strokes);
	model_destroy(model);
}

static void damaged_edges_are_refused(UNUSED void **state)
{
	struct model *model = bake_torus(2);
	const struct edge *edge = &model->edges.edges[model->edges.count - 1];
	const struct {
		const void *at;
		uint32_t value;
	} damages[] = {
		{ &edge->points[1], (uint32_t)model->vertex_count },
		{ &edge->vertices[1], model->parts->surface.vertex_count },
		{ &model->parts->edges.first, 1 },
		{ &model->parts->edges.count, UINT32_MAX },
		{ &model->parts->edges.first_test, 1 },
		{ (const struct section_header *)(const void *)model->edges.planes - 1, 0 },
	};
	for (size_t i = 0; i < LENGTH(damages); i++) {
		struct buffer asset = { 0 };
		buffer_append(&asset, model->asset.data, model->asset.size);
		memcpy(asset.data + ((const char *)damages[i].at - model->asset.data),
		       &damages[i].value, sizeof damages[i].value);
		struct error error = { 0 };
		assert_null(model_create(&asset, &error));
		assert_contains(error.message, "damaged edges");
	}
	model_destroy(model);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_kernel_follows_the_formula),
		cmocka_unit_test(skipping_clusters_loses_no_edge),
		cmocka_unit_test(a_ball_has_one_closed_contour_from_anywhere),
		cmocka_unit_test(a_full_strip_is_cut_short),
		cmocka_unit_test(damaged_edges_are_refused),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
