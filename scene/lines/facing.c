#include "scene/lines/facing.h"

#include <string.h>
#include <sys/auxv.h>

#ifdef __ARM_FEATURE_SIMD32
#include <arm_acle.h>
#endif

static inline int32_t add_products(const int16_t a[2], const int16_t b[2], int32_t sum)
{
#ifdef __ARM_FEATURE_SIMD32
	int32_t words[2];
	memcpy(&words[0], __builtin_assume_aligned(a, 4), sizeof *words);
	memcpy(&words[1], b, sizeof *words);
	return __smlad(words[0], words[1], sum);
#else
	return sum + a[0] * b[0] + a[1] * b[1];
#endif
}

uint32_t facing_scalar(const struct edge_planes *planes, const int16_t eye[4])
{
	/* Negated, so that the sum's sign bit is the answer. */
	int16_t away[4] = { (int16_t)-eye[0], (int16_t)-eye[1], (int16_t)-eye[2],
			    (int16_t)-eye[3] };
	uint32_t toward = 0;
#pragma GCC unroll 32
	for (size_t i = 0; i < LENGTH(planes->pairs[0]); i++) {
		int32_t sum = add_products(planes->pairs[0][i], away,
					   add_products(planes->pairs[1][i], away + 2, 0));
		toward |= (uint32_t)sum >> 31 << i;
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
