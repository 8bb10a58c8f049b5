/* The square from -1 to 1, which every flat thing is drawn with. */
#pragma once

#include "render/gl/gpu_mesh.h"

struct quad {
	struct gpu_mesh mesh;
};

/* The depth of what lies behind all else. At 1 it could be clipped. */
#define QUAD_FAR 0.99999f

/* Lays a texture over the whole square. */
#define UV_MAP_WHOLE ((struct uv_map){ { { 0.5f, 0, 0.5f }, { 0, 0.5f, 0.5f } } })

bool quad_init(struct quad *quad, struct error *error);
void quad_finish(struct quad *quad);
/* With the program in use, whose vertex shader is quad.vert. */
void quad_draw(const struct quad *quad, struct device *device, mat4 clip_from_quad,
	       struct uv_map uv);
