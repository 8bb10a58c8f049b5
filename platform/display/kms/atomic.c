#include <errno.h>
#include <stdbool.h>

#include "base/macros.h"
#include "platform/display/kms/card.h"
#include "platform/display/kms/commit.h"

#define FLIP_FLAGS (DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT)

/* A request being built. It remembers its first failure, so callers check once. */
struct builder {
	int fd;
	drmModeAtomicReq *request;
	int result;
};

static bool set_if_present(struct builder *builder, uint32_t object, const char *name,
			   uint64_t value)
{
	uint32_t property = kms_property_find(builder->fd, object, name, NULL);
	if (property && drmModeAtomicAddProperty(builder->request, object, property, value) < 0)
		builder->result = -ENOMEM;
	return property != 0;
}

static void set(struct builder *builder, uint32_t object, const char *name, uint64_t value)
{
	if (!set_if_present(builder, object, name, value))
		builder->result = -ENOENT;
}

/* Whatever the last master left lit would show through, or clash with our route. */
static void route_outputs(struct builder *builder, const struct kms_output *output, uint32_t mode)
{
	drmModeRes *resources = drmModeGetResources(builder->fd);
	if (!resources) {
		builder->result = -ENODEV;
		return;
	}
	for (int i = 0; i < resources->count_connectors; i++) {
		uint32_t id = resources->connectors[i];
		set(builder, id, "CRTC_ID", id == output->connector ? output->crtc : 0);
	}
	for (int i = 0; i < resources->count_crtcs; i++) {
		uint32_t id = resources->crtcs[i];
		set(builder, id, "MODE_ID", id == output->crtc ? mode : 0);
		set(builder, id, "ACTIVE", id == output->crtc);
	}
	drmModeFreeResources(resources);
	/* Retrains a link that a replug has broken. */
	set_if_present(builder, output->connector, "link-status", DRM_MODE_LINK_STATUS_GOOD);
}

static void hide_other_planes(struct builder *builder, uint32_t ours)
{
	drmModePlaneRes *list = drmModeGetPlaneResources(builder->fd);
	for (uint32_t i = 0; list && i < list->count_planes; i++) {
		if (list->planes[i] == ours)
			continue;
		set(builder, list->planes[i], "FB_ID", 0);
		set(builder, list->planes[i], "CRTC_ID", 0);
	}
	drmModeFreePlaneResources(list);
}

static void show_plane(struct builder *builder, struct kms_committer *committer,
		       uint32_t framebuffer)
{
	const struct kms_output *output = committer->output;
	uint64_t width = (uint64_t)committer->buffers->width;
	uint64_t height = (uint64_t)committer->buffers->height;
	const struct {
		const char *name;
		uint64_t value;
	} values[] = {
		{ "FB_ID", framebuffer },
		{ "CRTC_ID", output->crtc },
		{ "SRC_X", 0 },
		{ "SRC_Y", 0 },
		{ "SRC_W", width << 16 },
		{ "SRC_H", height << 16 },
		{ "CRTC_X", 0 },
		{ "CRTC_Y", 0 },
		{ "CRTC_W", output->mode.hdisplay },
		{ "CRTC_H", output->mode.vdisplay },
	};
	for (size_t i = 0; i < LENGTH(values); i++)
		set(builder, output->plane.id, values[i].name, values[i].value);
	set_if_present(builder, output->plane.id, "rotation", DRM_MODE_ROTATE_0);
	committer->framebuffer_property =
		kms_property_find(builder->fd, output->plane.id, "FB_ID", NULL);
}

static int modeset(struct kms_committer *committer, uint32_t framebuffer, uint32_t flags)
{
	const struct kms_output *output = committer->output;
	struct builder builder = { .fd = committer->fd, .request = committer->request };
	uint32_t mode = 0;
	int result =
		drmModeCreatePropertyBlob(builder.fd, &output->mode, sizeof(output->mode), &mode);
	if (result < 0)
		return result;

	route_outputs(&builder, output, mode);
	hide_other_planes(&builder, output->plane.id);
	show_plane(&builder, committer, framebuffer);
	if (builder.result == 0)
		builder.result = drmModeAtomicCommit(builder.fd, builder.request,
						     flags | DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
	/* The CRTC keeps its own reference. */
	drmModeDestroyPropertyBlob(builder.fd, mode);
	return builder.result;
}

int kms_commit_atomic(struct kms_committer *committer, enum kms_commit_kind kind,
		      uint32_t framebuffer)
{
	if (!committer->request)
		committer->request = drmModeAtomicAlloc();
	if (!committer->request)
		return -ENOMEM;
	drmModeAtomicSetCursor(committer->request, 0);
	if (kind == KMS_COMMIT_TEST || kind == KMS_COMMIT_MODESET)
		return modeset(committer, framebuffer,
			       kind == KMS_COMMIT_TEST ? DRM_MODE_ATOMIC_TEST_ONLY : 0);
	struct builder builder = { .fd = committer->fd, .request = committer->request };
	/* The kernel waits for the buffer's implicit fence, so no EGL fence is needed. */
	if (kind == KMS_COMMIT_FLIP)
		builder.result =
			drmModeAtomicAddProperty(builder.request, committer->output->plane.id,
						 committer->framebuffer_property, framebuffer);
	else
		show_plane(&builder, committer, framebuffer);
	if (builder.result < 0)
		return builder.result;
	uint32_t flags = kind == KMS_COMMIT_TEST_RESIZE ? DRM_MODE_ATOMIC_TEST_ONLY : FLIP_FLAGS;
	return drmModeAtomicCommit(builder.fd, builder.request, flags, committer->event_data);
}

void kms_committer_finish(struct kms_committer *committer)
{
	drmModeAtomicFree(committer->request);
	committer->request = NULL;
}
