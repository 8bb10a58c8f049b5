/* An EGL display with one GLES2 context. */
#pragma once

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdint.h>

#include "base/error.h"

struct gbm_device;
struct gbm_surface;

/* All zero when finished. */
struct egl {
	EGLDisplay display;
	EGLConfig config;
	/* For a window with four samples; NULL if the context can have none. */
	EGLConfig multisampled_config;
	EGLContext context;
	/* A swap found the context lost. Only a new one will draw again. */
	bool lost;
};

/* Both leave the context current, with no surface. After a failure, still call egl_finish. */
bool egl_init_surfaceless(struct egl *egl, struct error *error);
/* Takes a config with depth whose visual is the DRM fourcc `format`. */
bool egl_init_gbm(struct egl *egl, struct gbm_device *device, uint32_t format, struct error *error);
void egl_finish(struct egl *egl);

/* Makes the new window current. EGL_NO_SURFACE on failure. Multisampling needs its config. */
EGLSurface egl_window_create(struct egl *egl, struct gbm_surface *surface, bool multisampled,
			     struct error *error);
/* The context stays current. */
void egl_window_destroy(struct egl *egl, EGLSurface window);
bool egl_window_swap(struct egl *egl, EGLSurface window, struct error *error);

/* Whether the list of EGL or GL extensions, which may be NULL, holds `name`. */
bool egl_has_extension(const char *list, const char *name);
