/* Vertices and indices in GPU memory, and how a model's integers reach the shaders. */
#pragma once

#include <cglm/cglm.h>

#include "render/gl/device.h"
#include "scene/asset/model.h"

/* Zeroed, it is no mesh. */
struct gpu_mesh {
	GLuint vertices, indices;
};

/* An affine map to texture coordinates: (s, t) = rows . (x, y, 1). */
struct uv_map {
	vec3 rows[2];
};

bool gpu_mesh_init(struct gpu_mesh *mesh, const void *vertices, size_t vertex_bytes,
		   const uint16_t *indices, size_t index_count, struct error *error);
bool gpu_mesh_init_surface(struct gpu_mesh *mesh, const struct model *model, struct error *error);
void gpu_mesh_finish(struct gpu_mesh *mesh);
void gpu_mesh_bind(const struct gpu_mesh *mesh);

/* Where a part's arrays are. Zero where the model has no such buffer. */
struct part_buffers {
	const struct gpu_mesh *mesh;
	GLuint pose;
	/* A byte for each vertex. */
	GLuint occlusion;
};

/* Points the attributes of the program in use at a part, as GLES2 has no base vertex. */
void gpu_mesh_select_surface(struct device *device, struct part_buffers buffers,
			     const struct model_part *part);

/* The scale and the bias that take the part's normals, as the shader gets them, to unit length. */
void gpu_mesh_normal_unpack(const struct model_part *part, vec2 unpack);
/* A part with no texture coordinates is given its x and y, as from a slide projector. */
bool gpu_mesh_has_uv(const struct model_part *part);
/* From the integers that the shader gets as `uv`. */
struct uv_map gpu_mesh_uv_map(const struct model_part *part);
