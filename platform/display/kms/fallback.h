/* Which buffers to draw into, and what to give up when the card or the GPU says no. */
#pragma once

#include "platform/display/display.h"
#include "platform/display/kms/scanout.h"

/* What has been given up to get a picture. Zero is the best set-up. */
struct kms_fallback {
	bool no_modifiers, no_multisampling;
	/* A limit on the mode, or 0. */
	uint32_t max_pixels;
	/* The plane will not scale up to a mode that the GPU cannot address. */
	bool needs_addressable_mode;
	/* The range of buffer widths that the plane has refused to scale to this mode. */
	int narrowest_refused, widest_refused;
	/* An allocation has failed, so what was given up may be had later. */
	bool lacked_memory;
	/* The refusal that began it. */
	struct error cause;
};

/* False if no buffers that the GPU can address will fill this mode, and another should be tried. */
bool kms_fallback_choose_buffers(const struct kms_fallback *fallback, const struct display_fit *fit,
				 const struct kms_card *card, const drmModeModeInfo *mode,
				 struct kms_buffers *buffers);
void kms_fallback_note_unscalable(struct kms_fallback *fallback, int width);
/* Gives up the least that may let a scanout like this one work. */
void kms_fallback_lower(struct kms_fallback *fallback, const struct kms_scanout *scanout,
			enum kms_fault fault, const struct error *cause);
bool kms_fallback_is_lowered(const struct kms_fallback *fallback);
