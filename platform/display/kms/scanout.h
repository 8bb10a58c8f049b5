/* Takes drawn frames to one output: by a modeset at first, and by page flips after that. */
#pragma once

#include <systemd/sd-event.h>

#include "platform/display/kms/card.h"
#include "platform/display/kms/commit.h"
#include "platform/display/kms/swapchain.h"

enum kms_fault {
	/* These buffers or this mode will not work here. */
	KMS_FAULT_REFUSED,
	/* The buffers could not be had, which may pass. */
	KMS_FAULT_NO_MEMORY,
	/* The set-up may be good, but the frame did not get through. */
	KMS_FAULT_LOST,
};

/* Each frame presented ends in one of these calls, which may finish the scanout. */
struct kms_scanout_listener {
	void *data;
	void (*shown)(void *data, uint64_t time_usec, bool by_modeset);
	void (*failed)(void *data, enum kms_fault fault, const struct error *error);
};

/* All zero when finished. */
struct kms_scanout {
	const struct kms_card *card;
	struct kms_scanout_listener listener;
	struct kms_output output;
	struct kms_swapchain chain;
	struct kms_committer committer;
	sd_event_source *events;
	/* Retries a flip that was refused, or gives up on one that was taken. */
	sd_event_source *timer;
	/* Set it to send the next frame by a modeset. */
	bool needs_modeset;
	bool has_shown;
	unsigned attempts;
	/* From the event for the queued frame; 0 until that comes. */
	uint64_t flipped_usec;
};

struct kms_scanout_options {
	sd_event *loop;
	const struct kms_card *card;
	struct kms_gpu *gpu;
	const struct kms_output *output;
	struct kms_buffers buffers;
	bool use_modifiers;
	/* The output is lit in this mode, so the first frame can go by a flip. */
	bool keeps_mode;
	struct kms_scanout_listener listener;
};

/* Leaves the screen alone. After a failure, still call kms_scanout_finish. */
bool kms_scanout_init(struct kms_scanout *scanout, const struct kms_scanout_options *options,
		      struct error *error);
void kms_scanout_finish(struct kms_scanout *scanout);
/* Sends what GL has drawn. It may call the listener before it returns. */
void kms_scanout_present(struct kms_scanout *scanout);
