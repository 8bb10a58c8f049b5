#include "render/gl/gpu.h"

#include <string.h>

#include "base/text.h"

static const char *gl_text(GLenum name)
{
	const char *text = (const char *)glGetString(name);
	return text ? text : "";
}

bool gpu_has_extension(const char *name)
{
	const char *all = gl_text(GL_EXTENSIONS);
	size_t length = strlen(name);
	for (const char *at = strstr(all, name); at; at = strstr(at + length, name))
		if (at[length] == ' ' || at[length] == '\0')
			return true;
	return false;
}

void gpu_init(struct gpu *gpu, gl_loader load)
{
	*gpu = (struct gpu){ 0 };
	text_make_printable(gpu->renderer, sizeof gpu->renderer, gl_text(GL_RENDERER));
	text_make_printable(gpu->version, sizeof gpu->version, gl_text(GL_VERSION));
	glGetIntegerv(GL_MAX_TEXTURE_SIZE, &gpu->texture_size);
	glGetIntegerv(GL_MAX_TEXTURE_IMAGE_UNITS, &gpu->texture_units);
	gpu->family = profile_detect(gpu->renderer);
	gpu->has_depth24 = gpu_has_extension("GL_OES_depth24");
	gpu->has_half_floats = gpu_has_extension("GL_OES_texture_half_float_linear");
	gpu->has_depth_textures = gpu_has_extension("GL_OES_depth_texture");
	gpu->has_npot = gpu_has_extension("GL_OES_texture_npot");
	if (gpu_has_extension("GL_EXT_multisampled_render_to_texture")) {
		gpu->attach_multisampled = (PFNGLFRAMEBUFFERTEXTURE2DMULTISAMPLEEXTPROC)load(
			"glFramebufferTexture2DMultisampleEXT");
		gpu->store_multisampled = (PFNGLRENDERBUFFERSTORAGEMULTISAMPLEEXTPROC)load(
			"glRenderbufferStorageMultisampleEXT");
	}
	if (gpu_has_extension("GL_EXT_discard_framebuffer"))
		gpu->discard_framebuffer =
			(PFNGLDISCARDFRAMEBUFFEREXTPROC)load("glDiscardFramebufferEXT");
}

struct profile gpu_profile(const struct gpu *gpu, const struct settings *settings)
{
	struct profile profile = profile_choose(gpu->family, settings);
	profile.target_size = MIN(profile.target_size, gpu->texture_size);
	profile.texture_size = MIN(profile.texture_size, profile.target_size);
	profile.texture_units = MIN(profile.texture_units, gpu->texture_units);
	return profile;
}

bool gpu_check(const char *doing, struct error *error)
{
	GLenum first = glGetError();
	if (first == GL_NO_ERROR)
		return true;
	/* A lost context may report errors for ever, so the draining is bounded. */
	for (int i = 0; i < 8 && glGetError() != GL_NO_ERROR; i++)
		continue;
	if (first == GL_OUT_OF_MEMORY)
		return error_set(
			error, ERROR_NO_MEMORY,
			"the GPU ran out of memory while %s; use a smaller model or mode, or "
			"give the GPU more memory",
			doing);
	return error_set(error, ERROR_GPU, "GL error 0x%04x while %s; please report it", first,
			 doing);
}
