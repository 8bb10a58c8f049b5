#include "platform/display/kms/console.h"

#include "base/log.h"
#include "platform/display/kms/card.h"

static void save_connectors(struct kms_saved_crtc *saved, int fd, const drmModeRes *resources)
{
	for (int i = 0; i < resources->count_connectors; i++) {
		drmModeConnector *connector =
			drmModeGetConnectorCurrent(fd, resources->connectors[i]);
		if (connector && kms_connector_crtc(fd, connector) == saved->state.crtc_id &&
		    saved->connector_count < KMS_CONSOLE_MAX_CLONES)
			saved->connectors[saved->connector_count++] = connector->connector_id;
		drmModeFreeConnector(connector);
	}
}

void kms_console_save(struct kms_console *console, int fd)
{
	*console = (struct kms_console){ 0 };
	drmModeRes *resources = drmModeGetResources(fd);
	for (int i = 0; resources && i < resources->count_crtcs; i++) {
		drmModeCrtc *crtc = drmModeGetCrtc(fd, resources->crtcs[i]);
		if (crtc && crtc->mode_valid && crtc->buffer_id &&
		    console->crtc_count < KMS_CONSOLE_MAX_CRTCS) {
			struct kms_saved_crtc *saved = &console->crtcs[console->crtc_count++];
			saved->state = *crtc;
			save_connectors(saved, fd, resources);
		}
		drmModeFreeCrtc(crtc);
	}
	drmModeFreeResources(resources);
}

void kms_console_restore(struct kms_console *console, int fd)
{
	for (int i = 0; i < console->crtc_count; i++) {
		struct kms_saved_crtc *saved = &console->crtcs[i];
		drmModeCrtc *crtc = &saved->state;
		/* If the old framebuffer has gone, the kernel restores its console on close. */
		if (drmModeSetCrtc(fd, crtc->crtc_id, crtc->buffer_id, crtc->x, crtc->y,
				   saved->connectors, saved->connector_count, &crtc->mode) != 0)
			log_debug("cannot restore CRTC %u", crtc->crtc_id);
	}
}
