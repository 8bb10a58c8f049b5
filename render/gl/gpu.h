/* What the current context's GPU can do, read once. */
#pragma once

#include <GLES2/gl2.h>
#include <GLES2/gl2ext.h>

#include "base/error.h"
#include "scene/profile.h"

typedef void (*gl_function)(void);
/* eglGetProcAddress. */
typedef gl_function (*gl_loader)(const char *name);

struct gpu {
	char renderer[128], version[128];
	int texture_size, texture_units;
	enum gpu_family family;
	bool has_depth24, has_npot, has_half_floats, has_depth_textures;
	/* NULL without EXT_multisampled_render_to_texture. */
	PFNGLFRAMEBUFFERTEXTURE2DMULTISAMPLEEXTPROC attach_multisampled;
	PFNGLRENDERBUFFERSTORAGEMULTISAMPLEEXTPROC store_multisampled;
	/* NULL without EXT_discard_framebuffer. */
	PFNGLDISCARDFRAMEBUFFEREXTPROC discard_framebuffer;
};

void gpu_init(struct gpu *gpu, gl_loader load);
/* The chosen profile, cut down to what this GPU can really do. */
struct profile gpu_profile(const struct gpu *gpu, const struct settings *settings);
bool gpu_has_extension(const char *name);
/* Clears GL's error flags. False if one was set while `doing` something, such as "loading a model".
 */
bool gpu_check(const char *doing, struct error *error);
