#include <errno.h>
#include <stddef.h>

#include "platform/display/kms/commit.h"

int kms_switch_off(int fd, uint32_t spared_crtc)
{
	/*
	 * A legacy client is told of overlays only. Failures are ignored: a card may have no
	 * cursor, and turning the CRTC off has the last word.
	 */
	drmModePlaneRes *list = drmModeGetPlaneResources(fd);
	for (uint32_t i = 0; list && i < list->count_planes; i++)
		drmModeSetPlane(fd, list->planes[i], 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
	drmModeFreePlaneResources(list);
	drmModeRes *resources = drmModeGetResources(fd);
	int result = resources ? 0 : -ENODEV;
	for (int i = 0; result == 0 && i < resources->count_crtcs; i++) {
		drmModeSetCursor(fd, resources->crtcs[i], 0, 0, 0);
		if (resources->crtcs[i] != spared_crtc)
			result = drmModeSetCrtc(fd, resources->crtcs[i], 0, 0, 0, NULL, 0, NULL);
	}
	drmModeFreeResources(resources);
	return result;
}

int kms_commit_legacy(struct kms_committer *committer, enum kms_commit_kind kind,
		      uint32_t framebuffer)
{
	const struct kms_output *output = committer->output;
	if (kind == KMS_COMMIT_TEST || kind == KMS_COMMIT_TEST_RESIZE)
		return 0;
	if (kind == KMS_COMMIT_FLIP || kind == KMS_COMMIT_RESIZE)
		return drmModePageFlip(committer->fd, output->crtc, framebuffer,
				       DRM_MODE_PAGE_FLIP_EVENT, committer->event_data);

	uint32_t connector = output->connector;
	drmModeModeInfo mode = output->mode;
	kms_switch_off(committer->fd, output->crtc);
	return drmModeSetCrtc(committer->fd, output->crtc, framebuffer, 0, 0, &connector, 1, &mode);
}
