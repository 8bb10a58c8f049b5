/* GBM and a GL context on a card. Mesa finds the GPU where that is another device. */
#pragma once

#include "platform/display/egl.h"

/* All zero when finished. */
struct kms_gpu {
	struct gbm_device *gbm;
	struct egl egl;
	/* The context can draw only into buffers of this format. */
	uint32_t format;
};

/* After a failure it is finished. */
bool kms_gpu_init(struct kms_gpu *gpu, int fd, uint32_t format, struct error *error);
void kms_gpu_finish(struct kms_gpu *gpu);
