#include "render/gl/target.h"

/* A tiler that starts with a full clear has nothing to load from memory. */
void target_begin_pass(const struct render_target *target, struct device *device,
		       struct color background)
{
	/* A clear obeys the depth mask. */
	device_set_raster(device,
			  (struct raster_state){ .depth_test = GL_LEQUAL, .cull = GL_BACK });
	glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
	glViewport(0, 0, target->width, target->height);
	glClearColor((float)background.r / 255, (float)background.g / 255,
		     (float)background.b / 255, 1);
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

/* And one that is told that depth is done with has none to store. A swap says so for a window. */
void target_end_pass(const struct render_target *target, const struct gpu *gpu)
{
	/* Mesa ignores a discard that names only half of a packed buffer. */
	static const GLenum attachments[] = { GL_DEPTH_ATTACHMENT, GL_STENCIL_ATTACHMENT };
	if (target->framebuffer && gpu->discard_framebuffer)
		gpu->discard_framebuffer(GL_FRAMEBUFFER, LENGTH(attachments), attachments);
}
