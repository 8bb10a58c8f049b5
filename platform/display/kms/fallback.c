#include "platform/display/kms/fallback.h"

#include <math.h>

#include "platform/display/kms/mode.h"

static struct kms_buffers scale_mode(const drmModeModeInfo *mode, float scale)
{
	return (struct kms_buffers){ .width = MAX((int)lroundf((float)mode->hdisplay * scale), 1),
				     .height =
					     MAX((int)lroundf((float)mode->vdisplay * scale), 1) };
}

static bool may_show(const struct kms_fallback *fallback, const struct kms_card *card,
		     const drmModeModeInfo *mode, const struct kms_buffers *buffers)
{
	bool was_refused = buffers->width >= fallback->narrowest_refused &&
			   buffers->width <= fallback->widest_refused;
	return !kms_buffers_are_scaled(buffers, mode) || (card->atomic && !was_refused);
}

bool kms_fallback_choose_buffers(const struct kms_fallback *fallback, const struct display_fit *fit,
				 const struct kms_card *card, const drmModeModeInfo *mode,
				 struct kms_buffers *buffers)
{
	*buffers = scale_mode(mode, display_fit_scale(fit, mode->hdisplay, mode->vdisplay));
	if (may_show(fallback, card, mode, buffers)) {
		buffers->multisampled = fit->multisampled && !fallback->no_multisampling;
		return true;
	}
	/* These take a blit, which has no edges for multisampling to smooth. */
	struct display_fit largest = { .max_side = fit->max_side };
	*buffers = scale_mode(mode, display_fit_scale(&largest, mode->hdisplay, mode->vdisplay));
	if (may_show(fallback, card, mode, buffers))
		return true;
	*buffers = scale_mode(mode, 1);
	return fallback->needs_addressable_mode;
}

void kms_fallback_note_unscalable(struct kms_fallback *fallback, int width)
{
	fallback->narrowest_refused =
		fallback->widest_refused ? MIN(fallback->narrowest_refused, width) : width;
	fallback->widest_refused = MAX(fallback->widest_refused, width);
}

/* In turn: nothing, multisampling, modifiers, and a quarter of the pixels with modifiers again. */
void kms_fallback_lower(struct kms_fallback *fallback, const struct kms_scanout *scanout,
			enum kms_fault fault, const struct error *cause)
{
	if (!fallback->max_pixels)
		fallback->cause = *cause;
	if (fault == KMS_FAULT_NO_MEMORY && !fallback->lacked_memory) {
		fallback->lacked_memory = true;
	} else if (fault == KMS_FAULT_NO_MEMORY && scanout->chain.buffers.multisampled) {
		fallback->no_multisampling = true;
	} else {
		fallback->no_modifiers = scanout->chain.has_modifiers;
		if (!fallback->no_modifiers)
			fallback->max_pixels =
				MAX(kms_mode_pixels(&scanout->output.mode) / 4 * 3, 1u);
	}
}

bool kms_fallback_is_lowered(const struct kms_fallback *fallback)
{
	return fallback->no_modifiers || fallback->no_multisampling || fallback->max_pixels;
}
