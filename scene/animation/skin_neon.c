/* Only what ARMv7's NEON has, so that one file serves armhf and arm64. */
#include <arm_neon.h>

#include "scene/animation/skin.h"

typedef float32x4_t lanes;

#define load vld1q_f32
#define splat vdupq_n_f32
#define add vaddq_f32
#define subtract vsubq_f32
#define multiply vmulq_f32
#define SCALE_BY_LANE(value, by, lane)                                                             \
	vmulq_lane_f32(value, (lane) < 2 ? vget_low_f32(by) : vget_high_f32(by), (lane) % 2)

/* The estimate has 8 bits, and each of Newton's steps doubles them. */
static inline lanes inverse_root(lanes value)
{
	lanes root = vrsqrteq_f32(value);
	root = multiply(root, vrsqrtsq_f32(multiply(value, root), root));
	return multiply(root, vrsqrtsq_f32(multiply(value, root), root));
}

static inline lanes load_shorts(const int16_t from[4])
{
	return vcvtq_f32_s32(vmovl_s16(vld1_s16(from)));
}

static inline void transpose(lanes rows[4])
{
	float32x4x2_t top = vtrnq_f32(rows[0], rows[1]), bottom = vtrnq_f32(rows[2], rows[3]);
	rows[0] = vcombine_f32(vget_low_f32(top.val[0]), vget_low_f32(bottom.val[0]));
	rows[1] = vcombine_f32(vget_low_f32(top.val[1]), vget_low_f32(bottom.val[1]));
	rows[2] = vcombine_f32(vget_high_f32(top.val[0]), vget_high_f32(bottom.val[0]));
	rows[3] = vcombine_f32(vget_high_f32(top.val[1]), vget_high_f32(bottom.val[1]));
}

/* Each position beside its normal. Conversion truncates, so it keeps a fraction to round away. */
static inline int16x8_t narrow(lanes position, lanes normal)
{
	int16x4x2_t pairs = vzip_s16(vqrshrn_n_s32(vcvtq_n_s32_f32(position, 8), 8),
				     vqrshrn_n_s32(vcvtq_n_s32_f32(normal, 8), 8));
	return vmaxq_s16(vcombine_s16(pairs.val[0], pairs.val[1]), vdupq_n_s16(-MODEL_UNIT));
}

static inline void store_vertices(struct posed_vertex out[4], const lanes p[3], const lanes n[3])
{
	int16x8x4_t axes = { { narrow(p[0], n[0]), narrow(p[1], n[1]), narrow(p[2], n[2]),
			       vdupq_n_s16(0) } };
	vst4q_s16((int16_t *)out, axes);
}

#include "scene/animation/skin_lanes.h"

void skin_neon(const struct skin_job *job, size_t first, size_t end)
{
	skin_in_lanes(job, first, end);
}
