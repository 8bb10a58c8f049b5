/* Backs the fake's context with one of Mesa's, and each of its windows with a pbuffer. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <dlfcn.h>
#include <stdio.h>

#include "base/text.h"
#include "tests/fake-drm/live/live.h"

/* The program's own EGL functions are the fake's. */
#define REAL(function) ((__typeof__(&(function)))find_in_egl(#function))

const GLubyte *__real_glGetString(GLenum name);
const GLubyte *__wrap_glGetString(GLenum name);

static EGLDisplay display;
static EGLContext context;
static char renderer[64], next_renderer[sizeof(renderer)];

static void require(bool done, const char *what)
{
	if (done)
		return;
	fprintf(stderr, "the fake board cannot %s\n", what);
	abort();
}

static void *find_in_egl(const char *name)
{
	static void *library;
	if (!library)
		library = dlopen("libEGL.so.1", RTLD_NOW);
	void *function = library ? dlsym(library, name) : NULL;
	require(function, "load EGL");
	return function;
}

static void create_context(void)
{
	static const EGLint version[] = { EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE };
	display = REAL(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
	require(REAL(eglInitialize)(display, NULL, NULL), "start Mesa");
	context = REAL(eglCreateContext)(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
	require(context, "make a context");
	memcpy(renderer, next_renderer, sizeof(renderer));
}

static void destroy_context(void)
{
	REAL(eglDestroyContext)(display, context);
	REAL(eglTerminate)(display);
	REAL(eglReleaseThread)();
}

/* EGL sorts deeper colour first, and cannot be asked for an exact depth. */
static EGLConfig find_config(EGLint samples)
{
	const EGLint wanted[] = { EGL_SURFACE_TYPE,   EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
				  EGL_OPENGL_ES2_BIT, EGL_DEPTH_SIZE,  24,
				  EGL_SAMPLES,	      samples,	       EGL_NONE };
	EGLConfig configs[256];
	EGLint count = 0, red = 0, alpha = 0;
	REAL(eglChooseConfig)(display, wanted, configs, LENGTH(configs), &count);
	for (EGLint i = 0; i < count; i++) {
		REAL(eglGetConfigAttrib)(display, configs[i], EGL_RED_SIZE, &red);
		REAL(eglGetConfigAttrib)(display, configs[i], EGL_ALPHA_SIZE, &alpha);
		if (red == 8 && alpha == 8)
			return configs[i];
	}
	return NULL;
}

static void create_window(struct gbm_surface *surface)
{
	const EGLint size[] = { EGL_WIDTH, (EGLint)surface->width, EGL_HEIGHT,
				(EGLint)surface->height, EGL_NONE };
	EGLConfig config = find_config(surface->is_multisampled ? 4 : 0);
	require(config, "find a config for a pbuffer");
	surface->drawable = REAL(eglCreatePbufferSurface)(display, config, size);
	require(surface->drawable, "make a pbuffer");
}

static void destroy_window(struct gbm_surface *surface)
{
	REAL(eglDestroySurface)(display, surface->drawable);
}

static void make_current(bool has_context, struct gbm_surface *surface)
{
	EGLSurface pbuffer = surface ? surface->drawable : EGL_NO_SURFACE;
	require(REAL(eglMakeCurrent)(display, pbuffer, pbuffer, has_context ? context : NULL),
		"make a context current");
}

static void finish_frame(struct gbm_surface *surface)
{
	GLint bound = 0;
	glGetIntegerv(GL_FRAMEBUFFER_BINDING, &bound);
	glBindFramebuffer(GL_FRAMEBUFFER, 0);
	glReadPixels(0, 0, (GLsizei)surface->width, (GLsizei)surface->height, GL_RGBA,
		     GL_UNSIGNED_BYTE, fake_surface_map(surface));
	glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)bound);
}

static void (*find_function(const char *name))(void)
{
	return REAL(eglGetProcAddress)(name);
}

const struct fake_driver llvmpipe_driver = {
	.create_context = create_context,
	.destroy_context = destroy_context,
	.create_window = create_window,
	.destroy_window = destroy_window,
	.make_current = make_current,
	.finish_frame = finish_frame,
	.find_function = find_function,
};

void llvmpipe_rename(const char *name)
{
	text_copy(next_renderer, sizeof(next_renderer), name);
}

const GLubyte *__wrap_glGetString(GLenum name)
{
	return name == GL_RENDERER && renderer[0] ? (const GLubyte *)renderer
						  : __real_glGetString(name);
}
