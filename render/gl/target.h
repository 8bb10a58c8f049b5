/* Somewhere to draw, and how a pass over it begins and ends so that a tiler does the least work. */
#pragma once

#include "render/gl/device.h"

struct render_target {
	/* Zero for a window. */
	GLuint framebuffer;
	int width, height;
	/* What it fills once the display has scaled it. Lengths in settings are in these pixels. */
	int screen_width, screen_height;
	/* The share of the screen's width and height at which the scene is to be drawn. */
	float scale;
	bool is_multisampled;
	/* No frame follows, so there is no frame rate to keep. */
	bool is_only_frame;
};

/* Binds it, and clears all of it. */
void target_begin_pass(const struct render_target *target, struct device *device,
		       struct color background);
void target_end_pass(const struct render_target *target, const struct gpu *gpu);
