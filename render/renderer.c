#include "render/renderer.h"

#include <stdlib.h>

#include "render/passes/backdrop.h"
#include "render/passes/model.h"
#include "render/passes/overlay.h"
#include "render/passes/present.h"
#include "render/passes/sky.h"
#include "render/passes/sprites.h"
#include "render/shadow/floor_shadow.h"

/* The images of all but the model. Each is NULL if the scene has none. */
struct pass_textures {
	const struct image_texture *backdrop, *sprite;
	struct overlay overlay;
};

struct renderer {
	struct device device;
	struct quad quad;
	struct image_textures images;
	struct pass_textures textures;
	struct model_pass model;
	struct backdrop_pass backdrop;
	struct floor_shadow *shadow;
	struct sprite_pass sprites;
	struct present_pass present;
	/* The last frame's, and during a cross-fade its picture. */
	struct render_target last_target;
	struct framebuffer copy;
	/* Takes the place of `copy` if the change that it was made for goes ahead. */
	struct framebuffer next_copy;
	bool has_next_copy;
};

struct renderer *renderer_create(gl_loader load, struct error *error)
{
	struct renderer *renderer = calloc(1, sizeof *renderer);
	if (!renderer) {
		error_no_memory(error);
		return NULL;
	}
	device_init(&renderer->device, load);
	if (quad_init(&renderer->quad, error))
		return renderer;
	renderer_destroy(renderer);
	return NULL;
}

void renderer_destroy(struct renderer *renderer)
{
	if (!renderer)
		return;
	struct device *device = &renderer->device;
	model_pass_finish(&renderer->model, device);
	backdrop_pass_finish(&renderer->backdrop, device);
	floor_shadow_destroy(renderer->shadow);
	sprite_pass_finish(&renderer->sprites, device);
	present_pass_finish(&renderer->present, device);
	framebuffer_finish(&renderer->copy, device);
	framebuffer_finish(&renderer->next_copy, device);
	image_textures_finish(&renderer->images, device);
	quad_finish(&renderer->quad);
	device_finish(device);
	free(renderer);
}

static bool plan_passes(struct pass_textures *textures, const struct planner *planner,
			struct error *error)
{
	const struct scene_content *content = planner->content;
	bool has_sprites = planner->settings->sprites && content->ramps[RAMP_SPRITES];
	textures->sprite = image_textures_want(planner->images,
					       has_sprites ? content->images[IMAGE_SPRITE] : NULL,
					       SAMPLING_CLAMPED(FILTER_MIPMAP));
	const struct {
		bool is_used;
		struct variant variant;
	} needs[] = {
		{ textures->sprite, { SHADER_SPRITES, 0 } },
		{ content->ramps[RAMP_PULSE] || planner->settings->model_fade > 0,
		  { SHADER_IMAGE, 0 } },
		{ content->ramps[RAMP_POST], { SHADER_IMAGE, FEATURE_GRADIENT_MAP } },
	};
	for (size_t i = 0; i < LENGTH(needs); i++)
		if (needs[i].is_used &&
		    !programs_get(&planner->device->programs, needs[i].variant, error))
			return false;
	return backdrop_plan(planner, &textures->backdrop, error) &&
	       floor_shadow_plan(planner, error) &&
	       overlay_plan(&textures->overlay, planner, error);
}

static void settle_copy(struct renderer *renderer, bool goes_ahead)
{
	if (goes_ahead && renderer->has_next_copy) {
		struct framebuffer old = renderer->copy;
		renderer->copy = renderer->next_copy;
		renderer->next_copy = old;
	}
	framebuffer_finish(&renderer->next_copy, &renderer->device);
	renderer->has_next_copy = false;
}

static void settle_shadow(struct renderer *renderer, struct floor_shadow *next, bool goes_ahead)
{
	if (next == renderer->shadow)
		return;
	floor_shadow_destroy(goes_ahead ? renderer->shadow : next);
	if (goes_ahead)
		renderer->shadow = next;
}

