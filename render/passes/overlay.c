#include "render/passes/overlay.h"

static uint32_t caption_features(const struct image *caption)
{
	return caption->channels == 1 ? FEATURE_COVERAGE : 0;
}

bool overlay_plan(struct overlay *overlay, const struct planner *planner, struct error *error)
{
	const struct image *caption = planner->content->images[IMAGE_CAPTION];
	const struct image *logo = planner->content->images[IMAGE_LOGO];
	struct programs *programs = &planner->device->programs;
	struct sampling exact = SAMPLING_CLAMPED(FILTER_MIPMAP);
	exact.is_exact = true;
	overlay->caption = image_textures_want(planner->images, caption, exact);
	overlay->logo = image_textures_want(planner->images, logo, exact);
	return (!caption ||
		programs_get(programs, (struct variant){ SHADER_IMAGE, caption_features(caption) },
			     error)) &&
	       (!logo || programs_get(programs, (struct variant){ SHADER_IMAGE, 0 }, error));
}

static struct area caption_area(const struct image *caption, const struct screen *screen,
				const struct settings *settings)
{
	return screen_anchor(screen, (enum anchor)settings->caption_position, (float)caption->width,
			     (float)caption->height);
}

struct area overlay_room(const struct overlay *overlay, const struct screen *screen,
			 const struct settings *settings)
{
	struct area room = screen->safe;
	bool is_below = settings->caption_position == ANCHOR_BOTTOM;
	if (!overlay->caption || (!is_below && settings->caption_position != ANCHOR_TOP))
		return room;
	float taken = fminf(caption_area(&overlay->caption->image, screen, settings).height +
				    (float)screen_percent(screen, 2),
			    room.height / 2);
	room.y += is_below ? taken : 0;
	room.height -= taken;
	return room;
}

static void draw(struct frame *frame, const struct image_texture *texture, uint32_t features,
		 struct area area)
{
	enum blending blending =
		features & FEATURE_COVERAGE ? BLENDING_PREMULTIPLIED : BLENDING_ALPHA;
	device_set_raster(frame->device, (struct raster_state){ .blending = blending });
	const struct program *program = device_use_variant(frame->device, SHADER_IMAGE, features);
	gl_set_color(program->uniforms.first_color, frame->scene->settings.caption_color, 1, 1);
	device_sample(frame->device, SAMPLER_image, &texture->texture);
	mat4 clip_from_quad;
	screen_place(&frame->screen, area, clip_from_quad);
	quad_draw(frame->quad, frame->device, clip_from_quad, UV_MAP_WHOLE);
}

void overlay_draw(const struct overlay *overlay, struct frame *frame)
{
	const struct settings *settings = &frame->scene->settings;
	if (overlay->logo) {
		const struct image *logo = &overlay->logo->image;
		float scale = (float)screen_percent(&frame->screen, settings->logo_size) /
			      (float)MAX(logo->width, logo->height);
		draw(frame, overlay->logo, 0,
		     screen_anchor(&frame->screen, (enum anchor)settings->logo_position,
				   (float)logo->width * scale, (float)logo->height * scale));
	}
	if (overlay->caption) {
		const struct image *caption = &overlay->caption->image;
		draw(frame, overlay->caption, caption_features(caption),
		     caption_area(caption, &frame->screen, settings));
	}
}
