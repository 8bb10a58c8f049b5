#include "scene/profile.h"

#include <string.h>

#define FULL_HD (1920 * 1200)
#define QUAD_HD (2560 * 1600)

/* clang-format off */
static const struct profile profiles[] = {
	/*                          target texture units  MiB  triangles pixels */
	[GPU_AUTO]     = { "unknown",   2048, 2048, 16,   96,    40000, FULL_HD, PRECISION_FP16,  .is_board = true },
	[GPU_VC4]      = { "vc4",       2048, 2048, 16,   96,    60000, FULL_HD, PRECISION_FP32,  .is_board = true },
	[GPU_V3D]      = { "v3d",       4096, 4096, 24,  384,   150000, FULL_HD, PRECISION_FP32,  .is_board = true,
			   .affords_shadow_map = true },
	[GPU_LIMA]     = { "lima",      4096, 4096, 16,  128,    40000, FULL_HD, PRECISION_FP16,  .is_board = true },
	[GPU_MIDGARD]  = { "midgard",   8192, 8192, 32,  384,   150000, QUAD_HD, PRECISION_MIXED, .is_board = true,
			   .resolves_in_tile = true, .uploads_are_jobs = true, .affords_shadow_map = true },
	[GPU_BIFROST]  = { "bifrost",   8192, 8192, 32,  384,   250000, QUAD_HD, PRECISION_MIXED, .is_board = true,
			   .resolves_in_tile = true, .uploads_are_jobs = true, .affords_shadow_map = true },
	[GPU_GENERIC]  = { "generic",   8192, 8192, 32, 1024,  4000000, UINT32_MAX, PRECISION_MIXED,
			   .affords_shadow_map = true },
	/* llvmpipe emulates fp16, which is slower than fp32. */
	[GPU_SOFTWARE] = { "software",  8192, 8192, 32, 1024,  4000000, UINT32_MAX, PRECISION_FP32,
			   .is_software = true },
};
/* clang-format on */

enum gpu_family profile_detect(const char *renderer)
{
	/* In this order, as vc4 calls itself "VC4 V3D 2.1". */
	static const struct {
		const char *mark;
		enum gpu_family family;
	} marks[] = {
		{ "VC4", GPU_VC4 },	      { "V3D", GPU_V3D },
		{ "Mali4", GPU_LIMA },	      { "Mali-4", GPU_LIMA },
		{ "Mali-T", GPU_MIDGARD },    { "Mali-G", GPU_BIFROST },
		{ "llvmpipe", GPU_SOFTWARE }, { "softpipe", GPU_SOFTWARE },
	};
	for (size_t i = 0; i < LENGTH(marks); i++)
		if (strstr(renderer, marks[i].mark))
			return marks[i].family;
	return GPU_GENERIC;
}

struct profile profile_choose(enum gpu_family detected, const struct settings *settings)
{
	struct profile profile =
		profiles[settings->gpu_profile ? settings->gpu_profile : (int)detected];
	if (settings->gpu_precision)
		profile.precision = (enum precision)settings->gpu_precision;
	if (settings->texture_size)
		profile.texture_size = settings->texture_size;
	if (settings->texture_budget)
		profile.texture_budget_mib = settings->texture_budget;
	if (settings->model_triangles)
		profile.triangles = (uint32_t)settings->model_triangles;
	return profile;
}
