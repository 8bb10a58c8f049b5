#include "platform/display/egl_debug.h"

#include <GLES2/gl2.h>
#include <GLES2/gl2ext.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "platform/display/egl.h"

bool egl_debug_wanted(void)
{
	const char *value = getenv("RAMPD_GL_DEBUG");
	return value && *value;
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

void egl_debug_start(void)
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
