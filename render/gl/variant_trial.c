#include "render/gl/variant_trial.h"

#include "render/gl/quad.h"
#include "render/lines/lines.h"
#include "render/passes/sprites.h"

struct trial {
	struct device device;
	struct quad quad;
	struct gpu_mesh triangle;
	struct texture textures[SAMPLER_COUNT];
};

static bool trial_init(struct trial *trial, struct error *error)
{
	static const struct vertex vertices[3] = { { .position = { 1, 0, 0 } },
						   { .position = { 0, 1, 0 } } };
	static const uint16_t indices[] = { 0, 1, 2 };
	struct texture_format format = {
		.width = 4, .height = 4, .mipmapped = true, .min_filter = GL_LINEAR_MIPMAP_NEAREST
	};
	if (!quad_init(&trial->quad, error))
		return false;
	for (size_t i = 0; i < SAMPLER_COUNT; i++) {
		format.target = i == SAMPLER_sky ? TEXTURE_CUBE : TEXTURE_2D;
		if (!texture_init(&trial->device.units, &trial->textures[i], &format, error))
			return false;
	}
	return gpu_mesh_init(&trial->triangle, vertices, sizeof vertices, indices, LENGTH(indices),
			     error);
}

static void trial_finish(struct trial *trial)
{
	for (size_t i = 0; i < SAMPLER_COUNT; i++)
		texture_finish(&trial->device.units, &trial->textures[i]);
	gpu_mesh_finish(&trial->triangle);
	quad_finish(&trial->quad);
	device_finish(&trial->device);
}

/* With the attribute formats that real draws have, as vc4 compiles those into the shader. */
static void draw(struct trial *trial, struct variant variant)
{
	struct device *device = &trial->device;
	struct part_buffers buffers = { &trial->triangle, 0, trial->triangle.vertices };
	struct model_part part = { .layout = VERTEX_UV, .uv_scale = { 1, 1 } };
	if (variant.features & FEATURE_VERTEX_COLOR)
		part.layout = variant.features & FEATURE_TEXTURE ? VERTEX_UV_COLOR : VERTEX_COLOR;
	switch (variant.shader) {
	case SHADER_SURFACE:
	case SHADER_DEPTH:
		gpu_mesh_select_surface(device, buffers, &part);
		device_draw_triangles(device, 0, 3);
		break;
	case SHADER_OUTLINE:
		gpu_mesh_bind(&trial->triangle);
		lines_draw_strip(device, 3);
		break;
	case SHADER_SPRITES:
		gpu_mesh_bind(&trial->triangle);
		sprite_points_draw(device, 3);
		break;
	default:
		quad_draw(&trial->quad, device, GLM_MAT4_IDENTITY, UV_MAP_WHOLE);
	}
}

static bool try_variant(struct trial *trial, struct variant variant,
			const struct render_target *target, struct error *error)
{
	struct device *device = &trial->device;
	struct program *program = programs_get(&device->programs, variant, error);
	if (!program)
		return false;
	target_begin_pass(target, device, COLOR_WHITE);
	device_set_raster(device, (struct raster_state){ .depth_test = GL_LEQUAL });
	device_use(device, program);
	for (enum sampler sampler = 0; sampler < SAMPLER_COUNT; sampler++)
		if (program->samplers[sampler].location >= 0)
			device_sample(device, sampler, &trial->textures[sampler]);
	draw(trial, variant);
	target_end_pass(target, &device->gpu);
	glFinish();
	return gpu_check("trying a shader", error);
}

bool variant_trial_run(gl_loader load, const struct settings *settings,
		       const struct render_target *target, void (*announce)(const char *name),
		       struct error *error)
{
	struct trial trial = { 0 };
	device_init(&trial.device, load);
	device_set_profile(&trial.device, gpu_profile(&trial.device.gpu, settings));
	bool ok = trial_init(&trial, error);
	struct variant variant = { 0 };
	for (bool more = ok; more; more = ok && variant_next(&variant)) {
		char name[256];
		variant_name(variant, name, sizeof name);
		announce(name);
		ok = try_variant(&trial, variant, target, error);
	}
	trial_finish(&trial);
	return ok;
}
