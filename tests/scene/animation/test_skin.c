#include <math.h>

#include "scene/animation/skin.h"
#include "tests/support/unit.h"

#define JOINTS 8
/* Not a multiple of four. */
#define COUNT 1003

static struct skin_matrix joints[JOINTS];
static struct skin_vertex vertices[COUNT];
static struct skin_offset offsets[COUNT];
static struct posed_vertex scalar[COUNT + 1], fast[COUNT + 1];

static void make_vertex(uint64_t *seed, struct skin_vertex *vertex, struct skin_offset *offset)
{
	int left = SKIN_WEIGHT_ONE;
	size_t influences = 1 + random_below(seed, 4);
	for (size_t i = 0; i < 4; i++) {
		vertex->joints[i] = (uint16_t)random_below(seed, JOINTS);
		vertex->weights[i] = (int16_t)(i + 1 < influences ? left * 2 / 3 : left);
		left -= vertex->weights[i];
	}
	for (size_t i = 0; i < 3; i++) {
		vertex->position[i] = (int16_t)random_between(seed, -32767, 32767);
		vertex->normal[i] = (int16_t)random_between(seed, -32767, 32767);
		offset->position[i] = random_between(seed, -999, 999);
		offset->normal[i] = random_between(seed, -999, 999);
	}
	vertex->normal[3] = random_below(seed, 2) ? MODEL_UNIT : 20000;
}

static void make_job(uint64_t seed, float scale)
{
	for (size_t joint = 0; joint < JOINTS; joint++)
		for (size_t row = 0; row < 3; row++) {
			float *out = joints[joint].rows[row];
			for (size_t i = 0; i < 3; i++)
				out[i] = scale *
					 ((float)(i == row) + random_between(&seed, -.3f, .3f));
			out[3] = random_between(&seed, -9000, 9000);
		}
	for (size_t i = 0; i < COUNT; i++)
		make_vertex(&seed, &vertices[i], &offsets[i]);
}

static void check_vertex(size_t i)
{
	double squared = 0;
	for (size_t axis = 0; axis < 3; axis++) {
		assert_true(fabs((double)fast[i].position[axis] - scalar[i].position[axis]) <= 1);
		assert_true(fabs((double)fast[i].normal[axis] - scalar[i].normal[axis]) <= 1);
		squared += pow(fast[i].normal[axis], 2);
	}
	assert_true(fabs(sqrt(squared) - vertices[i].normal[3]) < 2);
}

static void run_both(const struct skin_offset *morphs)
{
	memset(fast, 0x55, sizeof fast);
	skin_scalar(&(struct skin_job){ joints, vertices, morphs, scalar }, 1, COUNT);
	skin_choose_kernel()(&(struct skin_job){ joints, vertices, morphs, fast }, 1, COUNT);
	for (size_t i = 1; i < COUNT; i++)
		check_vertex(i);
	assert_int_equal(fast[0].normal[3], 0x5555);
	assert_int_equal(fast[COUNT].position[0], 0x5555);
}

static void kernels_agree(UNUSED void **state)
{
#if defined(__x86_64__) || defined(__aarch64__)
	assert_true(skin_choose_kernel() != skin_scalar);
#endif
	if (skin_choose_kernel() == skin_scalar)
		skip();
	for (uint64_t seed = 0; seed < 10; seed++) {
		make_job(seed, 0.8f);
		run_both(seed % 2 ? offsets : NULL);
	}
}

static void positions_saturate(UNUSED void **state)
{
	make_job(1, 1);
	for (size_t joint = 0; joint < JOINTS; joint++) {
		joints[joint].rows[0][3] = 1e12f;
		joints[joint].rows[1][3] = -1e12f;
	}
	run_both(NULL);
	for (size_t i = 1; i < COUNT; i++)
		assert_true(fast[i].position[0] == MODEL_UNIT &&
			    fast[i].position[1] == -MODEL_UNIT);
}

static void a_joint_scaled_to_nothing_keeps_its_normals(UNUSED void **state)
{
	make_job(2, 0);
	run_both(NULL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(kernels_agree),
		cmocka_unit_test(positions_saturate),
		cmocka_unit_test(a_joint_scaled_to_nothing_keeps_its_normals),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
