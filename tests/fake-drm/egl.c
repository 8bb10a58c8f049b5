/* EGL on GBM, with one context. GL calls go to the real library. */
#include <EGL/egl.h>

#include "tests/fake-drm/gpu.h"

/* A config is its visual. Alpha comes first, so taking the first config is a mistake. */
static uint32_t visuals[] = { DRM_FORMAT_ARGB8888, DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
static uint32_t multisampled_visuals[] = { DRM_FORMAT_ARGB8888, DRM_FORMAT_XRGB8888,
					   DRM_FORMAT_RGB565 };
static struct context {
	EGLConfig config;
	bool current, lost;
	struct gbm_surface *window;
} context;
static EGLint last_error = EGL_SUCCESS;

const struct fake_driver *fake_driver;

static EGLBoolean fail(EGLint error)
{
	last_error = error;
	return EGL_FALSE;
}

void fake_lose_context(void)
{
	context.lost = true;
}

void fake_gpu_draw(unsigned picture)
{
	if (context.current && context.window)
		fake_surface_draw(context.window, picture);
	else
		fake_reject(EINVAL, "drawing with no current window");
}

bool fake_gpu_is_multisampled(void)
{
	return context.window && context.window->is_multisampled;
}

static EGLDisplay get_display(UNUSED EGLenum platform, void *native,
			      UNUSED const EGLint *attributes)
{
	return native;
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *name)
{
	if (strcmp(name, "eglGetPlatformDisplayEXT") == 0)
		return (void (*)(void))get_display;
	return fake_driver && strncmp(name, "gl", 2) == 0 ? fake_driver->find_function(name) : NULL;
}

EGLBoolean eglInitialize(UNUSED EGLDisplay display, UNUSED EGLint *major, UNUSED EGLint *minor)
{
	fake_counts.gpu_objects++;
	return EGL_TRUE;
}

EGLBoolean eglTerminate(UNUSED EGLDisplay display)
{
	fake_counts.gpu_objects--;
	return EGL_TRUE;
}

EGLBoolean eglChooseConfig(UNUSED EGLDisplay display, const EGLint *wanted, EGLConfig *configs,
			   EGLint room, EGLint *count)
{
	bool multisampled = false;
	for (; *wanted != EGL_NONE; wanted += 2)
		multisampled |= wanted[0] == EGL_SAMPLES && wanted[1] > 0;
	*count = multisampled && fake_board.no_multisampling ? 0
							     : MIN(room, (EGLint)LENGTH(visuals));
	for (EGLint i = 0; i < *count; i++)
		configs[i] = multisampled ? &multisampled_visuals[i] : &visuals[i];
	return EGL_TRUE;
}

EGLBoolean eglGetConfigAttrib(UNUSED EGLDisplay display, EGLConfig config, EGLint name,
			      EGLint *value)
{
	if (name != EGL_NATIVE_VISUAL_ID)
		return fail(EGL_BAD_ATTRIBUTE);
	*value = *(EGLint *)config;
	return EGL_TRUE;
}

EGLContext eglCreateContext(UNUSED EGLDisplay display, EGLConfig config, UNUSED EGLContext share,
			    UNUSED const EGLint *attributes)
{
	if (fake_injected(FAKE_EGL_CONTEXT) < 0) {
		fail(EGL_BAD_ALLOC);
		return EGL_NO_CONTEXT;
	}
	if (fake_driver)
		fake_driver->create_context();
	context = (struct context){ .config = config };
	fake_counts.gpu_objects++;
	return &context;
}

EGLBoolean eglDestroyContext(UNUSED EGLDisplay display, UNUSED EGLContext destroyed)
{
	if (fake_driver)
		fake_driver->destroy_context();
	context = (struct context){ 0 };
	fake_counts.gpu_objects--;
	return EGL_TRUE;
}

EGLSurface eglCreateWindowSurface(UNUSED EGLDisplay display, EGLConfig config,
				  EGLNativeWindowType native, UNUSED const EGLint *attributes)
{
	struct gbm_surface *surface = (struct gbm_surface *)native;
	bool matches = surface->format == *(uint32_t *)config &&
		       (!context.config || context.config == config);
	for (size_t i = 0; i < LENGTH(multisampled_visuals); i++)
		surface->is_multisampled |= config == &multisampled_visuals[i];
	if (!matches)
		fake_reject(EINVAL, "the config does not match the surface");
	if (!matches || fake_injected(FAKE_EGL_WINDOW) < 0 ||
	    (surface->is_multisampled && fake_injected(FAKE_EGL_MULTISAMPLED_WINDOW) < 0)) {
		fail(matches ? EGL_BAD_ALLOC : EGL_BAD_MATCH);
		return EGL_NO_SURFACE;
	}
	if (fake_driver)
		fake_driver->create_window(surface);
	surface->has_window = true;
	return surface;
}

EGLBoolean eglDestroySurface(UNUSED EGLDisplay display, EGLSurface window)
{
	struct gbm_surface *surface = window;
	if (context.window == surface)
		fake_reject(EBUSY, "a current window outlives its destruction");
	if (fake_driver)
		fake_driver->destroy_window(surface);
	fake_surface_free_buffers(surface);
	surface->has_window = false;
	return EGL_TRUE;
}

EGLBoolean eglMakeCurrent(UNUSED EGLDisplay display, EGLSurface draw, UNUSED EGLSurface read,
			  EGLContext current)
{
	if (fake_driver)
		fake_driver->make_current(current != EGL_NO_CONTEXT, draw);
	context.current = current != EGL_NO_CONTEXT;
	context.window = draw;
	return EGL_TRUE;
}

EGLBoolean eglSwapBuffers(UNUSED EGLDisplay display, EGLSurface window)
{
	struct gbm_surface *surface = window;
	if (context.lost)
		return fail(EGL_CONTEXT_LOST);
	if (surface != context.window)
		return fail(EGL_BAD_SURFACE);
	if (fake_injected(FAKE_EGL_SWAP) < 0 || !fake_surface_acquire(surface))
		return fail(EGL_BAD_ALLOC);
	if (fake_driver)
		fake_driver->finish_frame(surface);
	surface->front = surface->back;
	surface->back = NULL;
	return EGL_TRUE;
}

EGLint eglGetError(void)
{
	EGLint error = last_error;
	last_error = EGL_SUCCESS;
	return error;
}

EGLSurface eglGetCurrentSurface(UNUSED EGLint which)
{
	return context.window;
}

EGLBoolean eglBindAPI(EGLenum api)
{
	return api == EGL_OPENGL_ES_API;
}

EGLBoolean eglReleaseThread(void)
{
	return EGL_TRUE;
}

const char *eglQueryString(UNUSED EGLDisplay display, UNUSED EGLint name)
{
	return "EGL_KHR_no_config_context";
}
