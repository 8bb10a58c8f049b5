/* Only what ARMv7's NEON has, so that one file serves armhf and arm64. */
#include <arm_neon.h>

#include "scene/lines/facing.h"

uint32_t facing_neon(const struct edge_planes *planes, const int16_t eye[4])
{
	int16x4_t from = vld1_s16(eye);
	static const uint32_t lane_bits[] = { 1, 2, 4, 8 };
	uint32x4_t bits = vld1q_u32(lane_bits), toward = vdupq_n_u32(0);
#pragma GCC unroll 8
	for (size_t i = 0; i < LENGTH(planes->pairs[0]); i += 4) {
		int16x4x2_t xy = vld2_s16(planes->pairs[0][i]), zw = vld2_s16(planes->pairs[1][i]);
		int32x4_t sums = vmull_lane_s16(xy.val[0], from, 0);
		sums = vmlal_lane_s16(sums, xy.val[1], from, 1);
		sums = vmlal_lane_s16(sums, zw.val[0], from, 2);
		sums = vmlal_lane_s16(sums, zw.val[1], from, 3);
		toward = vorrq_u32(toward, vandq_u32(vcgtq_s32(sums, vdupq_n_s32(0)), bits));
		bits = vshlq_n_u32(bits, 4);
	}
	uint32x2_t halves = vorr_u32(vget_low_u32(toward), vget_high_u32(toward));
	return vget_lane_u32(halves, 0) | vget_lane_u32(halves, 1);
}
