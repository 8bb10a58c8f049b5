#include "platform/display/egl.h"

#include <GLES2/gl2.h>
#include <GLES2/gl2ext.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"

#define MAX_CONFIGS 512
#define DRIVER_REMEDY "; check that Mesa is installed (libegl-mesa0 and libgl1-mesa-dri)"

static bool fail(struct error *error, const char *what, const char *remedy)
{
	return error_set(error, ERROR_GPU, "cannot %s (EGL error 0x%04x)%s", what,
			 (unsigned)eglGetError(), remedy);
}

bool egl_has_extension(const char *list, const char *name)
{
	size_t length = strlen(name);
	for (const char *at = list; at && (at = strstr(at, name)); at += length)
		if ((at == list || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
			return true;
	return false;
}

static bool open_display(struct egl *egl, EGLenum platform, void *native, struct error *error)
{
	/* The core function needs EGL 1.5, which vc4 and lima do not always reach. */
	PFNEGLGETPLATFORMDISPLAYEXTPROC get_display =
		(PFNEGLGETPLATFORMDISPLAYEXTPROC)eglGetProcAddress("eglGetPlatformDisplayEXT");
	*egl = (struct egl){ .display = get_display ? get_display(platform, native, NULL) : NULL };
	if (!egl->display || !eglInitialize(egl->display, NULL, NULL) ||
	    !eglBindAPI(EGL_OPENGL_ES_API))
		return fail(error, "start EGL", DRIVER_REMEDY);
	return true;
}

static void GL_APIENTRY on_message(UNUSED GLenum source, UNUSED GLenum type, UNUSED GLuint id,
				   UNUSED GLenum severity, UNUSED GLsizei length,
				   const GLchar *message, UNUSED const void *data)
{
	size_t size = strlen(message);
	while (size > 0 && message[size - 1] == '\n')
		size--;
	log_info("gl: %.*s", (int)size, message);
}

/* Logs the driver's own messages, such as errors, performance warnings and shader statistics. */
static void log_gl_messages(void)
{
	if (!egl_has_extension((const char *)glGetString(GL_EXTENSIONS), "GL_KHR_debug")) {
		log_warning("RAMPD_GL_DEBUG is set, but the driver lacks GL_KHR_debug");
		return;
	}
	PFNGLDEBUGMESSAGECALLBACKKHRPROC set_callback =
		(PFNGLDEBUGMESSAGECALLBACKKHRPROC)eglGetProcAddress("glDebugMessageCallbackKHR");
	PFNGLDEBUGMESSAGECONTROLKHRPROC control =
		(PFNGLDEBUGMESSAGECONTROLKHRPROC)eglGetProcAddress("glDebugMessageControlKHR");

	set_callback(on_message, NULL);
	/* Messages of low severity are off until asked for. */
	control(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
	glEnable(GL_DEBUG_OUTPUT_KHR);
	glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS_KHR);
}

static bool create_context(struct egl *egl, struct error *error)
{
	EGLint attributes[] = { EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE,
				EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR, EGL_NONE };
	const char *wanted = getenv("RAMPD_GL_DEBUG");
	bool debug = wanted && *wanted;
	if (debug && egl_has_extension(eglQueryString(egl->display, EGL_EXTENSIONS),
				       "EGL_KHR_create_context"))
		attributes[2] = EGL_CONTEXT_FLAGS_KHR;

	EGLConfig config = egl->multisampled_config ? EGL_NO_CONFIG_KHR : egl->config;
	egl->context = eglCreateContext(egl->display, config, EGL_NO_CONTEXT, attributes);
	if (!egl->context ||
	    !eglMakeCurrent(egl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, egl->context))
		return fail(error, "make an OpenGL ES 2 context", DRIVER_REMEDY);
	if (debug)
		log_gl_messages();
	return true;
}

bool egl_init_surfaceless(struct egl *egl, struct error *error)
{
	static const EGLint wanted[] = { EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE,
					 EGL_OPENGL_ES2_BIT, EGL_NONE };
	EGLint count = 0;
	if (!open_display(egl, EGL_PLATFORM_SURFACELESS_MESA, NULL, error))
		return false;
	if (!eglChooseConfig(egl->display, wanted, &egl->config, 1, &count) || count == 0)
		return fail(error, "find an OpenGL ES 2 config", DRIVER_REMEDY);
	return create_context(egl, error);
}

/* EGL cannot filter by visual. It sorts multisampling and stencil last, so the first match wins. */
static EGLConfig find_config(const struct egl *egl, uint32_t format, EGLint depth, EGLint samples)
{
	const EGLint wanted[] = { EGL_RENDERABLE_TYPE,
				  EGL_OPENGL_ES2_BIT,
				  EGL_DEPTH_SIZE,
				  depth,
				  EGL_SAMPLES,
				  samples,
				  EGL_NONE };
	EGLConfig configs[MAX_CONFIGS];
	EGLint count = 0;
	eglChooseConfig(egl->display, wanted, configs, MAX_CONFIGS, &count);
	for (EGLint i = 0, visual; i < count; i++)
		if (eglGetConfigAttrib(egl->display, configs[i], EGL_NATIVE_VISUAL_ID, &visual) &&
		    (uint32_t)visual == format)
			return configs[i];
	return NULL;
}

static EGLConfig find_window_config(const struct egl *egl, uint32_t format, EGLint samples)
{
	EGLConfig config = find_config(egl, format, 24, samples);
	return config ? config : find_config(egl, format, 16, samples);
}

bool egl_init_gbm(struct egl *egl, struct gbm_device *device, uint32_t format, struct error *error)
{
	if (!open_display(egl, EGL_PLATFORM_GBM_KHR, device, error))
		return false;
	egl->config = find_window_config(egl, format, 0);
	if (!egl->config)
		return error_set(
			error, ERROR_GPU,
			"the GPU cannot draw with depth in a format that the display takes");
	/* Only a context with no config of its own can move between the two kinds of window. */
	if (egl_has_extension(eglQueryString(egl->display, EGL_EXTENSIONS),
			      "EGL_KHR_no_config_context"))
		egl->multisampled_config = find_window_config(egl, format, 4);
	return create_context(egl, error);
}

void egl_finish(struct egl *egl)
{
	if (egl->context) {
		eglMakeCurrent(egl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
		eglDestroyContext(egl->display, egl->context);
	}
	if (egl->display) {
		eglTerminate(egl->display);
		eglReleaseThread();
	}
	*egl = (struct egl){ 0 };
}

EGLSurface egl_window_create(struct egl *egl, struct gbm_surface *surface, bool multisampled,
			     struct error *error)
{
	EGLConfig config = multisampled ? egl->multisampled_config : egl->config;
	EGLSurface window =
		eglCreateWindowSurface(egl->display, config, (EGLNativeWindowType)surface, NULL);
	if (window && eglMakeCurrent(egl->display, window, window, egl->context))
		return window;
	fail(error, "make a window on the display", "");
	egl_window_destroy(egl, window);
	return EGL_NO_SURFACE;
}

void egl_window_destroy(struct egl *egl, EGLSurface window)
{
	if (!window)
		return;
	if (eglGetCurrentSurface(EGL_DRAW) == window)
		eglMakeCurrent(egl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, egl->context);
	eglDestroySurface(egl->display, window);
}

bool egl_window_swap(struct egl *egl, EGLSurface window, struct error *error)
{
	if (eglSwapBuffers(egl->display, window))
		return true;
	EGLint code = eglGetError();
	egl->lost |= code == EGL_CONTEXT_LOST;
	return error_set(error, ERROR_GPU, "cannot finish a frame (EGL error 0x%04x)",
			 (unsigned)code);
}
