/* Each GPU is known by the name that its driver gives. */
#include "tests/support/unit.h"

#include "scene/profile.h"

static void test_detection(UNUSED void **state)
{
	static const char *const cases[][2] = {
		{ "VC4 V3D 2.1", "vc4" },
		{ "V3D 4.2", "v3d" },
		{ "V3D 7.1.7.0", "v3d" },
		{ "Mali400", "lima" },
		{ "Mali450", "lima" },
		{ "Mali-450 MP", "lima" },
		{ "Mali-T720 (Panfrost)", "midgard" },
		{ "Mali-T860 (Panfrost)", "midgard" },
		{ "Mali-G31 (Panfrost)", "bifrost" },
		{ "Mali-G52 r1 (Panfrost)", "bifrost" },
		{ "llvmpipe (LLVM 15.0.6, 256 bits)", "software" },
		{ "softpipe", "software" },
		{ "Mesa Intel(R) UHD Graphics 620 (KBL GT2)", "generic" },
		{ "", "generic" },
	};
	static const struct settings automatic;
	for (size_t i = 0; i < LENGTH(cases); i++)
		assert_string_equal(profile_choose(profile_detect(cases[i][0]), &automatic).name,
				    cases[i][1]);
}

static void test_every_board_meets_the_limits_of_an_unknown_gpu(UNUSED void **state)
{
	static const struct settings automatic;
	struct profile unknown = profile_choose(GPU_AUTO, &automatic);
	for (enum gpu_family family = GPU_VC4; family <= GPU_SOFTWARE; family++) {
		struct profile profile = profile_choose(family, &automatic);
		assert_true(unknown.target_size <= profile.target_size);
		assert_true(unknown.texture_budget_mib <= profile.texture_budget_mib);
		assert_true(unknown.triangles <= profile.triangles);
		assert_true(unknown.pixels <= profile.pixels);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_detection),
		cmocka_unit_test(test_every_board_meets_the_limits_of_an_unknown_gpu),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
