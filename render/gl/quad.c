#include "render/gl/quad.h"

static const int16_t corners[][2] = { { -1, -1 }, { 1, -1 }, { 1, 1 }, { -1, 1 } };
static const uint16_t indices[] = { 0, 1, 2, 0, 2, 3 };

bool quad_init(struct quad *quad, struct error *error)
{
	return gpu_mesh_init(&quad->mesh, corners, sizeof corners, indices, LENGTH(indices), error);
}

void quad_finish(struct quad *quad)
{
	gpu_mesh_finish(&quad->mesh);
}

void quad_draw(const struct quad *quad, struct device *device, mat4 clip_from_quad,
	       struct uv_map uv)
{
	const struct program *program = device->program;
	glUniformMatrix4fv(program->uniforms.clip_from_model, 1, GL_FALSE, clip_from_quad[0]);
	glUniform3fv(program->uniforms.uv_from_vertex, LENGTH(uv.rows), uv.rows[0]);
	gpu_mesh_bind(&quad->mesh);
	glVertexAttribPointer(ATTRIBUTE_position, 2, GL_SHORT, GL_FALSE, 0, NULL);
	device_enable_arrays(device, 1u << ATTRIBUTE_position);
	device_draw_triangles(device, 0, LENGTH(indices));
}
