#include "render/passes/present.h"

#include "base/log.h"

/* Even in the tile, multisampling needs a canvas, so `auto` never adds it to a moving picture. */
static enum antialiasing choose_antialiasing(const struct device *device, const struct scene *scene,
					     const struct render_target *target, bool has_canvas,
					     bool is_scaled)
{
	const struct profile *profile = &device->profile;
	bool is_on = scene->settings.antialias == USE_ON;
	if (scene->settings.antialias == USE_OFF)
		return ANTIALIASING_OFF;
	if (profile->resolves_in_tile && device->gpu.attach_multisampled &&
	    (is_on || has_canvas || !scene_is_moving(scene)))
		return ANTIALIASING_IN_TILE;
	if (target->is_multisampled && !has_canvas)
		return ANTIALIASING_WINDOW;
	bool fits = 2 * MAX(target->width, target->height) <= profile->target_size;
	bool is_free = target->is_only_frame && !profile->is_board;
	return fits && !is_scaled && (is_on || is_free) ? ANTIALIASING_SUPERSAMPLED
							: ANTIALIASING_OFF;
}

static bool make_canvas(struct present_pass *pass, struct device *device, uint64_t now_usec)
{
	bool multisampled = pass->antialiasing == ANTIALIASING_IN_TILE;
	const struct texture_format *format = &pass->canvas.color.format;
	if (!retry_is_due(&pass->retry, pass->width, pass->height, now_usec))
		return false;
	struct variant variant = { SHADER_IMAGE,
				   pass->gradient_map.texture.name ? FEATURE_GRADIENT_MAP : 0 };
	pass->program = programs_get(&device->programs, variant, NULL);
	if (pass->program && format->width == pass->width && format->height == pass->height &&
	    pass->canvas.is_multisampled == multisampled)
		return true;
	framebuffer_finish(&pass->canvas, device);
	bool made = pass->program && framebuffer_init(&pass->canvas, device, pass->width,
						      pass->height, multisampled);
	if (retry_record(&pass->retry, made, pass->width, pass->height, now_usec))
		log_warning(
			"the GPU has no room for a %dx%d picture, so the scene is drawn straight "
			"to the screen until it has; give the GPU more memory",
			pass->width, pass->height);
	return made;
}

static int scale_side(int screen, int buffer, float scale)
{
	return CLAMP((int)lroundf((float)screen * scale), 1, buffer);
}

struct render_target present_pass_choose(struct present_pass *pass, struct device *device,
					 const struct scene *scene,
					 const struct render_target *target)
{
	float fitting = (float)device->profile.target_size /
			(float)MAX(target->screen_width, target->screen_height);
	float scale = fminf(target->scale, fitting);
	pass->width = scale_side(target->screen_width, target->width, scale);
	pass->height = scale_side(target->screen_height, target->height, scale);
	/* A display that scales may have rounded the size up a little. */
	bool is_scaled = pass->width < target->width - 2 || pass->height < target->height - 2;
	plain_ramp_update(&pass->gradient_map, &device->units, scene);
	bool has_canvas = is_scaled || pass->gradient_map.texture.name;
	pass->antialiasing = choose_antialiasing(device, scene, target, has_canvas, is_scaled);
	if (!is_scaled) {
		int factor = pass->antialiasing == ANTIALIASING_SUPERSAMPLED ? 2 : 1;
		pass->width = factor * target->width;
		pass->height = factor * target->height;
	}
	has_canvas |= pass->antialiasing == ANTIALIASING_IN_TILE ||
		      pass->antialiasing == ANTIALIASING_SUPERSAMPLED;

	struct render_target canvas = *target;
	if (has_canvas && make_canvas(pass, device, scene->time_usec)) {
		canvas.framebuffer = pass->canvas.name;
		canvas.width = pass->width;
		canvas.height = pass->height;
		return canvas;
	}
	framebuffer_finish(&pass->canvas, device);
	pass->width = target->width;
	pass->height = target->height;
	pass->antialiasing = target->is_multisampled ? ANTIALIASING_WINDOW : ANTIALIASING_OFF;
	return canvas;
}

void present_pass_draw(const struct present_pass *pass, struct device *device,
		       const struct quad *quad)
{
	device_set_raster(device, (struct raster_state){ 0 });
	device_use(device, pass->program);
	device_sample(device, SAMPLER_image, &pass->canvas.color);
	if (pass->gradient_map.texture.name)
		device_sample(device, SAMPLER_ramp, &pass->gradient_map.texture);
	quad_draw(quad, device, GLM_MAT4_IDENTITY, UV_MAP_WHOLE);
}

void present_pass_finish(struct present_pass *pass, struct device *device)
{
	framebuffer_finish(&pass->canvas, device);
	texture_finish(&device->units, &pass->gradient_map.texture);
}

const char *present_pass_antialias_name(const struct present_pass *pass)
{
	static const char *const names[] = { "off", "in-tile", "window", "supersampled" };
	return names[pass->antialiasing];
}
