#include <emmintrin.h>

#include "scene/lines/facing.h"

/* Saturation keeps each sum's sign. */
static __m128i sums_of_eight(const int16_t values[4][EDGE_CLUSTER_SIZE], size_t first, __m128i xy,
			     __m128i zw)
{
	__m128i rows[4];
#pragma GCC unroll 4
	for (size_t axis = 0; axis < 4; axis++)
		rows[axis] = _mm_loadu_si128((const void *)&values[axis][first]);
	__m128i low = _mm_add_epi32(_mm_madd_epi16(_mm_unpacklo_epi16(rows[0], rows[1]), xy),
				    _mm_madd_epi16(_mm_unpacklo_epi16(rows[2], rows[3]), zw));
	__m128i high = _mm_add_epi32(_mm_madd_epi16(_mm_unpackhi_epi16(rows[0], rows[1]), xy),
				     _mm_madd_epi16(_mm_unpackhi_epi16(rows[2], rows[3]), zw));
	return _mm_packs_epi32(low, high);
}

uint32_t facing_sse2(const struct edge_planes *planes, const int16_t eye[4])
{
	__m128i away = _mm_sub_epi16(_mm_setzero_si128(), _mm_loadl_epi64((const void *)eye));
	__m128i xy = _mm_shuffle_epi32(away, 0x00), zw = _mm_shuffle_epi32(away, 0x55);
	uint32_t toward = 0;
#pragma GCC unroll 2
	for (size_t face = 0; face < 2; face++) {
		__m128i sums = _mm_packs_epi16(sums_of_eight(planes->values[face], 0, xy, zw),
					       sums_of_eight(planes->values[face], 8, xy, zw));
		toward |= (uint32_t)_mm_movemask_epi8(sums) << face * EDGE_CLUSTER_SIZE;
	}
	return toward;
}
