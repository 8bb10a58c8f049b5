/*
 * probe VERTEX FRAGMENT CASE...
 *
 * Draws one frame for each CASE with these shaders, and logs as `rampd --shaders` does. A case is
 * a list such as "short3,ubyte4n,no-clear": the formats of the attributes `position` and `normal`,
 * which default to float3, and any faults to commit on purpose.
 */
#include <EGL/egl.h>
#include <GLES2/gl2.h>
#include <GLES2/gl2ext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "platform/display/egl.h"

#define WIDTH 320
#define HEIGHT 240

static const struct type {
	const char *name;
	GLenum type;
} types[] = {
	{ "byte", GL_BYTE },   { "ubyte", GL_UNSIGNED_BYTE },
	{ "short", GL_SHORT }, { "ushort", GL_UNSIGNED_SHORT },
	{ "float", GL_FLOAT },
};

static void attach_shader(GLuint program, GLenum stage, const char *source)
{
	GLuint shader = glCreateShader(stage);
	glShaderSource(shader, 1, &source, NULL);
	glCompileShader(shader);
	glAttachShader(program, shader);
}

static void use_program(const char *vertex, const char *fragment)
{
	GLuint program = glCreateProgram();
	attach_shader(program, GL_VERTEX_SHADER, vertex);
	attach_shader(program, GL_FRAGMENT_SHADER, fragment);
	glBindAttribLocation(program, 0, "position");
	glBindAttribLocation(program, 1, "normal");
	glLinkProgram(program);
	glUseProgram(program);
}

static void attach_buffer(GLenum attachment, GLenum format)
{
	GLuint buffer;
	glGenRenderbuffers(1, &buffer);
	glBindRenderbuffer(GL_RENDERBUFFER, buffer);
	glRenderbufferStorage(GL_RENDERBUFFER, format, WIDTH, HEIGHT);
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
}

static void create_objects(void)
{
	static const uint8_t zeros[256];
	GLuint target, vertices;
	glGenFramebuffers(1, &target);
	glBindFramebuffer(GL_FRAMEBUFFER, target);
	attach_buffer(GL_COLOR_ATTACHMENT0, GL_RGBA8_OES);
	attach_buffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24_OES);
	glViewport(0, 0, WIDTH, HEIGHT);
	glEnable(GL_DEPTH_TEST);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, zeros);
	glGenBuffers(1, &vertices);
	glBindBuffer(GL_ARRAY_BUFFER, vertices);
	glBufferData(GL_ARRAY_BUFFER, sizeof zeros, zeros, GL_STATIC_DRAW);
}

static void select_formats(const char *words)
{
	for (GLuint attribute = 0; attribute < 2; attribute++) {
		glEnableVertexAttribArray(attribute);
		glVertexAttribPointer(attribute, 3, GL_FLOAT, GL_FALSE, 16, NULL);
		for (const struct type *type = types; type < types + LENGTH(types); type++) {
			size_t length = strlen(type->name);
			if (strncmp(words, type->name, length) == 0)
				glVertexAttribPointer(attribute, words[length] - '0', type->type,
						      words[length + 1] == 'n', 16, NULL);
		}
		words += strcspn(words, ",");
		words += *words == ',';
	}
}

static void draw_frame(const char *words)
{
	PFNGLDISCARDFRAMEBUFFEREXTPROC discard =
		(PFNGLDISCARDFRAMEBUFFEREXTPROC)eglGetProcAddress("glDiscardFramebufferEXT");
	select_formats(words);
	glClear(GL_DEPTH_BUFFER_BIT | (strstr(words, "no-clear") ? 0 : GL_COLOR_BUFFER_BIT));
	if (strstr(words, "flush"))
		glFlush();
	if (strstr(words, "wide-indices"))
		glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, (GLuint[]){ 0, 1, 2 });
	else if (!strstr(words, "no-draw"))
		glDrawArrays(GL_TRIANGLES, 0, 3);
	if (!strstr(words, "keep-depth"))
		discard(GL_FRAMEBUFFER, 2,
			(GLenum[]){ GL_DEPTH_ATTACHMENT, GL_STENCIL_ATTACHMENT });
	glFinish();
}

int main(int argc, char **argv)
{
	if (argc < 4) {
		fputs("Usage: probe VERTEX_SOURCE FRAGMENT_SOURCE CASE...\n", stderr);
		return 2;
	}
	struct egl egl = { 0 };
	struct error error;
	if (!egl_init_surfaceless(&egl, &error)) {
		fprintf(stderr, "probe: %s\n", error.message);
		return 1;
	}
	create_objects();
	for (int i = 3; i < argc; i++) {
		fprintf(stderr, "variant %s\n", argv[i]);
		if (i == 3)
			use_program(argv[1], argv[2]);
		draw_frame(argv[i]);
	}
	bool failed = glGetError() != GL_NO_ERROR;
	egl_finish(&egl);
	return failed;
}
