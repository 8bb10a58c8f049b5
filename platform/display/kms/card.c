#include "platform/display/kms/card.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "base/text.h"
#include "platform/display/kms/holder.h"

const char *kms_card_folder(void)
{
	const char *folder = getenv("RAMPD_DRI_DIR");
	return folder && *folder ? folder : "/dev/dri";
}

void kms_card_resolve(const char *name, char path[PATH_MAX])
{
	char joined[PATH_MAX];
	if (name[0] == '/')
		text_copy(joined, sizeof(joined), name);
	else
		(void)snprintf(joined, sizeof(joined), "%s/%s", kms_card_folder(), name);
	if (!realpath(joined, path))
		text_copy(path, PATH_MAX, joined);
}

static int is_card(const struct dirent *entry)
{
	return strncmp(entry->d_name, "card", 4) == 0;
}

void kms_card_each(void (*visit)(void *data, const char *path), void *data)
{
	struct dirent **entries = NULL;
	int count = scandir(kms_card_folder(), &entries, is_card, versionsort);
	for (int i = 0; i < count; i++) {
		char path[PATH_MAX];
		kms_card_resolve(entries[i]->d_name, path);
		visit(data, path);
		free(entries[i]);
	}
	free((void *)entries);
}

void kms_connector_name(const drmModeConnector *connector, char *name, size_t size)
{
	const char *type = drmModeGetConnectorTypeName(connector->connector_type);
	(void)snprintf(name, size, "%s-%u", type ? type : "Unknown", connector->connector_type_id);
}

uint32_t kms_connector_crtc(int fd, const drmModeConnector *connector)
{
	drmModeEncoder *encoder =
		connector->encoder_id ? drmModeGetEncoder(fd, connector->encoder_id) : NULL;
	uint32_t crtc = encoder ? encoder->crtc_id : 0;
	drmModeFreeEncoder(encoder);
	return crtc;
}

static bool has_outputs(int fd)
{
	drmModeRes *resources = drmModeGetResources(fd);
	bool result = resources && resources->count_crtcs > 0;
	drmModeFreeResources(resources);
	return result;
}

static bool open_device(struct kms_card *card, struct error *error)
{
	card->fd = open(card->path, O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	if (card->fd < 0 && (errno == EACCES || errno == EPERM))
		return error_set(error, ERROR_PERMISSION,
				 "no permission to open %s; add this user to the video group",
				 card->path);
	if (card->fd < 0)
		return error_set_errno(error, errno, "cannot open %s", card->path);
	if (!has_outputs(card->fd))
		return error_set(error, ERROR_UNSUPPORTED, "%s has no outputs", card->path);

	uint64_t modifiers = 0;
	const char *legacy = getenv("RAMPD_KMS_LEGACY");
	bool legacy_is_forced = legacy && *legacy && strcmp(legacy, "0") != 0;
	card->atomic =
		!legacy_is_forced && drmSetClientCap(card->fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0;
	card->takes_modifiers =
		drmGetCap(card->fd, DRM_CAP_ADDFB2_MODIFIERS, &modifiers) == 0 && modifiers;
	return true;
}

struct kms_card *kms_card_create(const char *path, struct error *error)
{
	struct kms_card *card = calloc(1, sizeof(*card));
	if (!card) {
		error_no_memory(error);
		return NULL;
	}
	text_copy(card->path, sizeof(card->path), path);
	if (open_device(card, error))
		return card;
	kms_card_destroy(card);
	return NULL;
}

void kms_card_destroy(struct kms_card *card)
{
	if (card && card->fd >= 0)
		close(card->fd);
	free(card);
}

bool kms_card_is_ours(const struct kms_card *card)
{
	return drmIsMaster(card->fd) && has_outputs(card->fd);
}

bool kms_card_claim(const struct kms_card *card, struct error *error)
{
	/* Without privilege, the only way to become master is to open the card while none is. */
	if (drmIsMaster(card->fd) || drmSetMaster(card->fd) == 0)
		return true;
	struct kms_holder holder = kms_holder_find("", card->path, 0);
	return kms_holder_blame(&holder, card->path, error);
}

uint32_t kms_property_find(int fd, uint32_t object, const char *name, uint64_t *value)
{
	drmModeObjectProperties *list = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	uint32_t id = 0;
	for (uint32_t i = 0; list && !id && i < list->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, list->props[i]);
		if (property && strcmp(property->name, name) == 0)
			id = list->props[i];
		if (id && value)
			*value = list->prop_values[i];
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(list);
	return id;
}
