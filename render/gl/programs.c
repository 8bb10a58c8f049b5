#include "render/gl/programs.h"

#include <stdlib.h>

#include "base/embedded.h"

extern const struct embedded_set vertex_shaders, fragment_shaders;

#define X(name) #name,
static const char *const attribute_names[] = { SHADER_ATTRIBUTES(X) };
static const char *const sampler_names[] = { SHADER_SAMPLERS(X) };
#undef X
#define X(name) "#define " #name "\n",
static const char *const feature_macros[] = { SHADER_FEATURES(X) };
#undef X

/*
 * No shader needs highp. TEXCOORD marks a coordinate that goes to a fetch untouched: lima keeps
 * such a one at 24 bits by itself, whereas Midgard would store it as fp16 unless asked.
 */
static const char *const precision_macros[] = {
	[PRECISION_MIXED] = "#ifdef GL_FRAGMENT_PRECISION_HIGH\n#define TEXCOORD highp\n"
			    "#else\n#define TEXCOORD mediump\n#endif\n",
	[PRECISION_FP16] = "#define TEXCOORD mediump\n",
	[PRECISION_FP32] = "#ifdef GL_FRAGMENT_PRECISION_HIGH\n#define mediump highp\n#endif\n"
			   "#define TEXCOORD mediump\n",
};

static bool attach(const struct program *program, GLenum stage, const struct embedded_file *file,
		   struct error *error)
{
	const char *parts[FEATURE_COUNT + 4] = { "#version 100\n",
						 precision_macros[program->precision] };
	GLsizei count = 2;
	for (unsigned i = 0; i < FEATURE_COUNT; i++)
		if (program->variant.features & 1u << i)
			parts[count++] = feature_macros[i];
	parts[count++] = "#line 1\n";
	parts[count++] = file->data;

	GLuint shader = glCreateShader(stage);
	glShaderSource(shader, count, parts, NULL);
	glCompileShader(shader);
	GLint compiled = GL_FALSE;
	char log[512] = "";
	glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
	glGetShaderInfoLog(shader, sizeof log, NULL, log);
	glAttachShader(program->name, shader);
	glDeleteShader(shader);
	return compiled || error_set(error, ERROR_GPU, "%s", log);
}

/* A linked program has no more use for its shaders, whose syntax trees are large. */
static void release_shaders(GLuint program)
{
	GLuint shaders[2];
	GLsizei count = 0;
	glGetAttachedShaders(program, LENGTH(shaders), &count, shaders);
	for (GLsizei i = 0; i < count; i++)
		glDetachShader(program, shaders[i]);
}

static bool link_program(const struct program *unlinked, struct error *error)
{
	GLuint program = unlinked->name;
	struct variant variant = unlinked->variant;
	const struct shader_description *shader = &shader_table[variant.shader];
	if (!variant_is_listed(variant))
		return error_set(error, ERROR_GPU, "it is not in the list of variants");
	if (!attach(unlinked, GL_VERTEX_SHADER, embedded_find(&vertex_shaders, shader->vertex),
		    error) ||
	    !attach(unlinked, GL_FRAGMENT_SHADER,
		    embedded_find(&fragment_shaders, shader->fragment), error))
		return false;
	for (GLuint i = 0; i < ATTRIBUTE_COUNT; i++)
		glBindAttribLocation(program, i, attribute_names[i]);
	glLinkProgram(program);
	GLint linked = GL_FALSE;
	char log[512] = "";
	glGetProgramiv(program, GL_LINK_STATUS, &linked);
	glGetProgramInfoLog(program, sizeof log, NULL, log);
	release_shaders(program);
	return linked || error_set(error, ERROR_GPU, "%s", log);
}

static void find_uniforms(struct program *program)
{
#define X(uniform) program->uniforms.uniform = glGetUniformLocation(program->name, #uniform);
	SHADER_UNIFORMS(X)
#undef X
	for (size_t i = 0; i < SAMPLER_COUNT; i++)
		program->samplers[i].location =
			glGetUniformLocation(program->name, sampler_names[i]);
}

static void program_destroy(struct program *program)
{
	glDeleteProgram(program->name);
	free(program);
}

struct program *programs_get(struct programs *programs, struct variant variant, struct error *error)
{
	for (struct program *known = programs->first; known; known = known->next)
		if (known->variant.shader == variant.shader &&
		    known->variant.features == variant.features &&
		    known->precision == programs->precision)
			return known;
	struct program *program = malloc(sizeof *program);
	if (!program) {
		error_no_memory(error);
		return NULL;
	}
	*program = (struct program){ variant, programs->precision, glCreateProgram(),
				     .next = programs->first };
	if (!link_program(program, error)) {
		char name[256];
		variant_name(variant, name, sizeof name);
		error_prefix(error, "the shader %s cannot be built on this GPU; please report it",
			     name);
		program_destroy(program);
		return NULL;
	}
	find_uniforms(program);
	programs->first = program;
	programs->compiled++;
	return program;
}

void programs_finish(struct programs *programs)
{
	glUseProgram(0);
	for (struct program *program = programs->first, *next; program; program = next) {
		next = program->next;
		program_destroy(program);
	}
	programs->first = NULL;
}
