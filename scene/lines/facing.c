#include "scene/lines/facing.h"

#include <sys/auxv.h>

uint32_t facing_scalar(const struct edge_planes *planes, const int16_t eye[4])
{
	/* Negated, so that the sum's sign bit is the answer. */
	int32_t x = -eye[0], y = -eye[1], z = -eye[2], w = -eye[3];
	uint32_t toward = 0;
	for (size_t face = 0; face < 2; face++) {
		const int16_t(*values)[EDGE_CLUSTER_SIZE] = planes->values[face];
#pragma GCC unroll 16
		for (size_t i = 0; i < EDGE_CLUSTER_SIZE; i++) {
			int32_t sum = values[0][i] * x + values[1][i] * y + values[2][i] * z +
				      values[3][i] * w;
			toward = toward >> 1 | ((uint32_t)sum & 1u << 31);
		}
	}
	return toward;
}

facing_kernel facing_choose_kernel(void)
{
#if defined(HAVE_FACING_SSE2)
	return facing_sse2;
#elif defined(HAVE_FACING_NEON) && defined(__aarch64__)
	return facing_neon;
#elif defined(HAVE_FACING_NEON)
	return getauxval(AT_HWCAP) & HWCAP_ARM_NEON ? facing_neon : facing_scalar;
#else
	return facing_scalar;
#endif
}
