/* A display with no screen: frames go to renderbuffers, from where they can be read back. */
#include <GLES2/gl2.h>
#include <GLES2/gl2ext.h>
#include <stdlib.h>

#include "base/clock.h"
#include "platform/display/display_backend.h"
#include "platform/display/egl.h"

#define REFRESH_MILLIHERTZ 60000

struct headless {
	struct display base;
	struct egl egl;
	/* These go with the context. */
	GLuint framebuffer, color, depth;
	bool listener_has_context;
	sd_event_source *power_switch;
};

static void draw(void *data, uint64_t time_usec)
{
	struct headless *headless = data;
	const struct display_listener *listener = &headless->base.listener;
	int width = headless->base.status.width, height = headless->base.status.height;
	struct display_frame frame = {
		.framebuffer = headless->framebuffer,
		.width = width,
		.height = height,
		.screen_width = width,
		.screen_height = height,
		.scale = display_fit_scale(&headless->base.fit, width, height),
		.time_usec = time_usec,
	};
	glBindFramebuffer(GL_FRAMEBUFFER, frame.framebuffer);
	listener->draw(listener->data, &frame);
	glFinish();
	struct display_feedback feedback = pacer_shown(&headless->base.pacer, clock_now_usec());
	if (listener->shown)
		listener->shown(listener->data, &feedback);
}

static bool check_size(int width, int height, struct error *error)
{
	GLint limit = 0, viewport[2] = { 0 };
	glGetIntegerv(GL_MAX_RENDERBUFFER_SIZE, &limit);
	glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport);
	int max_width = MIN(limit, viewport[0]), max_height = MIN(limit, viewport[1]);
	if (width < 1 || height < 1)
		return error_set(error, ERROR_BAD_VALUE, "%dx%d is not a size; use at least 1x1",
				 width, height);
	if (width > max_width || height > max_height)
		return error_set(error, ERROR_TOO_LARGE,
				 "%dx%d is more than this GPU can draw; use at most %dx%d", width,
				 height, max_width, max_height);
	return true;
}

static GLuint attach(GLenum attachment, GLenum format, int width, int height)
{
	GLuint renderbuffer = 0;
	glGenRenderbuffers(1, &renderbuffer);
	glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
	glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
	return renderbuffer;
}

static bool create_framebuffer(struct headless *headless, int width, int height,
			       struct error *error)
{
	const char *extensions = (const char *)glGetString(GL_EXTENSIONS);
	if (!egl_has_extension(extensions, "GL_OES_rgb8_rgba8"))
		return error_set(error, ERROR_GPU,
				 "the GPU cannot draw off screen: it lacks GL_OES_rgb8_rgba8");
	GLenum depth = egl_has_extension(extensions, "GL_OES_depth24") ? GL_DEPTH_COMPONENT24_OES
								       : GL_DEPTH_COMPONENT16;
	glGenFramebuffers(1, &headless->framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, headless->framebuffer);
	headless->color = attach(GL_COLOR_ATTACHMENT0, GL_RGBA8_OES, width, height);
	headless->depth = attach(GL_DEPTH_ATTACHMENT, depth, width, height);
	if (glGetError() != GL_NO_ERROR ||
	    glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
		return error_set(error, ERROR_GPU,
				 "the GPU cannot make a %dx%d picture; try a smaller size", width,
				 height);
	return true;
}

static void destroy(struct display *display)
{
	struct headless *headless = (struct headless *)display;
	if (headless->listener_has_context && display->listener.context_ending)
		display->listener.context_ending(display->listener.data);
	egl_finish(&headless->egl);
	sd_event_source_disable_unref(headless->power_switch);
	pacer_finish(&display->pacer);
	free(headless);
}

static void draw_now(struct display *display)
{
	pacer_draw_now(&display->pacer);
}

static int on_power_switch(UNUSED sd_event_source *source, void *data)
{
	struct display *display = data;
	if (display->wants_off == (display->status.state == DISPLAY_OFF))
		return 0;
	display->status.state = display->wants_off ? DISPLAY_OFF : DISPLAY_LIT;
	if (display->wants_off)
		pacer_stop(&display->pacer);
	else
		pacer_start(&display->pacer, REFRESH_MILLIHERTZ);
	if (display->listener.changed)
		display->listener.changed(display->listener.data);
	return 0;
}

static void power_changed(struct display *display)
{
	sd_event_source_set_enabled(((struct headless *)display)->power_switch, SD_EVENT_ONESHOT);
}

static bool add_power_switch(struct headless *headless, sd_event *loop, struct error *error)
{
	int result = sd_event_add_defer(loop, &headless->power_switch, on_power_switch, headless);
	/* Ahead of a frame that is due. */
	if (result >= 0)
		result = sd_event_source_set_priority(headless->power_switch,
						      SD_EVENT_PRIORITY_IMPORTANT);
	if (result >= 0)
		result = sd_event_source_set_enabled(headless->power_switch, SD_EVENT_OFF);
	return result >= 0 || error_set_errno(error, -result, "cannot make the power switch");
}

struct display *display_create_headless(sd_event *loop, int width, int height,
					const struct display_listener *listener,
					struct error *error)
{
	static const struct display_backend backend = { .destroy = destroy,
							.power_changed = power_changed,
							.draw_now = draw_now };
	struct headless *headless = calloc(1, sizeof(*headless));
	if (!headless) {
		error_no_memory(error);
		return NULL;
	}
	struct display *display = &headless->base;
	display->backend = &backend;
	display->listener = *listener;
	display->status = (struct display_status){
		.state = DISPLAY_LIT,
		.backend = "headless",
		.width = width,
		.height = height,
		.refresh_millihertz = REFRESH_MILLIHERTZ,
		.buffer_width = width,
		.buffer_height = height,
	};
	if (!pacer_init(&display->pacer, loop, PACER_TIMER, draw, headless, error) ||
	    !add_power_switch(headless, loop, error) ||
	    !egl_init_surfaceless(&headless->egl, error) || !check_size(width, height, error) ||
	    !create_framebuffer(headless, width, height, error) ||
	    (listener->context_ready && !listener->context_ready(listener->data, error))) {
		destroy(display);
		return NULL;
	}
	headless->listener_has_context = true;
	pacer_start(&display->pacer, REFRESH_MILLIHERTZ);
	return display;
}
