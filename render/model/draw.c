#include "render/passes/model.h"

/* GL passes over the uniforms that a variant lacks. */
static void set_surface(const struct model_pass *pass, struct frame *frame,
			const struct part_plan *part, bool back)
{
	const struct program *program = part->program;
	if (program->samplers[SAMPLER_ramp].location >= 0)
		device_sample(frame->device, SAMPLER_ramp,
			      ramp_textures_get(&pass->ramps, part->tint_index));
	if (part->features & FEATURE_ACCENTS)
		device_sample(frame->device, SAMPLER_accents, &pass->accents.texture);
	for (enum sampler sampler = 0; sampler < SAMPLER_COUNT; sampler++)
		if (part->textures[sampler])
			device_sample(frame->device, sampler, &part->textures[sampler]->texture);
	glUniform4fv(program->uniforms.color_scale, 1, part->color_scale);
	/* Occlusion is baked for the front. */
	if (part->features & FEATURE_OCCLUSION)
		glUniform1f(program->uniforms.fold_depth, back ? 0 : part->fold_depth);
	if (part->features & FEATURE_SHADOW_MAP)
		shadow_map_sample(&pass->shadow_map, frame->device, part->part);
	if (part->features & FEATURE_HATCH)
		hatching_set(&pass->hatching, frame);
	if (!(part->features & (FEATURES_WITH_UV | FEATURE_HATCH)))
		return;
	glUniform3fv(program->uniforms.uv_from_vertex, LENGTH(part->uv.rows), part->uv.rows[0]);
	glUniform4fv(program->uniforms.first_color, 1, part->first_color);
	glUniform4fv(program->uniforms.second_color, 1, part->second_color);
	glUniform3fv(program->uniforms.glow_color, 1, part->glow_color);
	glUniform1f(program->uniforms.cutoff, part->cutoff);
	glUniform3fv(program->uniforms.blend_weights, 1, part->blend_weights);
}

static void select_vertices(const struct model_pass *pass, struct device *device,
			    const struct model_part *part)
{
	struct part_buffers buffers = { .mesh = &pass->surface,
					.pose = pose_stream_buffer(&pass->pose),
					.occlusion = pass->occlusion };
	gpu_mesh_select_surface(device, buffers, part);
}

static void draw_triangles(const struct model_pass *pass, struct device *device,
			   const struct model_part *part)
{
	select_vertices(pass, device, part);
	device_draw_triangles(device, part->surface.first_index, part->surface.index_count);
}

void model_pass_draw_shadow_map(struct model_pass *pass, struct frame *frame)
{
	if (!pass->shadow_map.framebuffer)
		return;
	struct device *device = frame->device;
	mat4 clip_from_vertex;
	shadow_map_begin(&pass->shadow_map, frame, clip_from_vertex);
	for (size_t i = 0; i < pass->plan.part_count; i++) {
		const struct part_plan *part = &pass->plan.parts[i];
		if (!part->caster)
			continue;
		device_use(device, part->caster);
		glUniformMatrix4fv(part->caster->uniforms.clip_from_model, 1, GL_FALSE,
				   clip_from_vertex[0]);
		if (part->layer == LAYER_MASKED) {
			device_sample(device, SAMPLER_image,
				      &part->textures[SAMPLER_image]->texture);
			glUniform3fv(part->caster->uniforms.uv_from_vertex, LENGTH(part->uv.rows),
				     part->uv.rows[0]);
			glUniform1f(part->caster->uniforms.cutoff, part->cutoff);
		}
		draw_triangles(pass, device, part->part);
	}
	shadow_map_end();
}

static bool is_lit_alike(const struct part_plan *a, const struct part_plan *b)
{
	return a && a->program == b->program && a->part->layout == b->part->layout &&
	       a->part->is_animated == b->part->is_animated;
}

/*
 * Drawing back faces apart costs vertex work alone; gl_FrontFacing would cost every pixel.
 * `last` is the part just drawn from the same side, or NULL.
 */
