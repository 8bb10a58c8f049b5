#pragma once

#include "platform/display/kms/card.h"
#include "platform/display/kms/output.h"

/* Finds a primary plane for the CRTC at this index, with the best format that it takes. */
bool kms_plane_find(const struct kms_card *card, int crtc_index, struct kms_plane *plane);
