#include "render/gl/gpu_mesh.h"

struct array_format {
	/* Zero if the layout has no such array. */
	GLint components;
	GLenum type;
	size_t offset;
};

/*
 * vc4 unpacks attributes in the vertex shader. It does so most cheaply for signed shorts taken as
 * plain integers and for unsigned bytes taken as fractions, so those are the only two formats.
 */
#define SHORTS(count, type, member)                                                                \
	{                                                                                          \
		count, GL_SHORT, offsetof(type, member)                                            \
	}
#define BYTES(count, type, member)                                                                 \
	{                                                                                          \
		count, GL_UNSIGNED_BYTE, offsetof(type, member)                                    \
	}

/* clang-format off */
static const struct array_format surface_formats[VERTEX_LAYOUT_COUNT][ATTRIBUTE_COUNT] = {
	[VERTEX_UV] = {
		[ATTRIBUTE_position] = SHORTS(3, struct vertex, position),
		[ATTRIBUTE_normal] = SHORTS(3, struct vertex, normal),
		[ATTRIBUTE_uv] = SHORTS(2, struct vertex, uv),
	},
	[VERTEX_COLOR] = {
		[ATTRIBUTE_position] = SHORTS(3, struct vertex, position),
		[ATTRIBUTE_normal] = SHORTS(3, struct vertex, normal),
		[ATTRIBUTE_color] = BYTES(4, struct vertex, color),
	},
	[VERTEX_UV_COLOR] = {
		[ATTRIBUTE_position] = SHORTS(3, struct vertex, position),
		[ATTRIBUTE_normal] = BYTES(3, struct vertex, narrow.normal),
		[ATTRIBUTE_color] = BYTES(3, struct vertex, narrow.color),
		[ATTRIBUTE_uv] = SHORTS(2, struct vertex, uv),
	},
};

static const struct array_format pose_formats[ATTRIBUTE_COUNT] = {
	[ATTRIBUTE_position] = SHORTS(3, struct posed_vertex, position),
	[ATTRIBUTE_normal] = SHORTS(3, struct posed_vertex, normal),
};

static const struct array_format occlusion = { 1, GL_UNSIGNED_BYTE, 0 };
static const struct array_format projected_uv = SHORTS(2, struct vertex, position);
/* clang-format on */

bool gpu_mesh_init(struct gpu_mesh *mesh, const void *vertices, size_t vertex_bytes,
		   const uint16_t *indices, size_t index_count, struct error *error)
{
	glGenBuffers(1, &mesh->vertices);
	glGenBuffers(1, &mesh->indices);
	gpu_mesh_bind(mesh);
	glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)vertex_bytes, vertices, GL_STATIC_DRAW);
	glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(index_count * sizeof *indices), indices,
		     GL_STATIC_DRAW);
	if (gpu_check("loading the model", error))
		return true;
	gpu_mesh_finish(mesh);
	return false;
}

bool gpu_mesh_init_surface(struct gpu_mesh *mesh, const struct model *model, struct error *error)
{
	return gpu_mesh_init(mesh, model->vertices, model->vertex_count * sizeof *model->vertices,
			     model->indices, model->index_count, error);
}

void gpu_mesh_finish(struct gpu_mesh *mesh)
{
	if (!mesh->vertices)
		return;
	glDeleteBuffers(1, &mesh->vertices);
	glDeleteBuffers(1, &mesh->indices);
	*mesh = (struct gpu_mesh){ 0 };
}

void gpu_mesh_bind(const struct gpu_mesh *mesh)
{
	glBindBuffer(GL_ARRAY_BUFFER, mesh->vertices);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->indices);
}

/* Of the bound buffer. */
static void point_at(enum attribute attribute, const struct array_format *format, size_t stride,
		     uint32_t first_vertex)
{
	glVertexAttribPointer(attribute, format->components, format->type,
			      format->type == GL_UNSIGNED_BYTE, (GLsizei)stride,
			      gl_offset(first_vertex * stride + format->offset));
}

static uint32_t point_at_shape(const struct array_format *formats, size_t stride,
			       uint32_t first_vertex)
{
	point_at(ATTRIBUTE_position, &formats[ATTRIBUTE_position], stride, first_vertex);
	point_at(ATTRIBUTE_normal, &formats[ATTRIBUTE_normal], stride, first_vertex);
	return 1u << ATTRIBUTE_position | 1u << ATTRIBUTE_normal;
}

static uint32_t point_at_pose(GLuint pose, uint32_t first_vertex)
{
	glBindBuffer(GL_ARRAY_BUFFER, pose);
	return point_at_shape(pose_formats, sizeof(struct posed_vertex), first_vertex);
}

void gpu_mesh_select_surface(struct device *device, struct part_buffers buffers,
			     const struct model_part *part)
{
	const struct array_format *formats = surface_formats[part->layout];
	uint32_t features = device->program->variant.features, first = part->surface.first_vertex;
	uint32_t arrays = 0;
	gpu_mesh_bind(buffers.mesh);
	if (features & FEATURES_WITH_UV) {
		point_at(ATTRIBUTE_uv,
			 gpu_mesh_has_uv(part) ? &formats[ATTRIBUTE_uv] : &projected_uv,
			 sizeof(struct vertex), first);
		arrays |= 1u << ATTRIBUTE_uv;
	}
	if (features & FEATURE_VERTEX_COLOR && formats[ATTRIBUTE_color].components) {
		point_at(ATTRIBUTE_color, &formats[ATTRIBUTE_color], sizeof(struct vertex), first);
		arrays |= 1u << ATTRIBUTE_color;
	} else if (features & FEATURE_VERTEX_COLOR) {
		glVertexAttrib4f(ATTRIBUTE_color, 1, 1, 1, 1);
	}
	arrays |= part->is_animated ? point_at_pose(buffers.pose, part->first_posed)
				    : point_at_shape(formats, sizeof(struct vertex), first);
	if (features & FEATURE_OCCLUSION && buffers.occlusion) {
		glBindBuffer(GL_ARRAY_BUFFER, buffers.occlusion);
		point_at(ATTRIBUTE_occlusion, &occlusion, 1, first);
		arrays |= 1u << ATTRIBUTE_occlusion;
	}
	device_enable_arrays(device, arrays);
}

void gpu_mesh_normal_unpack(const struct model_part *part, vec2 unpack)
{
	bool is_narrow = part->layout == VERTEX_UV_COLOR && !part->is_animated;
	unpack[0] = is_narrow ? 2 : 1.0f / MODEL_UNIT;
	unpack[1] = is_narrow ? -1 : 0;
}

bool gpu_mesh_has_uv(const struct model_part *part)
{
	return part->layout != VERTEX_COLOR &&
	       (part->uv_scale[0] | part->uv_scale[1] | part->uv_offset[0] | part->uv_offset[1]);
}

struct uv_map gpu_mesh_uv_map(const struct model_part *part)
{
	struct uv_map map = { 0 };
	bool has_uv = gpu_mesh_has_uv(part);
	for (int axis = 0; axis < 2; axis++) {
		map.rows[axis][axis] =
			(has_uv ? (float)part->uv_scale[axis] / 65536 : 0.5f) / MODEL_UNIT;
		map.rows[axis][2] = has_uv ? (float)part->uv_offset[axis] / 65536 : 0.5f;
	}
	return map;
}
