/* Choosing among a connector's modes. */
#pragma once

#include <stddef.h>
#include <xf86drmMode.h>

#include "platform/display/choice.h"

struct kms_mode_limits {
	uint32_t max_width, max_height;
	/* Zero means none. */
	uint32_t max_pixels;
};

/* Never zero. */
unsigned kms_mode_millihertz(const drmModeModeInfo *mode);
uint32_t kms_mode_pixels(const drmModeModeInfo *mode);
bool kms_mode_equal(const drmModeModeInfo *a, const drmModeModeInfo *b);
/* The best match, which points into the connector, or NULL. */
const drmModeModeInfo *kms_mode_find(const drmModeConnector *connector,
				     const struct parsed_choice *choice,
				     const struct kms_mode_limits *limits);
bool kms_mode_suits(const drmModeModeInfo *mode, const struct display_fit *fit);
/* `own` if the GPU can afford it, else the best smaller progressive mode of its shape, or NULL. */
const drmModeModeInfo *kms_mode_find_alike(const drmModeConnector *connector,
					   const drmModeModeInfo *own,
					   const struct kms_mode_limits *limits,
					   const struct display_fit *fit);
/* "1920x1080@60, 1280x720@59.94", cut short where `size` runs out. */
void kms_mode_list(const drmModeConnector *connector, const struct kms_mode_limits *limits,
		   char *text, size_t size);
