/*
 * Preloaded into rampd, for the faults that no input provokes. While the file $RAMPD_GL_FAULT holds
 * a GL error's number, each upload of a texture raises it. The wall clock reads 1970.
 */
#include <GLES2/gl2.h>
#include <stdatomic.h>
#include <time.h>

#include "tests/support/preload.h"

static atomic_uint *fault;
static _Thread_local GLenum raised;

__attribute__((constructor)) static void start(void)
{
	fault = preload_share("RAMPD_GL_FAULT", sizeof *fault);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
void glTexImage2D(GLenum target, GLint level, GLint stored, GLsizei width, GLsizei height,
		  GLint border, GLenum format, GLenum type, const void *texels)
{
	raised = *fault;
	NEXT(glTexImage2D)(target, level, stored, width, height, border, format, type, texels);
}

GLenum glGetError(void)
{
	GLenum error = raised ? raised : NEXT(glGetError)();
	raised = GL_NO_ERROR;
	return error;
}

int clock_gettime(clockid_t clock, struct timespec *time)
{
	int result = NEXT(clock_gettime)(clock, time);
	if (result == 0 && clock == CLOCK_REALTIME)
		time->tv_sec %= 86400;
	return result;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
