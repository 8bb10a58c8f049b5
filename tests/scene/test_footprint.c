#include <math.h>

#include "scene/shadow/footprint.h"
#include "tests/support/unit.h"

static struct footprint footprint;

/* Of one triangle, whose corners are where MODEL_UNIT is 1. */
static void cast(const float corners[3][3])
{
	static const uint16_t indices[] = { 0, 1, 2 };
	static const struct model_part part = { .surface = { 0, 3, 0, 3 } };
	static const struct model_info info = { .half_size = { MODEL_UNIT, MODEL_UNIT, MODEL_UNIT },
						.radius = 2 * MODEL_UNIT };
	struct vertex vertices[3] = { 0 };
	for (int i = 0; i < 3; i++)
		for (int axis = 0; axis < 3; axis++)
			vertices[i].position[axis] = (int16_t)(corners[i][axis] * MODEL_UNIT);
	footprint_init(&footprint, &(struct model){ .info = &info,
						    .parts = &part,
						    .part_count = 1,
						    .vertices = vertices,
						    .indices = indices });
}

static int darkness(float x, float z)
{
	float half = FOOTPRINT_SIDE / 2.0f;
	return footprint.texels[(int)(half - half * z / footprint.reach)]
			       [(int)(half + half * x / footprint.reach)];
}

static void it_is_under_the_triangle_whichever_way_that_faces(void **state UNUSED)
{
	static const float triangles[2][3][3] = {
		{ { -1, 1, 1 }, { 1, -0.5f, 1 }, { 1, 0, -0.2f } },
		{ { -1, 1, 1 }, { 1, 0, -0.2f }, { 1, -0.5f, 1 } },
	};
	for (size_t i = 0; i < LENGTH(triangles); i++) {
		cast(triangles[i]);
		assert_int_equal(darkness(0.6f, 0.6f), 255);
		assert_int_equal(darkness(-0.6f, 0.3f), 0);
		assert_int_equal(darkness(0.6f, -0.6f), 0);
		assert_int_equal(darkness(-0.6f, -0.6f), 0);
		assert_int_equal(footprint.floor, -MODEL_UNIT / 2);
	}
}

/* Anything there would show as the straight edge of the quad. */
static void its_border_is_clear(void **state UNUSED)
{
	uint64_t seed = 1;
	for (int turn = 0; turn < 40; turn++) {
		float corners[3][3];
		for (int i = 0; i < 9; i++)
			corners[i / 3][i % 3] = fminf(fmaxf(random_between(&seed, -3, 3), -1), 1);
		cast((const float(*)[3])corners);
		for (int i = 0; i < FOOTPRINT_SIDE; i++)
			assert_int_equal(footprint.texels[0][i] | footprint.texels[i][0] |
						 footprint.texels[FOOTPRINT_SIDE - 1][i] |
						 footprint.texels[i][FOOTPRINT_SIDE - 1],
					 0);
	}
}

static void its_edge_is_soft_and_only_falls(void **state UNUSED)
{
	cast((const float[3][3]){ { -1, 0, 0 }, { 1, 0, 1 }, { 1, 0, -1 } });
	const uint8_t *row = footprint.texels[FOOTPRINT_SIDE / 2];
	int between = 0;
	for (int x = FOOTPRINT_SIDE / 2; x < FOOTPRINT_SIDE; x++) {
		assert_true(row[x] <= row[x - 1]);
		between += row[x] > 0 && row[x] < 255;
	}
	assert_in_range(between, 1, FOOTPRINT_SIDE / 8);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(it_is_under_the_triangle_whichever_way_that_faces),
		cmocka_unit_test(its_border_is_clear),
		cmocka_unit_test(its_edge_is_soft_and_only_falls),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
