/* A cubemap, through an ordinary lens or a fisheye. The camera's first view is of the face +z. */
#pragma once

#include "render/frame.h"

/* For frame.sky_from_view. */
void sky_orient(struct frame *frame);
void sky_draw(struct frame *frame, const struct texture *sky);

bool sky_disc_init(struct gpu_mesh *disc, struct error *error);
void sky_draw_fisheye(struct frame *frame, const struct texture *sky, const struct gpu_mesh *disc);