bool renderer_prepare(struct renderer *renderer, const struct settings *settings,
		      const struct scene_content *content, struct error *error)
{
	struct device *device = &renderer->device;
	/* A flag left from an earlier frame is no fault of this change. */
	gpu_check("drawing", NULL);
	struct profile old = device->profile;
	device_set_profile(device, gpu_profile(&device->gpu, settings));
	/* Under a lowered budget, the scene that is leaving must not keep the next one out. */
	size_t budget = device->units.budget;
	device->units.budget =
		MAX(budget, device->units.bytes - device->units.essential_bytes + budget / 2);

	struct planner planner = { device, &renderer->images, settings, content };
	struct pass_textures textures;
	struct model_plan plan = { 0 };
	struct floor_shadow *shadow = NULL;
	bool ready = plan_passes(&textures, &planner, error) &&
		     model_plan_init(&plan, &planner, error) &&
		     image_textures_load(&renderer->images, device, error) &&
		     backdrop_pass_prepare(&renderer->backdrop, &planner, error) &&
		     floor_shadow_prepare(renderer->shadow, &planner, &shadow, error) &&
		     sprite_pass_prepare(&renderer->sprites, &planner, error) &&
		     plain_ramp_reserve(&renderer->present.gradient_map, device, content, RAMP_POST,
					error) &&
		     model_pass_prepare(&renderer->model, &planner, &plan, error);
	model_plan_finish(&plan);
	device->units.budget = budget;
	settle_copy(renderer, ready);
	settle_shadow(renderer, shadow, ready);
	if (!ready) {
		image_textures_roll_back(&renderer->images, device);
		if (old.name)
			device_set_profile(device, old);
		return false;
	}
	image_textures_commit(&renderer->images, device);
	renderer->present.retry.due_usec = renderer->backdrop.retry.due_usec = 0;
	renderer->textures = textures;
	return true;
}

void renderer_warm(struct renderer *renderer, const struct settings *settings,
		   const struct scene_content *content)
{
	struct planner planner = { &renderer->device, &renderer->images, settings, content };
	struct pass_textures textures;
	struct model_plan plan;
	if (plan_passes(&textures, &planner, NULL) && model_plan_init(&plan, &planner, NULL))
		model_plan_finish(&plan);
	image_textures_roll_back(&renderer->images, &renderer->device);
}

static void frame_init(struct frame *frame, struct renderer *renderer, const struct scene *scene,
		       const struct render_target *canvas)
{
	*frame = (struct frame){
		.device = &renderer->device,
		.quad = &renderer->quad,
		.scene = scene,
		.screen = screen_describe(&scene->settings, canvas->screen_width,
					  canvas->screen_height),
		.density = (float)canvas->height / (float)canvas->screen_height,
	};
	camera_init(&frame->camera, scene, &frame->screen,
		    overlay_room(&renderer->textures.overlay, &frame->screen, &scene->settings));
	glm_mat4_copy(frame->camera.clip_from_model, frame->clip_from_vertex);
	glm_scale_uni(frame->clip_from_vertex, 1.0f / MODEL_UNIT);
	sky_orient(frame);
}

static void draw_scene(struct renderer *renderer, struct frame *frame)
{
	const struct pass_textures *textures = &renderer->textures;
	model_pass_draw_solid(&renderer->model, frame);
	backdrop_pass_draw(&renderer->backdrop, frame, textures->backdrop);
	floor_shadow_draw(renderer->shadow, frame);
	model_pass_draw_blended(&renderer->model, frame);
	if (textures->sprite)
		sprite_pass_draw(&renderer->sprites, frame, &textures->sprite->texture);
}

static void draw_copy(struct renderer *renderer, float share)
{
	struct device *device = &renderer->device;
	device_set_raster(device, (struct raster_state){ .blending = BLENDING_CONSTANT });
	glBlendColor(0, 0, 0, share);
	device_use_variant(device, SHADER_IMAGE, 0);
	device_sample(device, SAMPLER_image, &renderer->copy.color);
	quad_draw(&renderer->quad, device, GLM_MAT4_IDENTITY, UV_MAP_WHOLE);
}

