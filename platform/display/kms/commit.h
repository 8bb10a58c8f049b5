/* Putting a framebuffer on an output, by atomic commits or by the calls that came before them. */
#pragma once

#include "platform/display/kms/output.h"

enum kms_commit_kind {
	/* Asks whether the modeset would work, and changes nothing. Legacy always says yes. */
	KMS_COMMIT_TEST,
	/* Lights this output alone, with all else off. The frame is up when it returns. */
	KMS_COMMIT_MODESET,
	/* Returns at once; an event with `event_data` follows. Allocates nothing. */
	KMS_COMMIT_FLIP,
	/* A test and a flip that also give the plane the buffers' size, and allow no modeset. */
	KMS_COMMIT_TEST_RESIZE,
	KMS_COMMIT_RESIZE,
};

/* Zero all but the first four before use. */
struct kms_committer {
	int fd;
	const struct kms_output *output;
	const struct kms_buffers *buffers;
	void *event_data;
	/* Atomic only: kept from the first commit for the flips after it. */
	drmModeAtomicReq *request;
	uint32_t framebuffer_property;
};

/* Both return 0 or a negative errno value. */
int kms_commit_atomic(struct kms_committer *committer, enum kms_commit_kind kind,
		      uint32_t framebuffer);
int kms_commit_legacy(struct kms_committer *committer, enum kms_commit_kind kind,
		      uint32_t framebuffer);
void kms_committer_finish(struct kms_committer *committer);
/* Turns off every cursor, overlay and CRTC but `spared_crtc`, which may be 0, on any card. */
int kms_switch_off(int fd, uint32_t spared_crtc);
