#include "tests/bench/measure.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "app/rampd/heap.h"
#include "base/clock.h"
#include "base/log.h"
#include "platform/display/egl.h"

#define WARM_FRAMES 3
#define COVERAGE_SAMPLES 8

void require(bool ok, const struct error *error)
{
	if (ok)
		return;
	log_error("%s", error->message);
	exit(EXIT_FAILURE);
}

struct run run_parse(int argc, char **argv, int more)
{
	require(argc > RUN_ARGUMENTS + more,
		&(struct error){ .message = "too few arguments; run ./dev bench" });
	heap_configure();
	return (struct run){ { (int)strtol(argv[1], NULL, 10), (int)strtol(argv[2], NULL, 10) },
			     strtod(argv[3], NULL) };
}

struct store *store_from(char **assignments)
{
	struct error error;
	struct store *store = store_create(&error);
	require(store, &error);
	for (; *assignments; assignments++)
		require(store_add_argument(store, *assignments, &error), &error);
	return store;
}

static void attach(GLenum attachment, GLenum format, struct size size)
{
	GLuint renderbuffer;
	glGenRenderbuffers(1, &renderbuffer);
	glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
	glRenderbufferStorage(GL_RENDERBUFFER, format, size.width, size.height);
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

void open_context(struct size size)
{
	static struct egl egl;
	struct error error;
	require(egl_init_surfaceless(&egl, &error), &error);
	GLuint framebuffer;
	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	attach(GL_COLOR_ATTACHMENT0, GL_RGBA8_OES, size);
	attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24_OES, size);
	glViewport(0, 0, size.width, size.height);
}

static void add_shader(GLuint program, GLenum stage, const char *source)
{
	GLuint shader = glCreateShader(stage);
	glShaderSource(shader, 1, &source, NULL);
	glCompileShader(shader);
	glAttachShader(program, shader);
}

GLuint use_program(const char *vertex, const char *fragment)
{
	GLuint program = glCreateProgram();
	add_shader(program, GL_VERTEX_SHADER, vertex);
	add_shader(program, GL_FRAGMENT_SHADER, fragment);
	glBindAttribLocation(program, 0, "position");
	glBindAttribLocation(program, 1, "normal");
	glLinkProgram(program);
	glUseProgram(program);
	struct error error;
	require(gpu_check("linking the shaders", &error), &error);
	return program;
}

static double measure_coverage(struct run run, draw_function draw, void *data)
{
	size_t count = (size_t)run.size.width * (size_t)run.size.height, covered = 0;
	uint32_t *pixels = calloc(count, sizeof *pixels);
	require(pixels, &(struct error){ .message = "out of memory" });
	for (int sample = 0; sample < COVERAGE_SAMPLES; sample++) {
		draw(data, run.seconds * (sample + 0.5) / COVERAGE_SAMPLES);
		glReadPixels(0, 0, run.size.width, run.size.height, GL_RGBA, GL_UNSIGNED_BYTE,
			     pixels);
		for (size_t i = 0; i < count; i++)
			covered += pixels[i] != pixels[0];
	}
	free(pixels);
	return (double)covered / (double)count / COVERAGE_SAMPLES;
}

void measure_frames(struct run run, draw_function draw, void *data)
{
	for (int frame = 0; frame < WARM_FRAMES; frame++)
		draw(data, 0);
	uint64_t start = clock_now_usec();
	clock_t cpu_start = clock();
	double elapsed = 0;
	int frames = 0;
	do {
		draw(data, elapsed);
		frames++;
		elapsed = (double)(clock_now_usec() - start) / USEC_PER_SEC;
	} while (elapsed < run.seconds);
	double cpu = (double)(clock() - cpu_start) / CLOCKS_PER_SEC;
	double coverage = measure_coverage(run, draw, data);
	struct error error;
	require(gpu_check("drawing", &error), &error);
	printf("{\"ms\": %f, \"cpu_ms\": %f, \"coverage\": %f, \"renderer\": \"%s, %s\"}\n",
	       1000 * elapsed / frames, 1000 * cpu / frames, coverage, glGetString(GL_RENDERER),
	       glGetString(GL_VERSION));
}
