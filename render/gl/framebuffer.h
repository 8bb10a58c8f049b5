/* A texture that can be drawn into, with a depth buffer. */
#pragma once

#include "render/gl/device.h"

/* Zeroed, it is none. */
struct framebuffer {
	GLuint name, depth;
	struct texture color;
	bool is_multisampled;
};

/* Leaves it bound. Multisampling needs gpu.attach_multisampled. False if the GPU has no room. */
bool framebuffer_init(struct framebuffer *framebuffer, struct device *device, int width, int height,
		      bool multisampled);
/* Frees all but the texture, which keeps the picture. */
void framebuffer_detach(struct framebuffer *framebuffer);
void framebuffer_finish(struct framebuffer *framebuffer, struct device *device);
