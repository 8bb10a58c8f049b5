#include <emmintrin.h>

#include "scene/lines/facing.h"

static inline __m128i sums_of_four(const struct edge_planes *planes, size_t first, __m128i xy,
				   __m128i zw)
{
	return _mm_add_epi32(
		_mm_madd_epi16(_mm_loadu_si128((const void *)planes->pairs[0][first]), xy),
		_mm_madd_epi16(_mm_loadu_si128((const void *)planes->pairs[1][first]), zw));
}

/* Saturation keeps each sum's sign. */
static inline __m128i sums_of_eight(const struct edge_planes *planes, size_t first, __m128i xy,
				    __m128i zw)
{
	return _mm_packs_epi32(sums_of_four(planes, first, xy, zw),
			       sums_of_four(planes, first + 4, xy, zw));
}

uint32_t facing_sse2(const struct edge_planes *planes, const int16_t eye[4])
{
	__m128i away = _mm_sub_epi16(_mm_setzero_si128(), _mm_loadl_epi64((const void *)eye));
	__m128i xy = _mm_shuffle_epi32(away, 0x00), zw = _mm_shuffle_epi32(away, 0x55);
	uint32_t toward = 0;
#pragma GCC unroll 2
	for (size_t i = 0; i < LENGTH(planes->pairs[0]); i += 16) {
		__m128i sums = _mm_packs_epi16(sums_of_eight(planes, i, xy, zw),
					       sums_of_eight(planes, i + 8, xy, zw));
		toward |= (uint32_t)_mm_movemask_epi8(sums) << i;
	}
	return toward;
}
