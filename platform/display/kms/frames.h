/* Draws frames for the KMS display, and recovers when one does not get through. */
#pragma once

#include "platform/display/kms/state.h"

/* Keeps the scanout if its buffers are the right ones. After a failure, recovery is under way. */
bool kms_ensure_scanout(struct kms *kms, struct kms_output output);
/* The pacer's callback. `data` is the struct kms. */
void kms_draw(void *data, uint64_t time_usec);
