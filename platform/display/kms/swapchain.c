#include "platform/display/kms/swapchain.h"

#include <drm_fourcc.h>
#include <gbm.h>
#include <stdlib.h>

#define USAGE (GBM_BO_USE_SCANOUT | GBM_BO_USE_RENDERING)

/* It hangs on its buffer and dies with it, so GBM may rotate as many buffers as it likes. */
struct framebuffer {
	int fd;
	uint32_t id;
};

static void destroy_framebuffer(UNUSED struct gbm_bo *buffer, void *data)
{
	struct framebuffer *framebuffer = data;
	if (framebuffer->id)
		drmModeRmFB(framebuffer->fd, framebuffer->id);
	free(framebuffer);
}

static int add_framebuffer(struct framebuffer *framebuffer, struct gbm_bo *buffer,
			   bool has_modifiers)
{
	uint32_t handles[4] = { 0 }, strides[4] = { 0 }, offsets[4] = { 0 };
	uint64_t modifiers[4] = { 0 };
	uint64_t modifier = has_modifiers ? gbm_bo_get_modifier(buffer) : DRM_FORMAT_MOD_INVALID;
	bool is_explicit = modifier != DRM_FORMAT_MOD_INVALID;
	for (int i = 0; i < gbm_bo_get_plane_count(buffer) && i < 4; i++) {
		handles[i] = gbm_bo_get_handle_for_plane(buffer, i).u32;
		strides[i] = gbm_bo_get_stride_for_plane(buffer, i);
		offsets[i] = gbm_bo_get_offset(buffer, i);
		modifiers[i] = is_explicit ? modifier : 0;
	}
	return drmModeAddFB2WithModifiers(framebuffer->fd, gbm_bo_get_width(buffer),
					  gbm_bo_get_height(buffer), gbm_bo_get_format(buffer),
					  handles, strides, offsets, modifiers, &framebuffer->id,
					  is_explicit ? DRM_MODE_FB_MODIFIERS : 0);
}

bool kms_swapchain_init(struct kms_swapchain *chain, struct kms_gpu *gpu,
			const struct kms_plane *plane, const struct kms_buffers *buffers,
			bool use_modifiers, struct error *error)
{
	uint32_t width = (uint32_t)buffers->width, height = (uint32_t)buffers->height;
	*chain = (struct kms_swapchain){ .gpu = gpu,
					 .buffers = *buffers,
					 .has_modifiers = use_modifiers };
	if (use_modifiers)
		chain->surface = gbm_surface_create_with_modifiers2(gpu->gbm, width, height,
								    plane->format, plane->modifiers,
								    plane->modifier_count, USAGE);
	else
		chain->surface = gbm_surface_create(gpu->gbm, width, height, plane->format, USAGE);
	if (!chain->surface)
		return error_set(error, ERROR_GPU, "the GPU cannot allocate the buffers");
	chain->window = egl_window_create(&gpu->egl, chain->surface, buffers->multisampled, error);
	return chain->window != EGL_NO_SURFACE;
}

/* Whatever was in `to` goes back to GBM. */
static void move(struct kms_swapchain *chain, struct gbm_bo **to, struct gbm_bo **from)
{
	if (*to)
		gbm_surface_release_buffer(chain->surface, *to);
	*to = *from;
	*from = NULL;
}

void kms_swapchain_finish(struct kms_swapchain *chain)
{
	if (chain->surface) {
		struct gbm_bo *nothing = NULL;
		move(chain, &chain->drawn, &nothing);
		move(chain, &chain->queued, &nothing);
		move(chain, &chain->on_screen, &nothing);
		egl_window_destroy(&chain->gpu->egl, chain->window);
		gbm_surface_destroy(chain->surface);
	}
	*chain = (struct kms_swapchain){ 0 };
}

uint32_t kms_swapchain_take_framebuffer(struct kms_swapchain *chain)
{
	struct gbm_bo *buffer = chain->queued ? chain->queued : chain->on_screen;
	if (!buffer)
		return 0;
	struct framebuffer *framebuffer = gbm_bo_get_user_data(buffer);
	uint32_t id = framebuffer->id;
	framebuffer->id = 0;
	return id;
}

bool kms_swapchain_swap(struct kms_swapchain *chain, struct error *error)
{
	if (!egl_window_swap(&chain->gpu->egl, chain->window, error))
		return false;
	struct gbm_bo *buffer = gbm_surface_lock_front_buffer(chain->surface);
	if (!buffer)
		return error_set(error, ERROR_GPU, "the GPU has no buffer for the frame");
	move(chain, &chain->drawn, &buffer);
	if (gbm_bo_get_user_data(chain->drawn))
		return true;
	struct framebuffer *framebuffer = calloc(1, sizeof(*framebuffer));
	if (!framebuffer)
		return error_no_memory(error);
	framebuffer->fd = gbm_device_get_fd(chain->gpu->gbm);
	int result = add_framebuffer(framebuffer, chain->drawn, chain->has_modifiers);
	if (result < 0) {
		free(framebuffer);
		return error_set_errno(error, -result, "the card refused a framebuffer");
	}
	gbm_bo_set_user_data(chain->drawn, framebuffer, destroy_framebuffer);
	return true;
}

uint32_t kms_swapchain_drawn_framebuffer(const struct kms_swapchain *chain)
{
	const struct framebuffer *framebuffer = gbm_bo_get_user_data(chain->drawn);
	return framebuffer->id;
}

void kms_swapchain_mark_queued(struct kms_swapchain *chain)
{
	move(chain, &chain->queued, &chain->drawn);
}

void kms_swapchain_mark_on_screen(struct kms_swapchain *chain)
{
	move(chain, &chain->on_screen, &chain->queued);
}
