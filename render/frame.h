/* What the draws of one frame have in common. */
#pragma once

#include "render/gl/quad.h"
#include "scene/camera.h"

struct frame {
	struct device *device;
	const struct quad *quad;
	const struct scene *scene;
	struct screen screen;
	struct camera camera;
	/* Of baked integers. */
	mat4 clip_from_vertex;
	/* To a direction in the cubemap. */
	mat3 sky_from_view;
	/* Drawn pixels for each of the screen's. */
	float density;
};

static inline float frame_shorter_side(const struct frame *frame)
{
	return fminf(frame->screen.whole.width, frame->screen.whole.height);
}

/* How many of the screen's pixels one pixel of outline.width or hatch.size comes to. */
static inline float frame_ink_scale(const struct frame *frame)
{
	return frame->scene->settings.outline_relative ? frame_shorter_side(frame) / 1080 : 1;
}
