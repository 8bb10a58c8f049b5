#include "platform/display/kms/gpu.h"

#include <gbm.h>

bool kms_gpu_init(struct kms_gpu *gpu, int fd, uint32_t format, struct error *error)
{
	*gpu = (struct kms_gpu){ .gbm = gbm_create_device(fd), .format = format };
	if (!gpu->gbm)
		error_set(error, ERROR_GPU,
			  "cannot start GBM; check that Mesa is installed (libgl1-mesa-dri) and "
			  "that this user is in the render group");
	else if (egl_init_gbm(&gpu->egl, gpu->gbm, format, error))
		return true;
	kms_gpu_finish(gpu);
	return false;
}

void kms_gpu_finish(struct kms_gpu *gpu)
{
	egl_finish(&gpu->egl);
	if (gpu->gbm)
		gbm_device_destroy(gpu->gbm);
	*gpu = (struct kms_gpu){ 0 };
}
