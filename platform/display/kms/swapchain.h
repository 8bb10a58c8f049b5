/* The buffers that frames are drawn into. Each is GBM's to draw in, or in one stage below. */
#pragma once

#include "platform/display/kms/gpu.h"
#include "platform/display/kms/output.h"

/* All zero when finished. */
struct kms_swapchain {
	struct kms_gpu *gpu;
	struct gbm_surface *surface;
	EGLSurface window;
	struct kms_buffers buffers;
	bool has_modifiers;
	/* Finished, and not yet taken by the kernel. */
	struct gbm_bo *drawn;
	/* Taken by the kernel, and waiting for a refresh. */
	struct gbm_bo *queued;
	struct gbm_bo *on_screen;
};

/* Makes its window current. After a failure, still call kms_swapchain_finish. */
bool kms_swapchain_init(struct kms_swapchain *chain, struct kms_gpu *gpu,
			const struct kms_plane *plane, const struct kms_buffers *buffers,
			bool use_modifiers, struct error *error);
/* Removes the framebuffers, which turns off an output that shows one. */
void kms_swapchain_finish(struct kms_swapchain *chain);
/*
 * Gives the caller the framebuffer that the kernel took last, or 0. It keeps its memory alive, and
 * so its picture on the screen, until the caller removes it. Call only just before finishing.
 */
uint32_t kms_swapchain_take_framebuffer(struct kms_swapchain *chain);

/* Ends the GL frame, which becomes `drawn`. */
bool kms_swapchain_swap(struct kms_swapchain *chain, struct error *error);
uint32_t kms_swapchain_drawn_framebuffer(const struct kms_swapchain *chain);
void kms_swapchain_mark_queued(struct kms_swapchain *chain);
void kms_swapchain_mark_on_screen(struct kms_swapchain *chain);
