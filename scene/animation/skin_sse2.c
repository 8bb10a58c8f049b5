#include <emmintrin.h>

#include "scene/animation/skin.h"

typedef __m128 lanes;

#define load _mm_loadu_ps
#define splat _mm_set1_ps
#define add _mm_add_ps
#define subtract _mm_sub_ps
#define multiply _mm_mul_ps
#define SCALE_BY_LANE(value, by, lane) multiply(value, _mm_shuffle_ps(by, by, (lane)*0x55))

static inline lanes inverse_root(lanes value)
{
	return _mm_div_ps(splat(1), _mm_sqrt_ps(value));
}

static inline lanes load_shorts(const int16_t from[4])
{
	__m128i shorts = _mm_loadl_epi64((const __m128i_u *)from);
	return _mm_cvtepi32_ps(_mm_srai_epi32(_mm_unpacklo_epi16(shorts, shorts), 16));
}

static inline void transpose(lanes rows[4])
{
	_MM_TRANSPOSE4_PS(rows[0], rows[1], rows[2], rows[3]);
}

/* Four positions and then four normals. Too large a float would convert to the lowest integer. */
static inline __m128i narrow(lanes position, lanes normal)
{
	__m128i shorts = _mm_packs_epi32(_mm_cvtps_epi32(_mm_min_ps(position, splat(MODEL_UNIT))),
					 _mm_cvtps_epi32(normal));
	return _mm_max_epi16(shorts, _mm_set1_epi16(-MODEL_UNIT));
}

static inline void store_vertices(struct posed_vertex out[4], const lanes p[3], const lanes n[3])
{
	__m128i x = narrow(p[0], n[0]), y = narrow(p[1], n[1]), z = narrow(p[2], n[2]);
	__m128i w = _mm_setzero_si128();
	__m128i p_xy = _mm_unpacklo_epi16(x, y), p_zw = _mm_unpacklo_epi16(z, w);
	__m128i n_xy = _mm_unpackhi_epi16(x, y), n_zw = _mm_unpackhi_epi16(z, w);
	__m128i p01 = _mm_unpacklo_epi32(p_xy, p_zw), p23 = _mm_unpackhi_epi32(p_xy, p_zw);
	__m128i n01 = _mm_unpacklo_epi32(n_xy, n_zw), n23 = _mm_unpackhi_epi32(n_xy, n_zw);
	_mm_storeu_si128((__m128i_u *)&out[0], _mm_unpacklo_epi64(p01, n01));
	_mm_storeu_si128((__m128i_u *)&out[1], _mm_unpackhi_epi64(p01, n01));
	_mm_storeu_si128((__m128i_u *)&out[2], _mm_unpacklo_epi64(p23, n23));
	_mm_storeu_si128((__m128i_u *)&out[3], _mm_unpackhi_epi64(p23, n23));
}

#include "scene/animation/skin_lanes.h"

void skin_sse2(const struct skin_job *job, size_t first, size_t end)
{
	skin_in_lanes(job, first, end);
}
