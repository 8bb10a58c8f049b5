/*
 * The KMS display. A hotplug, a new choice, a change of console, a fault and the retry timer all
 * lead to `reconcile`, which looks afresh and rebuilds no more than it must.
 */
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "platform/display/kms/mode.h"
#include "platform/display/kms/probe.h"
#include "platform/display/kms/state.h"

#define SETTLE_USEC (20 * USEC_PER_MSEC)

static bool ensure_context(struct kms *kms, uint32_t format, struct error *error)
{
	if (kms->gpu.format == format && !kms->gpu.egl.lost)
		return true;
	kms_release_context(kms);
	const struct display_listener *listener = &kms->base.listener;
	if (kms_gpu_init(&kms->gpu, kms->card->fd, format, error) &&
	    (!listener->context_ready || listener->context_ready(listener->data, error)))
		return true;
	kms_gpu_finish(&kms->gpu);
	return error_prefix(error, "%s", kms->card->path);
}

static void light(struct kms *kms, const struct kms_output *output)
{
	struct error error;
	kms_release_scanout(kms);
	kms->connector = output->connector;
	kms->fallback.widest_refused = 0;
	if (!ensure_context(kms, output->plane.format, &error)) {
		kms_wait_and_retry(kms, &error, true);
	} else if (kms_ensure_scanout(kms, *output)) {
		pacer_start(&kms->base.pacer, kms_mode_millihertz(&output->mode));
		if (!kms->in_doubt)
			kms_report_output(kms, DISPLAY_LIT, output);
	}
}

/* The card stays ours, or the console would light the screen again. */
static void darken(struct kms *kms, const struct kms_output *output)
{
	struct error error;
	kms_release_scanout(kms);
	kms->connector = output->connector;
	int result = kms_switch_off(kms->card->fd, 0);
	if (result < 0)
		error_set_errno(&error, -result, "cannot switch %s off", output->name);
	if (result < 0 || !ensure_context(kms, output->plane.format, &error)) {
		kms_wait_and_retry(kms, &error, true);
		return;
	}
	kms_drop_last_picture(kms);
	kms->in_doubt = kms->lost_a_frame = kms->base.is_failing = false;
	kms_report_output(kms, DISPLAY_OFF, output);
}

static bool is_showing(const struct kms *kms, const struct kms_output *output)
{
	const struct kms_output *now = &kms->scanout.output;
	return now->connector == output->connector && now->crtc == output->crtc &&
	       kms_mode_equal(&now->mode, &output->mode);
}

/* After a failure, the display is waiting. */
static bool find_output(struct kms *kms, struct kms_match *match)
{
	struct error error;
	bool is_in_front = kms_vt_is_in_front(&kms->vt, &error);
	if (kms->card && !(is_in_front && kms_card_is_ours(kms->card)))
		kms_release_card(kms);
	struct kms_query query = {
		.rereads_screens = kms->screens_changed || !kms->hotplug,
		.choice = kms->choice,
		.held = kms->card,
		.connector = kms->connector,
		.max_pixels = kms->fallback.max_pixels,
		.fit = kms->base.fit,
		.needs_addressable_mode = kms->fallback.needs_addressable_mode,
	};
	bool found = is_in_front && kms_probe(&query, match, &error);
	/* Only the master can have a screen read. */
	kms->screens_changed = !found && error.code == ERROR_BUSY;
	if (found)
		return true;
	bool out_of_modes = kms->fallback.max_pixels && match->mode_was_missing;
	kms->in_doubt |= out_of_modes;
	kms_wait_and_retry(kms, out_of_modes ? &kms->fallback.cause : &error, out_of_modes);
	return false;
}

static void reconcile(struct kms *kms)
{
	struct kms_match match = { 0 };
	if (!find_output(kms, &match))
		return;
	if (match.card != kms->card) {
		kms_release_card(kms);
		kms->card = match.card;
		kms_console_save(&kms->console, kms->card->fd);
	}
	kms->mode_was_fitted = match.mode_was_fitted;
	if (kms->base.wants_off) {
		darken(kms, &match.output);
		return;
	}
	if (is_showing(kms, &match.output)) {
		/* The cable may have been out and in. If not, this modeset changes nothing. */
		kms->scanout.needs_modeset = true;
		pacer_request(&kms->base.pacer);
		return;
	}
	if (match.mode_was_missing && !kms->fallback.max_pixels)
		log_warning("%s lacks the chosen display.mode; using its own", match.output.name);
	if (match.mode_was_fitted && kms->fallback.needs_addressable_mode)
		log_warning("the GPU cannot address the mode of %s; using %ux%u", match.output.name,
			    match.output.mode.hdisplay, match.output.mode.vdisplay);
	light(kms, &match.output);
}

static int on_reconcile_timer(UNUSED sd_event_source *source, UNUSED uint64_t usec, void *data)
{
	reconcile(data);
	return 0;
}

static void start_afresh(struct kms *kms)
{
	kms->fallback = (struct kms_fallback){ 0 };
	kms_reconcile_after(kms, 0);
}

/* The picture stays up meanwhile, and allocating comes before any modeset. */
static int on_regain_timer(UNUSED sd_event_source *source, UNUSED uint64_t usec, void *data)
{
	struct kms *kms = data;
	if (kms->fallback.lacked_memory) {
		kms_release_scanout(kms);
		start_afresh(kms);
	}
	return 0;
}