void renderer_draw(struct renderer *renderer, const struct scene *scene,
		   const struct render_target *target)
{
	struct device *device = &renderer->device;
	renderer->present.retry.is_pending = renderer->backdrop.retry.is_pending = false;
	struct render_target canvas =
		present_pass_choose(&renderer->present, device, scene, target);
	struct frame frame;
	frame_init(&frame, renderer, scene, &canvas);
	device->draws = device->triangles = 0;
	model_pass_update(&renderer->model, device, scene);
	backdrop_pass_update(&renderer->backdrop, &frame);
	floor_shadow_update(renderer->shadow, &frame, renderer->model.pose.pose,
			    (vec2){ (float)canvas.width, (float)canvas.height });
	plain_ramp_update(&renderer->sprites.ramp, &device->units, scene);
	if (scene->fade_usec == 0)
		framebuffer_finish(&renderer->copy, device);

	model_pass_draw_shadow_map(&renderer->model, &frame);
	target_begin_pass(&canvas, device, scene->settings.background);
	draw_scene(renderer, &frame);
	if (canvas.framebuffer != target->framebuffer) {
		target_end_pass(&canvas, &device->gpu);
		target_begin_pass(target, device, scene->settings.background);
		present_pass_draw(&renderer->present, device, &renderer->quad);
	}
	overlay_draw(&renderer->textures.overlay, &frame);
	if (renderer->copy.color.name)
		draw_copy(renderer, scene_fade_left(scene));
	target_end_pass(target, &device->gpu);
	renderer->last_target = *target;
}

uint64_t renderer_retry_usec(const struct renderer *renderer)
{
	const struct retry *canvas = &renderer->present.retry,
			   *gradient = &renderer->backdrop.retry;
	return MIN(canvas->is_pending ? canvas->due_usec : UINT64_MAX,
		   gradient->is_pending ? gradient->due_usec : UINT64_MAX);
}

/* A window's pixels are gone once it is swapped, so the frame is drawn again, into a texture. */
void renderer_copy_frame(struct renderer *renderer, const struct scene *scene)
{
	struct render_target last = renderer->last_target, target = last;
	struct framebuffer copy = { 0 };
	int limit = renderer->device.profile.target_size;
	target.width = MIN(last.width, limit);
	target.height = MIN(last.height, limit);
	target.is_multisampled = false;
	if (last.width &&
	    framebuffer_init(&copy, &renderer->device, target.width, target.height, false)) {
		target.framebuffer = copy.name;
		renderer_draw(renderer, scene, &target);
		/* Drivers would otherwise hold the job back until the next frame reads it. */
		glFlush();
		framebuffer_detach(&copy);
		renderer->last_target = last;
	}
	framebuffer_finish(&renderer->next_copy, &renderer->device);
	renderer->next_copy = copy;
	renderer->has_next_copy = true;
}

bool renderer_wants_multisampled_window(const struct renderer *renderer,
					const struct settings *settings)
{
	const struct gpu *gpu = &renderer->device.gpu;
	return settings->antialias == USE_ON &&
	       !(gpu_profile(gpu, settings).resolves_in_tile && gpu->attach_multisampled);
}

void renderer_read_pixels(const struct render_target *target, void *rgba)
{
	glReadPixels(0, 0, target->width, target->height, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
}

const struct gpu *renderer_gpu(const struct renderer *renderer)
{
	return &renderer->device.gpu;
}

struct render_stats renderer_stats(const struct renderer *renderer)
{
	const struct device *device = &renderer->device;
	return (struct render_stats){
		.draws = device->draws,
		.triangles = device->triangles,
		.drawn_width = renderer->present.width,
		.drawn_height = renderer->present.height,
		.antialias = present_pass_antialias_name(&renderer->present),
		.texture_binds = device->units.binds,
		.shaders_compiled = device->programs.compiled,
		.textures = device->units.textures,
		.texture_bytes = device->units.bytes,
		.texture_budget = device->units.budget,
		.parts = renderer->model.plan.part_count,
		.per_pixel_parts = renderer->model.plan.per_pixel_count,
	};
}