static void draw_part(const struct model_pass *pass, struct frame *frame,
		      const struct part_plan *part, bool back, const struct part_plan *last)
{
	struct device *device = frame->device;
	bool blends = part->layer == LAYER_BLENDED;
	device_set_raster(
		device, (struct raster_state){ .depth_test = GL_LEQUAL,
					       .keeps_depth = blends,
					       .blending = blends ? BLENDING_ALPHA : BLENDING_NONE,
					       .cull = back ? GL_FRONT : GL_BACK });
	device_use(device, part->program);
	if (!is_lit_alike(last, part)) {
		glUniformMatrix4fv(part->program->uniforms.clip_from_model, 1, GL_FALSE,
				   frame->clip_from_vertex[0]);
		lighting_set(frame, part->part, back ? -1 : 1);
	}
	set_surface(pass, frame, part, back);
	draw_triangles(pass, device, part->part);
}

static void draw_layer(const struct model_pass *pass, struct frame *frame, enum part_layer layer,
		       bool back)
{
	const struct part_plan *last = NULL;
	for (size_t i = 0; i < pass->plan.part_count; i++) {
		const struct part_plan *part = &pass->plan.parts[i];
		if (part->layer == layer && (!back || part->is_double_sided)) {
			draw_part(pass, frame, part, back, last);
			last = part;
		}
	}
}

/*
 * One quad behind everything, which the depth test keeps to the model's pixels. So a pulse combines
 * with every surface, and needs no variant of each.
 */
static void draw_pulse(const struct model_pass *pass, struct frame *frame)
{
	const struct scene *scene = frame->scene;
	bool glows = scene->settings.pulse_mode == PULSE_GLOW;
	device_set_raster(
		frame->device,
		(struct raster_state){ .depth_test = GL_GREATER,
				       .keeps_depth = true,
				       .blending = glows ? BLENDING_ADD : BLENDING_MULTIPLY });
	device_use_variant(frame->device, SHADER_IMAGE, 0);
	device_sample(frame->device, SAMPLER_image, &pass->pulse.texture);
	mat4 clip_from_quad = GLM_MAT4_IDENTITY_INIT;
	clip_from_quad[3][2] = QUAD_FAR;
	quad_draw(
		frame->quad, frame->device, clip_from_quad,
		(struct uv_map){ { { 0, 0, scene_phase(scene, MOTION_PULSE) }, { 0, 0, 0.5f } } });
}

static void smooth_silhouettes(struct model_pass *pass, struct frame *frame)
{
	if (!lines_begin_smoothing(&pass->lines, frame, &pass->pose))
		return;
	for (size_t i = 0; i < pass->plan.part_count; i++) {
		const struct part_plan *part = &pass->plan.parts[i];
		if (!lines_has_silhouette(&pass->lines, part))
			continue;
		device_use(frame->device, part->program);
		lighting_set(frame, part->part, 1);
		set_surface(pass, frame, part, false);
		select_vertices(pass, frame->device, part->part);
		lines_smooth_part(&pass->lines, frame, part);
	}
}

void model_pass_draw_solid(struct model_pass *pass, struct frame *frame)
{
	lines_begin_surfaces(&pass->plan, frame);
	for (enum part_layer layer = LAYER_OPAQUE; layer < LAYER_BLENDED; layer++) {
		draw_layer(pass, frame, layer, false);
		draw_layer(pass, frame, layer, true);
	}
	lines_end_surfaces(&pass->plan);
	if (pass->pulse.texture.name)
		draw_pulse(pass, frame);
}

/* Farthest first. The order barely changes between frames, so an insertion sort has little to do.
 */
static void sort_blended(struct part_plan *parts, size_t count, struct frame *frame)
{
	for (size_t i = 0; i < count; i++) {
		struct part_plan part = parts[i];
		vec3 in_view;
		glm_mat3_mulv(frame->camera.view_from_model, part.centre, in_view);
		part.distance = -in_view[2];
		size_t at = i;
		for (; at > 0 && parts[at - 1].distance < part.distance; at--)
			parts[at] = parts[at - 1];
		parts[at] = part;
	}
}

void model_pass_draw_blended(struct model_pass *pass, struct frame *frame)
{
	if (pass->plan.outline)
		lines_draw_outline(&pass->lines, frame, &pass->plan, &pass->pose);
	else if (pass->lines.stream)
		smooth_silhouettes(pass, frame);
	struct part_plan *end = pass->plan.parts + pass->plan.part_count, *first = end;
	while (first > pass->plan.parts && first[-1].layer == LAYER_BLENDED)
		first--;
	sort_blended(first, (size_t)(end - first), frame);
	for (const struct part_plan *part = first; part < end; part++) {
		if (part->is_double_sided)
			draw_part(pass, frame, part, true, NULL);
		draw_part(pass, frame, part, false, NULL);
	}
}
