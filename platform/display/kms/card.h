/* An open DRM device that can set modes. */
#pragma once

#include <limits.h>
#include <xf86drmMode.h>

#include "base/error.h"

#define KMS_PATH_SIZE 256

struct kms_card {
	char path[KMS_PATH_SIZE];
	int fd;
	bool atomic, takes_modifiers;
};

/* /dev/dri, or RAMPD_DRI_DIR. */
const char *kms_card_folder(void);
/* Follows links such as those in /dev/dri/by-path, so that a card has one name. */
void kms_card_resolve(const char *name, char path[PATH_MAX]);
/* Visits the cards of that folder in order, and opens none. */
void kms_card_each(void (*visit)(void *data, const char *path), void *data);
/* As the kernel has it: "HDMI-A-1". */
void kms_connector_name(const drmModeConnector *connector, char *name, size_t size);
/* The CRTC that drives the connector now, or 0. */
uint32_t kms_connector_crtc(int fd, const drmModeConnector *connector);

/* Fails with ERROR_UNSUPPORTED for a GPU that has no outputs. */
struct kms_card *kms_card_create(const char *path, struct error *error);
void kms_card_destroy(struct kms_card *card);
/* False once the device has gone, or another program has taken it. */
bool kms_card_is_ours(const struct kms_card *card);
/* Becomes the DRM master, or fails with ERROR_BUSY and says who is. */
bool kms_card_claim(const struct kms_card *card, struct error *error);

/* The ID of the object's property, or 0 if it has none of that name. `value` may be NULL. */
uint32_t kms_property_find(int fd, uint32_t object, const char *name, uint64_t *value);
