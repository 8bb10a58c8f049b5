/*
 * What the KMS display holds: up to three things, each resting on the one before. They are a card,
 * a GL context and a scanout.
 */
#pragma once

#include <systemd/sd-device.h>

#include "base/clock.h"
#include "platform/display/choice.h"
#include "platform/display/display_backend.h"
#include "platform/display/kms/console.h"
#include "platform/display/kms/fallback.h"
#include "platform/display/kms/scanout.h"
#include "platform/display/kms/vt.h"

#define RETRY_USEC (2 * USEC_PER_SEC)

struct kms {
	struct display base;
	sd_event *loop;
	sd_event_source *reconcile_timer;
	sd_device_monitor *hotplug;
	/* What the kernel remembers of the screens may be out of date. */
	bool screens_changed;
	struct kms_vt vt;
	struct parsed_choice choice;

	struct kms_card *card;
	struct kms_console console;
	struct kms_gpu gpu;
	struct kms_scanout scanout;
	/* These outlive a scanout, so that the next has the same screen and no black before it. */
	uint32_t connector, last_picture;

	struct kms_fallback fallback;
	/* Tries again for what a lack of memory took, ever less often. */
	sd_event_source *regain_timer;
	uint64_t regain_usec;
	bool mode_was_fitted;
	/* The last attempt failed, so the next does not count as lit until it shows a frame. */
	bool in_doubt;
	/* No flip has completed since a frame was lost. */
	bool lost_a_frame;
	bool created;
};

void kms_reconcile_after(struct kms *kms, uint64_t usec);

void kms_report_output(struct kms *kms, enum display_state state, const struct kms_output *output);
void kms_report_waiting(struct kms *kms, const struct error *problem);

/* Each also releases what rests on it. A scanout leaves its last picture on the screen. */
void kms_release_scanout(struct kms *kms);
void kms_release_context(struct kms *kms);
void kms_release_card(struct kms *kms);
void kms_drop_last_picture(struct kms *kms);

/*
 * The card and the context stay: a replug then reloads nothing, and no console shows. `is_failure`
 * means that there is a screen to be had, and lighting it went wrong.
 */
void kms_wait_and_retry(struct kms *kms, const struct error *problem, bool is_failure);

/* Keeps the scanout if its buffers are the right ones. After a failure, recovery is under way. */
bool kms_ensure_scanout(struct kms *kms, struct kms_output output);
/* The pacer's callback. `data` is the struct kms. */
void kms_draw(void *data, uint64_t time_usec);
