/* Draws frames for the KMS display, and recovers when one does not get through. */
#include "platform/display/kms/state.h"

#include <GLES2/gl2.h>

#include "base/log.h"
#include "platform/display/kms/mode.h"

#define MEMORY_RETRY_USEC (20 * USEC_PER_MSEC)
#define LONGEST_REGAIN_USEC (3600 * USEC_PER_SEC)

static void recover_from_refusal(struct kms *kms, enum kms_fault fault, const struct error *error)
{
	const struct kms_output *output = &kms->scanout.output;
	struct error problem;
	error_set(&problem, ERROR_NO_DISPLAY,
		  "cannot show %ux%u on %s: %s; try another display.mode", output->mode.hdisplay,
		  output->mode.vdisplay, output->name, error->message);
	log_debug("%s", problem.message);
	kms_fallback_lower(&kms->fallback, &kms->scanout, fault, &problem);
	kms_release_scanout(kms);
	kms_reconcile_after(kms, kms_fallback_is_lowered(&kms->fallback) ? 0 : MEMORY_RETRY_USEC);
}

/* New buffers and a modeset cure most. If they did not, start again from a closed card. */
static void recover_from_loss(struct kms *kms, const struct error *error)
{
	struct error problem;
	error_set(&problem, ERROR_NO_DISPLAY, "%s: %s; setting the display up again",
		  kms->card->path, error->message);
	if (kms->lost_a_frame)
		kms_release_card(kms);
	else
		kms_release_scanout(kms);
	kms_reconcile_after(kms, kms->lost_a_frame ? RETRY_USEC : 0);
	kms->lost_a_frame = kms->in_doubt = kms->base.is_failing = true;
	kms_report_waiting(kms, &problem);
}

static void on_failed(void *data, enum kms_fault fault, const struct error *error)
{
	struct kms *kms = data;
	const struct kms_buffers *buffers = &kms->scanout.chain.buffers;
	if (fault == KMS_FAULT_LOST) {
		recover_from_loss(kms, error);
	} else if (fault == KMS_FAULT_REFUSED &&
		   kms_buffers_are_scaled(buffers, &kms->scanout.output.mode)) {
		log_debug("the plane cannot scale %dx%d", buffers->width, buffers->height);
		kms_fallback_note_unscalable(&kms->fallback, buffers->width);
		pacer_start(&kms->base.pacer, kms_mode_millihertz(&kms->scanout.output.mode));
	} else {
		recover_from_refusal(kms, fault, error);
	}
}

static void plan_to_regain(struct kms *kms)
{
	if (!kms_fallback_is_lowered(&kms->fallback)) {
		kms->fallback.lacked_memory = false;
		kms->regain_usec = 0;
	} else if (kms->fallback.lacked_memory) {
		kms->regain_usec = CLAMP(4 * kms->regain_usec, RETRY_USEC, LONGEST_REGAIN_USEC);
		sd_event_source_set_time_relative(kms->regain_timer, kms->regain_usec);
		sd_event_source_set_enabled(kms->regain_timer, SD_EVENT_ONESHOT);
	}
}

static void on_shown(void *data, uint64_t time_usec, bool by_modeset)
{
	struct kms *kms = data;
	struct display_feedback feedback = pacer_shown(&kms->base.pacer, time_usec);
	kms_drop_last_picture(kms);
	if (by_modeset) {
		feedback.missed = 0;
		plan_to_regain(kms);
	} else {
		kms->lost_a_frame = false;
	}
	/* Only a flip shows that flips work again, so a still picture too is drawn once more. */
	kms->base.is_failing &= kms->lost_a_frame;
	if (kms->base.is_failing)
		pacer_request(&kms->base.pacer);
	if (by_modeset && kms->fallback.max_pixels)
		log_warning("using a smaller mode: %s", kms->fallback.cause.message);
	if (kms->in_doubt) {
		kms->in_doubt = false;
		kms_report_output(kms, DISPLAY_LIT, &kms->scanout.output);
	}
	if (kms->base.listener.shown)
		kms->base.listener.shown(kms->base.listener.data, &feedback);
}

bool kms_ensure_scanout(struct kms *kms, struct kms_output output)
{
	struct kms_scanout_options options = {
		.loop = kms->loop,
		.card = kms->card,
		.gpu = &kms->gpu,
		.output = &output,
		.use_modifiers = output.plane.modifier_count > 0 && !kms->fallback.no_modifiers,
		.keeps_mode = kms->scanout.card && !kms->scanout.needs_modeset,
		.listener = { kms, on_shown, on_failed },
	};
	struct kms_buffers *next = &options.buffers, *now = &kms->scanout.chain.buffers;
	if (!kms_fallback_choose_buffers(&kms->fallback, &kms->base.fit, kms->card, &output.mode,
					 next)) {
		kms->fallback.needs_addressable_mode = true;
		kms_release_scanout(kms);
		kms_reconcile_after(kms, 0);
		return false;
	}
	next->multisampled &= kms->gpu.egl.multisampled_config != NULL;
	if (next->width == now->width && next->height == now->height &&
	    next->multisampled == now->multisampled)
		return true;
	struct error error;
	kms_release_scanout(kms);
	if (kms_scanout_init(&kms->scanout, &options, &error))
		return true;
	recover_from_refusal(kms, KMS_FAULT_NO_MEMORY, &error);
	return false;
}

void kms_draw(void *data, uint64_t time_usec)
{
	struct kms *kms = data;
	if (!kms_ensure_scanout(kms, kms->scanout.output))
		return;
	const drmModeModeInfo *mode = &kms->scanout.output.mode;
	const struct kms_buffers *buffers = &kms->scanout.chain.buffers;
	struct display_frame frame = {
		.width = buffers->width,
		.height = buffers->height,
		.screen_width = mode->hdisplay,
		.screen_height = mode->vdisplay,
		.scale = display_fit_scale(&kms->base.fit, mode->hdisplay, mode->vdisplay),
		.is_multisampled = buffers->multisampled,
		.time_usec = time_usec,
	};
	kms->base.status.buffer_width = buffers->width;
	kms->base.status.buffer_height = buffers->height;
	glBindFramebuffer(GL_FRAMEBUFFER, frame.framebuffer);
	kms->base.listener.draw(kms->base.listener.data, &frame);
	kms_scanout_present(&kms->scanout);
}
