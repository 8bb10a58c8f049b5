/* What a card showed before rampd took it. */
#pragma once

#include <xf86drmMode.h>

#define KMS_CONSOLE_MAX_CRTCS 8
#define KMS_CONSOLE_MAX_CLONES 4

struct kms_console {
	struct kms_saved_crtc {
		drmModeCrtc state;
		uint32_t connectors[KMS_CONSOLE_MAX_CLONES];
		int connector_count;
	} crtcs[KMS_CONSOLE_MAX_CRTCS];
	int crtc_count;
};

void kms_console_save(struct kms_console *console, int fd);
void kms_console_restore(struct kms_console *console, int fd);
