/* A route from a framebuffer to a screen. */
#pragma once

#include "platform/display/kms/card.h"

#define KMS_MAX_MODIFIERS 64

struct kms_plane {
	/* Zero with legacy modesetting, which does not name the plane. */
	uint32_t id;
	uint32_t format;
	uint64_t modifiers[KMS_MAX_MODIFIERS];
	unsigned modifier_count;
};

/* What frames are drawn into. The plane scales them to the mode. */
struct kms_buffers {
	int width, height;
	bool multisampled;
};

static inline bool kms_buffers_are_scaled(const struct kms_buffers *buffers,
					  const drmModeModeInfo *mode)
{
	return buffers->width != mode->hdisplay || buffers->height != mode->vdisplay;
}

struct kms_output {
	char name[32];
	uint32_t connector, crtc;
	struct kms_plane plane;
	drmModeModeInfo mode;
};

/* Finds a primary plane for the CRTC at this index, with the best format that it takes. */
bool kms_plane_find(const struct kms_card *card, int crtc_index, struct kms_plane *plane);