/* Probing is slow, so a mode that owes nothing to the limits, old or new, is left alone. */
static void limits_changed(struct display *display)
{
	struct kms *kms = (struct kms *)display;
	if (!kms->scanout.card || kms->mode_was_fitted ||
	    !kms_mode_suits(&kms->scanout.output.mode, &display->fit))
		start_afresh(kms);
}

static void power_changed(struct display *display)
{
	start_afresh((struct kms *)display);
}

static int on_hotplug(UNUSED sd_device_monitor *monitor, UNUSED sd_device *device, void *data)
{
	struct kms *kms = data;
	/* A lit fallback stays until the screen goes, or each event would blank it to try again. */
	if (!kms->scanout.card)
		kms->fallback = (struct kms_fallback){ 0 };
	/* One plug sends several events, and reading a screen holds the loop up. */
	if (!kms->screens_changed)
		kms_reconcile_after(kms, SETTLE_USEC);
	kms->screens_changed = true;
	return 0;
}

static void watch_hotplugs(struct kms *kms)
{
	int result = sd_device_monitor_new(&kms->hotplug);
	if (result >= 0)
		result = sd_device_monitor_filter_add_match_subsystem_devtype(kms->hotplug, "drm",
									      NULL);
	if (result >= 0)
		result = sd_device_monitor_attach_event(kms->hotplug, kms->loop);
	if (result >= 0)
		result = sd_device_monitor_start(kms->hotplug, on_hotplug, kms);
	if (result >= 0)
		return;
	log_warning("cannot listen to udev (%s), so a change of screen may go unnoticed",
		    strerror(-result));
	kms->hotplug = sd_device_monitor_unref(kms->hotplug);
}

static void on_vt_leaving(void *data)
{
	kms_release_card(data);
}

static void on_vt_switched(void *data)
{
	kms_reconcile_after(data, 0);
}

static bool check_exists(const struct kms *kms, const struct parsed_choice *choice,
			 struct error *error)
{
	struct kms_query query = {
		.choice = *choice,
		.held = kms->card,
		.connector = kms->connector,
		.exact_mode = true,
	};
	struct kms_match match;
	struct error cause;
	if (!kms_probe(&query, &match, &cause))
		return error_set(error,
				 cause.code == ERROR_NO_DISPLAY ? ERROR_BAD_VALUE : cause.code,
				 "%s", cause.message);
	if (match.card != kms->card)
		kms_card_destroy(match.card);
	return true;
}

static bool choose(struct display *display, const struct display_choice *choice,
		   struct error *error)
{
	struct kms *kms = (struct kms *)display;
	struct parsed_choice parsed;
	if (!display_choice_parse(choice, &parsed, error) ||
	    (display->status.state != DISPLAY_WAITING && !check_exists(kms, &parsed, error)))
		return false;
	kms->choice = parsed;
	start_afresh(kms);
	return true;
}

static void destroy(struct display *display)
{
	struct kms *kms = (struct kms *)display;
	kms_release_card(kms);
	kms_vt_finish(&kms->vt);
	sd_device_monitor_unref(kms->hotplug);
	sd_event_source_disable_unref(kms->reconcile_timer);
	sd_event_source_disable_unref(kms->regain_timer);
	pacer_finish(&display->pacer);
	free(kms);
}

static bool start(struct kms *kms, const struct display_choice *choice, struct error *error)
{
	if (!display_choice_parse(choice, &kms->choice, error) ||
	    !pacer_init(&kms->base.pacer, kms->loop, PACER_FLIPS, kms_draw, kms, error))
		return false;
	int result = sd_event_add_time(kms->loop, &kms->reconcile_timer, CLOCK_MONOTONIC,
				       UINT64_MAX, USEC_PER_MSEC, on_reconcile_timer, kms);
	/* Ahead of a frame that is due, which would set a mode that is about to change. */
	if (result >= 0)
		result = sd_event_source_set_priority(kms->reconcile_timer,
						      SD_EVENT_PRIORITY_IMPORTANT);
	if (result >= 0)
		result = sd_event_add_time(kms->loop, &kms->regain_timer, CLOCK_MONOTONIC,
					   UINT64_MAX, USEC_PER_MSEC, on_regain_timer, kms);
	if (result < 0)
		return error_set_errno(error, -result, "cannot make the display's timer");
	/* Listen before looking, so that no change falls between the two. */
	watch_hotplugs(kms);
	kms_vt_init(&kms->vt, kms->loop,
		    &(struct kms_vt_listener){ kms, on_vt_leaving, on_vt_switched });
	kms->screens_changed = true;
	reconcile(kms);
	kms->created = true;
	return true;
}

struct display *display_create_kms(sd_event *loop, const struct display_choice *choice,
				   const struct display_listener *listener, struct error *error)
{
	static const struct display_backend backend = { .destroy = destroy,
							.power_changed = power_changed,
							.choose = choose,
							.limits_changed = limits_changed };
	struct kms *kms = calloc(1, sizeof(*kms));
	if (!kms) {
		error_no_memory(error);
		return NULL;
	}
	kms->loop = loop;
	kms->base.backend = &backend;
	kms->base.listener = *listener;
	kms->base.status.state = DISPLAY_WAITING;
	kms->base.status.backend = "kms-atomic";
	error_set(&kms->base.status.problem, ERROR_NO_DISPLAY, "the display is being set up");
	if (start(kms, choice, error))
		return &kms->base;
	destroy(&kms->base);
	return NULL;
}
