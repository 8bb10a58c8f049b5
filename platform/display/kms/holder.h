/* The kernel tells no ordinary user who the DRM master is, so this looks through /proc. */
#pragma once

#include "base/error.h"

/* Both are empty if nothing points to anyone. */
struct kms_holder {
	char name[32];
	/* " (open in weston, pid 412)" or " (probably Xorg, pid 388)". */
	char remark[96];
};

/* `root` goes before "/proc". Neither this process nor the pid `innocent` is a suspect. */
struct kms_holder kms_holder_find(const char *root, const char *card_path, long innocent);
/* Fails with ERROR_BUSY. */
bool kms_holder_blame(const struct kms_holder *holder, const char *card_path, struct error *error);
