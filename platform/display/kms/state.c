#include "platform/display/kms/state.h"

#include <string.h>

#include "base/text.h"
#include "platform/display/kms/mode.h"

void kms_reconcile_after(struct kms *kms, uint64_t usec)
{
	sd_event_source_set_time_relative(kms->reconcile_timer, usec);
	sd_event_source_set_enabled(kms->reconcile_timer, SD_EVENT_ONESHOT);
}

static void announce(struct kms *kms)
{
	if (kms->created && kms->base.listener.changed)
		kms->base.listener.changed(kms->base.listener.data);
}

void kms_report_output(struct kms *kms, enum display_state state, const struct kms_output *output)
{
	struct display_status *status = &kms->base.status;
	*status = (struct display_status){
		.state = state,
		.backend = kms->card->atomic ? "kms-atomic" : "kms-legacy",
		.width = output->mode.hdisplay,
		.height = output->mode.vdisplay,
		.refresh_millihertz = kms_mode_millihertz(&output->mode),
		.buffer_width = kms->scanout.chain.buffers.width,
		.buffer_height = kms->scanout.chain.buffers.height,
	};
	text_copy(status->card, sizeof(status->card), kms->card->path);
	text_copy(status->connector, sizeof(status->connector), output->name);
	announce(kms);
}

void kms_report_waiting(struct kms *kms, const struct error *problem)
{
	struct display_status *status = &kms->base.status;
	if (status->state == DISPLAY_WAITING &&
	    strcmp(status->problem.message, problem->message) == 0)
		return;
	*status = (struct display_status){
		.state = DISPLAY_WAITING,
		.backend = status->backend,
		.problem = *problem,
	};
	announce(kms);
}

void kms_drop_last_picture(struct kms *kms)
{
	if (kms->last_picture)
		drmModeRmFB(kms->card->fd, kms->last_picture);
	kms->last_picture = 0;
}

void kms_release_scanout(struct kms *kms)
{
	if (!kms->last_picture)
		kms->last_picture = kms_swapchain_take_framebuffer(&kms->scanout.chain);
	pacer_stop(&kms->base.pacer);
	kms_scanout_finish(&kms->scanout);
}

void kms_release_context(struct kms *kms)
{
	kms_release_scanout(kms);
	if (kms->gpu.gbm && kms->base.listener.context_ending)
		kms->base.listener.context_ending(kms->base.listener.data);
	kms_gpu_finish(&kms->gpu);
}

void kms_release_card(struct kms *kms)
{
	/* First, because removing the framebuffer on show would turn the screen off. */
	if (kms->card && kms_card_is_ours(kms->card))
		kms_console_restore(&kms->console, kms->card->fd);
	kms_release_context(kms);
	kms_drop_last_picture(kms);
	kms_card_destroy(kms->card);
	kms->card = NULL;
	kms->connector = 0;
}

void kms_wait_and_retry(struct kms *kms, const struct error *problem, bool is_failure)
{
	struct error copy = *problem;
	kms_release_scanout(kms);
	kms_drop_last_picture(kms);
	kms->fallback = (struct kms_fallback){ 0 };
	kms->base.is_failing = is_failure;
	kms_reconcile_after(kms, RETRY_USEC);
	kms_report_waiting(kms, &copy);
}
