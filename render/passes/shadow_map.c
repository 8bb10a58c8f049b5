#include "render/passes/shadow_map.h"

/*
 * An edge in the map is out by up to half a texel, and crawls by that much as the model turns. At
 * the larger size that is about half a pixel for a model that fills a 1080p screen.
 */
#define LARGE_SIDE 2048
#define SMALL_SIDE 1024
/* In texels. How far apart the four samples are, and how far a surface is lifted off itself. */
#define SPREAD 0.9f
#define LIFT 2.0f

bool shadow_map_is_wanted(const struct device *device, const struct settings *settings)
{
	return device->gpu.has_depth_textures &&
	       (settings->shadow_self == USE_ON ||
		(settings->shadow_self == USE_AUTO && device->profile.affords_shadow_map));
}

bool shadow_map_reserve(struct shadow_map *map, struct device *device, struct error *error)
{
	map->side = device->profile.affords_shadow_map ? LARGE_SIDE : SMALL_SIDE;
	const struct texture_format format = { .width = map->side,
					       .height = map->side,
					       .is_depth = true,
					       .is_essential = true,
					       .min_filter = GL_NEAREST,
					       .mag_filter = GL_NEAREST };
	if (map->framebuffer)
		return true;
	if (!device_reserve_texture(device, &map->depth, &format, error))
		return false;
	glGenFramebuffers(1, &map->framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, map->framebuffer);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, map->depth.name,
			       0);
	if (glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE)
		return true;
	shadow_map_finish(map, device);
	return error_set(error, ERROR_GPU, "the GPU cannot draw a shadow map; set shadow.self off");
}

void shadow_map_finish(struct shadow_map *map, struct device *device)
{
	if (map->framebuffer)
		glDeleteFramebuffers(1, &map->framebuffer);
	map->framebuffer = 0;
	texture_finish(&device->units, &map->depth);
}

void shadow_map_begin(struct shadow_map *map, struct frame *frame, mat4 clip_from_vertex)
{
	const struct model_info *bounds = &frame->scene->playback.bounds;
	float radius = 1.02f * (float)bounds->radius;
	vec3 centre = { (float)bounds->centre[0], (float)bounds->centre[1],
			(float)bounds->centre[2] };
	mat3 model_from_view;
	vec3 away;
	glm_mat3_transpose_to(frame->camera.view_from_model, model_from_view);
	glm_mat3_mulv(model_from_view, frame->camera.to_light, away);
	glm_vec3_negate(away);
	/* The rows stay level in the model, so that texels slide over it as little as they can. */
	mat4 light_from_vertex;
	glm_look(centre, away, fabsf(away[1]) < 0.999f ? GLM_YUP : GLM_ZUP, light_from_vertex);
	/* The map holds the box or the sphere, whichever is narrower as the light sees it. */
	vec2 reach = { 0, 0 };
	for (int way = 0; way < 2; way++) {
		for (int axis = 0; axis < 3; axis++)
			reach[way] += fabsf(light_from_vertex[axis][way]) *
				      (float)bounds->half_size[axis];
		reach[way] = fminf(reach[way] + 0.02f * radius, radius);
	}
	glm_ortho(-reach[0], reach[0], -reach[1], reach[1], -radius, radius, clip_from_vertex);
	glm_mat4_mul(clip_from_vertex, light_from_vertex, clip_from_vertex);
	glm_translate_make(map->map_from_vertex, (vec3){ 0.5f, 0.5f, 0.5f });
	glm_scale_uni(map->map_from_vertex, 0.5f);
	glm_mat4_mul(map->map_from_vertex, clip_from_vertex, map->map_from_vertex);
	map->texel = 2 * fmaxf(reach[0], reach[1]) / (float)map->side;

	/* Both sides cast, as an open mesh has only one. */
	device_set_raster(frame->device, (struct raster_state){ .depth_test = GL_LEQUAL });
	glBindFramebuffer(GL_FRAMEBUFFER, map->framebuffer);
	glViewport(0, 0, map->side, map->side);
	glClear(GL_DEPTH_BUFFER_BIT);
	/* A slope is deeper at one sample than at the next. */
	glEnable(GL_POLYGON_OFFSET_FILL);
	glPolygonOffset(1 + SPREAD, 0);
}

void shadow_map_end(void)
{
	glDisable(GL_POLYGON_OFFSET_FILL);
}

void shadow_map_sample(const struct shadow_map *map, struct device *device,
		       const struct model_part *part)
{
	const struct program *program = device->program;
	device_sample(device, SAMPLER_depths, &map->depth);
	glUniformMatrix4fv(program->uniforms.map_from_model, 1, GL_FALSE, map->map_from_vertex[0]);
	/* The facets of a coarse mesh lie under the curve that its normals describe. */
	float coarseness = fminf((float)part->normal_sag / 1024, 4);
	glUniform2f(program->uniforms.map_steps, (LIFT + coarseness) * map->texel,
		    SPREAD / (float)map->side);
}
