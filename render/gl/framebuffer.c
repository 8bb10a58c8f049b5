#include "render/gl/framebuffer.h"

/* What all four families have. */
#define SAMPLES 4

static void attach(const struct framebuffer *framebuffer, const struct gpu *gpu)
{
	const struct texture *color = &framebuffer->color;
	int width = color->format.width, height = color->format.height;
	GLenum depth = gpu->has_depth24 ? GL_DEPTH_COMPONENT24_OES : GL_DEPTH_COMPONENT16;
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer->name);
	glBindRenderbuffer(GL_RENDERBUFFER, framebuffer->depth);
	if (framebuffer->is_multisampled) {
		gpu->store_multisampled(GL_RENDERBUFFER, SAMPLES, depth, width, height);
		gpu->attach_multisampled(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
					 color->name, 0, SAMPLES);
	} else {
		glRenderbufferStorage(GL_RENDERBUFFER, depth, width, height);
		glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
				       color->name, 0);
	}
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER,
				  framebuffer->depth);
}

bool framebuffer_init(struct framebuffer *framebuffer, struct device *device, int width, int height,
		      bool multisampled)
{
	struct texture_format format = { .width = width, .height = height, .is_essential = true };
	*framebuffer = (struct framebuffer){ .is_multisampled = multisampled };
	if (!device_reserve_texture(device, &framebuffer->color, &format, NULL))
		return false;
	glGenFramebuffers(1, &framebuffer->name);
	glGenRenderbuffers(1, &framebuffer->depth);
	attach(framebuffer, &device->gpu);
	if (gpu_check("making a framebuffer", NULL) &&
	    glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE)
		return true;
	framebuffer_finish(framebuffer, device);
	return false;
}

void framebuffer_detach(struct framebuffer *framebuffer)
{
	if (!framebuffer->name)
		return;
	glDeleteFramebuffers(1, &framebuffer->name);
	glDeleteRenderbuffers(1, &framebuffer->depth);
	framebuffer->name = framebuffer->depth = 0;
}

void framebuffer_finish(struct framebuffer *framebuffer, struct device *device)
{
	framebuffer_detach(framebuffer);
	texture_finish(&device->units, &framebuffer->color);
}
