#include "render/shadow/floor_shadow.h"

#include <stdlib.h>

#include "base/log.h"
#include "scene/shadow/shadow_mesh.h"

/* A tiler reads a buffer until its frame is done, so each frame fills the next of a ring. */
#define RING_LENGTH 3

struct floor_shadow {
	const struct model *model;
	struct caster caster;
	struct shadow_mesh mesh;
	struct gpu_mesh ring[RING_LENGTH];
	unsigned newest;
	/* Of the frame being drawn. */
	float strength;
	mat4 clip_from_pixel;
};

bool floor_shadow_plan(const struct planner *planner, struct error *error)
{
	return planner->settings->shadow == 0 ||
	       programs_get(&planner->device->programs, (struct variant){ SHADER_SHADOW, 0 },
			    error);
}

static bool reserve_buffers(struct floor_shadow *shadow, struct error *error)
{
	const struct shadow_mesh *mesh = &shadow->mesh;
	for (struct gpu_mesh *slot = shadow->ring; slot < shadow->ring + RING_LENGTH; slot++) {
		glGenBuffers(1, &slot->vertices);
		glGenBuffers(1, &slot->indices);
		gpu_mesh_bind(slot);
		glBufferData(GL_ARRAY_BUFFER,
			     (GLsizeiptr)(mesh->vertex_capacity * sizeof *mesh->vertices), NULL,
			     GL_DYNAMIC_DRAW);
		glBufferData(GL_ELEMENT_ARRAY_BUFFER,
			     (GLsizeiptr)(mesh->index_capacity * sizeof *mesh->indices), NULL,
			     GL_DYNAMIC_DRAW);
	}
	return gpu_check("making the shadow", error);
}

static struct floor_shadow *floor_shadow_create(const struct model *model, struct error *error)
{
	struct floor_shadow *shadow = calloc(1, sizeof *shadow);
	if (!shadow) {
		error_no_memory(error);
		return NULL;
	}
	shadow->model = model;
	if (!caster_find(model, &shadow->caster))
		log_warning("the baked model has a damaged shadow caster, so it casts no shadow; "
			    "empty rampd's cache to have it imported again");
	if (shadow->caster.header.triangle_count == 0 ||
	    (shadow_mesh_init(&shadow->mesh, &shadow->caster, error) &&
	     reserve_buffers(shadow, error)))
		return shadow;
	floor_shadow_destroy(shadow);
	return NULL;
}

bool floor_shadow_prepare(struct floor_shadow *current, const struct planner *planner,
			  struct floor_shadow **next, struct error *error)
{
	const struct model *model = planner->content->model;
	*next = NULL;
	if (planner->settings->shadow == 0 || !planner->settings->model_visible)
		return true;
	*next = current && current->model == model ? current : floor_shadow_create(model, error);
	return *next;
}

void floor_shadow_destroy(struct floor_shadow *shadow)
{
	if (!shadow)
		return;
	for (size_t i = 0; i < RING_LENGTH; i++)
		gpu_mesh_finish(&shadow->ring[i]);
	shadow_mesh_finish(&shadow->mesh);
	free(shadow);
}

void floor_shadow_update(struct floor_shadow *shadow, const struct frame *frame,
			 const struct posed_vertex *pose, const vec2 size)
{
	if (!shadow || shadow->caster.header.triangle_count == 0)
		return;
	struct floor_projection projection;
	floor_projection_init(&projection, &frame->camera, shadow->caster.header.floor,
			      &frame->scene->playback.bounds, size);
	shadow->strength = (float)frame->scene->settings.shadow * projection.visibility;
	if (shadow->strength == 0)
		return;
	glm_scale_make(shadow->clip_from_pixel, (vec3){ 2 / size[0], 2 / size[1], 0 });
	struct shadow_mesh *mesh = &shadow->mesh;
	shadow_mesh_update(mesh, &shadow->caster, pose, &projection);
	shadow->newest = (shadow->newest + 1) % RING_LENGTH;
	gpu_mesh_bind(&shadow->ring[shadow->newest]);
	glBufferSubData(GL_ARRAY_BUFFER, 0,
			(GLsizeiptr)(mesh->vertex_count * sizeof *mesh->vertices), mesh->vertices);
	glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0,
			(GLsizeiptr)(mesh->index_count * sizeof *mesh->indices), mesh->indices);
}

/* It fades across the margin that the camera leaves round the model, which a zoom moves out. */
static void set_fade(const struct program *program, const struct frame *frame)
{
	const float *area = frame->camera.area_in_clip;
	float zoom = fmaxf(frame->camera.zoom, 1), margin = 1 - CAMERA_FILL;
	vec2 scale = { 1 / (area[2] * zoom * margin), 1 / (area[3] * zoom * margin) };
	glUniform4f(program->uniforms.shadow_fade, scale[0], scale[1], -area[0] * scale[0],
		    -area[1] * scale[1]);
	glUniform1f(program->uniforms.shadow_edge, 1 / margin);
}

void floor_shadow_draw(const struct floor_shadow *shadow, struct frame *frame)
{
	if (!shadow || shadow->strength == 0)
		return;
	struct device *device = frame->device;
	/* All of it has one depth, so only the first fragment at a pixel passes. */
	device_set_raster(device, (struct raster_state){ .depth_test = GL_LESS,
							 .blending = BLENDING_PREMULTIPLIED });
	const struct program *program = device_use_variant(device, SHADER_SHADOW, 0);
	gl_set_color(program->uniforms.first_color, frame->scene->settings.shadow_color,
		     shadow->strength, shadow->strength);
	glUniformMatrix4fv(program->uniforms.clip_from_model, 1, GL_FALSE,
			   shadow->clip_from_pixel[0]);
	set_fade(program, frame);
	gpu_mesh_bind(&shadow->ring[shadow->newest]);
	glVertexAttribPointer(ATTRIBUTE_position, 3, GL_FLOAT, GL_FALSE, 0, NULL);
	device_enable_arrays(device, 1u << ATTRIBUTE_position);
	device_draw_triangles(device, 0, (uint32_t)shadow->mesh.index_count);
}
