#include "platform/display/kms/output.h"

#include <drm_fourcc.h>

static uint32_t best_format(const drmModePlane *plane)
{
	static const uint32_t formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_XBGR8888,
					    DRM_FORMAT_ARGB8888, DRM_FORMAT_ABGR8888,
					    DRM_FORMAT_RGB565 };
	for (size_t i = 0; i < LENGTH(formats); i++)
		for (uint32_t j = 0; j < plane->count_formats; j++)
			if (plane->formats[j] == formats[i])
				return formats[i];
	return 0;
}

static void read_modifiers(int fd, struct kms_plane *plane)
{
	uint64_t blob_id = 0;
	if (!kms_property_find(fd, plane->id, "IN_FORMATS", &blob_id))
		return;
	drmModePropertyBlobRes *blob = drmModeGetPropertyBlob(fd, (uint32_t)blob_id);
	drmModeFormatModifierIterator item = { 0 };
	while (blob && drmModeFormatModifierBlobIterNext(blob, &item))
		if (item.fmt == plane->format && item.mod != DRM_FORMAT_MOD_INVALID &&
		    plane->modifier_count < KMS_MAX_MODIFIERS)
			plane->modifiers[plane->modifier_count++] = item.mod;
	drmModeFreePropertyBlob(blob);
}

static bool try_plane(int fd, uint32_t id, int crtc_index, struct kms_plane *plane)
{
	uint64_t type = DRM_PLANE_TYPE_OVERLAY;
	drmModePlane *found = drmModeGetPlane(fd, id);
	*plane = (struct kms_plane){ .id = id };
	if (found && found->possible_crtcs & 1u << crtc_index &&
	    kms_property_find(fd, id, "type", &type) && type == DRM_PLANE_TYPE_PRIMARY)
		plane->format = best_format(found);
	drmModeFreePlane(found);
	return plane->format != 0;
}

bool kms_plane_find(const struct kms_card *card, int crtc_index, struct kms_plane *plane)
{
	if (!card->atomic) {
		*plane = (struct kms_plane){ .format = DRM_FORMAT_XRGB8888 };
		return true;
	}
	drmModePlaneRes *list = drmModeGetPlaneResources(card->fd);
	bool found = false;
	for (uint32_t i = 0; list && !found && i < list->count_planes; i++)
		found = try_plane(card->fd, list->planes[i], crtc_index, plane);
	drmModeFreePlaneResources(list);
	if (found && card->takes_modifiers)
		read_modifiers(card->fd, plane);
	return found;
}
