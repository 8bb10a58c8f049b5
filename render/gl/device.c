#include "render/gl/device.h"

void device_init(struct device *device, gl_loader load)
{
	*device = (struct device){ 0 };
	gpu_init(&device->gpu, load);
	texture_units_init(&device->units, device->gpu.texture_units, 0);
	/* On by default, and it would move colours off the ramp's exact values. */
	glDisable(GL_DITHER);
}

void device_finish(struct device *device)
{
	device_set_raster(device, (struct raster_state){ 0 });
	device_enable_arrays(device, 0);
	programs_finish(&device->programs);
}

void device_set_profile(struct device *device, struct profile profile)
{
	device->units.prefers_half_floats = profile.uploads_are_jobs && device->gpu.has_half_floats;
	device->profile = profile;
	device->programs.precision = profile.precision;
	device->units.budget = (size_t)profile.texture_budget_mib * MIB;
	texture_units_limit(&device->units, profile.texture_units);
}

bool device_reserve_texture(struct device *device, struct texture *texture,
			    const struct texture_format *format, struct error *error)
{
	if (texture->name)
		return true;
	/* A flag left by an earlier call is no fault of this one. */
	gpu_check("drawing", NULL);
	if (texture_init(&device->units, texture, format, error) &&
	    gpu_check("making a texture", error))
		return true;
	texture_finish(&device->units, texture);
	return false;
}

void device_use(struct device *device, struct program *program)
{
	if (device->program != program)
		glUseProgram(program->name);
	device->program = program;
	texture_units_begin_draw(&device->units);
}

const struct program *device_use_variant(struct device *device, enum shader shader,
					 uint32_t features)
{
	device_use(device,
		   programs_get(&device->programs, (struct variant){ shader, features }, NULL));
	return device->program;
}

void device_sample(struct device *device, enum sampler sampler, const struct texture *texture)
{
	GLint unit = texture_units_bind(&device->units, texture);
	if (device->program->samplers[sampler].unit != unit)
		glUniform1i(device->program->samplers[sampler].location, unit);
	device->program->samplers[sampler].unit = unit;
}

static void set_capability(GLenum capability, bool was_on, bool on)
{
	if (on && !was_on)
		glEnable(capability);
	else if (was_on && !on)
		glDisable(capability);
}

void device_set_raster(struct device *device, struct raster_state raster)
{
	static const GLenum factors[][2] = {
		[BLENDING_ALPHA] = { GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA },
		[BLENDING_PREMULTIPLIED] = { GL_ONE, GL_ONE_MINUS_SRC_ALPHA },
		[BLENDING_ADD] = { GL_ONE, GL_ONE },
		[BLENDING_MULTIPLY] = { GL_DST_COLOR, GL_ZERO },
		[BLENDING_CONSTANT] = { GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA },
	};
	const struct raster_state *old = &device->raster;
	set_capability(GL_DEPTH_TEST, old->depth_test, raster.depth_test);
	if (raster.depth_test && raster.depth_test != old->depth_test)
		glDepthFunc(raster.depth_test);
	if (raster.keeps_depth != old->keeps_depth)
		glDepthMask(!raster.keeps_depth);
	set_capability(GL_BLEND, old->blending, raster.blending);
	if (raster.blending && raster.blending != old->blending)
		glBlendFunc(factors[raster.blending][0], factors[raster.blending][1]);
	set_capability(GL_CULL_FACE, old->cull, raster.cull);
	if (raster.cull && raster.cull != old->cull)
		glCullFace(raster.cull);
	device->raster = raster;
}

void device_enable_arrays(struct device *device, uint32_t arrays)
{
	for (GLuint attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++) {
		if (arrays & ~device->enabled_arrays & 1u << attribute)
			glEnableVertexAttribArray(attribute);
		if (~arrays & device->enabled_arrays & 1u << attribute)
			glDisableVertexAttribArray(attribute);
	}
	device->enabled_arrays = arrays;
}

void device_draw_triangles(struct device *device, uint32_t first_index, uint32_t index_count)
{
	glDrawElements(GL_TRIANGLES, (GLsizei)index_count, GL_UNSIGNED_SHORT,
		       gl_offset(first_index * sizeof(uint16_t)));
	device->draws++;
	device->triangles += index_count / 3;
}

void gl_set_color(GLint location, struct color color, float brightness, float alpha)
{
	float scale = brightness / 255;
	glUniform4f(location, (float)color.r * scale, (float)color.g * scale,
		    (float)color.b * scale, alpha);
}
