/* WIDTH HEIGHT SECONDS WAY DRAWS: small draws, each with another image than the one before. */
#include <stdlib.h>
#include <string.h>

#include "tests/bench/measure.h"

#define IMAGES 8
#define SIDE 128

static uint32_t images[IMAGES][SIDE * SIDE];
static GLuint textures[IMAGES];
static GLint sampler;
static long draws;

static void upload(GLuint image)
{
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE,
			images[image]);
}

static void rebind(GLuint image)
{
	glBindTexture(GL_TEXTURE_2D, textures[image]);
}

static void point_sampler(GLuint image)
{
	glUniform1i(sampler, (GLint)image);
}

static struct way {
	const char *name;
	void (*change)(GLuint image);
} ways[] = { { "upload", upload }, { "rebind", rebind }, { "sampler", point_sampler } };

/* Leaves each on a unit of its own, and unit 0 active. */
static void make_textures(void)
{
	glGenTextures(IMAGES, textures);
	for (GLuint image = IMAGES; image-- > 0;) {
		memset(images[image], 255 - 16 * (int)image, sizeof images[image]);
		glActiveTexture(GL_TEXTURE0 + image);
		rebind(image);
		glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIDE, SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE,
			     images[image]);
		glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	}
}

static void draw(void *data, double seconds UNUSED)
{
	const struct way *way = data;
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
	for (long i = 0; i < draws; i++) {
		way->change((GLuint)(i % IMAGES));
		glDrawArrays(GL_TRIANGLES, 0, 3);
	}
	glFinish();
}

int main(int argc, char **argv)
{
	static const float triangle[] = { 0, 0, 0.1f, 0, 0, 0.1f };
	struct run run = run_parse(argc, argv, 2);
	draws = strtol(argv[RUN_ARGUMENTS + 2], NULL, 10);
	open_context(run.size);
	GLuint program = use_program("attribute vec4 position; varying vec2 at;"
				     "void main() { gl_Position = position; at = position.xy; }",
				     "uniform sampler2D image; varying mediump vec2 at;"
				     "void main() { gl_FragColor = texture2D(image, at); }");
	sampler = glGetUniformLocation(program, "image");
	make_textures();
	GLuint buffer;
	glGenBuffers(1, &buffer);
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	glBufferData(GL_ARRAY_BUFFER, sizeof triangle, triangle, GL_STATIC_DRAW);
	glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
	glEnableVertexAttribArray(0);
	for (struct way *way = ways; way < ways + LENGTH(ways); way++) {
		if (strcmp(way->name, argv[RUN_ARGUMENTS + 1]) == 0) {
			measure_frames(run, draw, way);
			return EXIT_SUCCESS;
		}
	}
	return EXIT_USAGE;
}
