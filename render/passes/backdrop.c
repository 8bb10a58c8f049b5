#include "render/passes/backdrop.h"

#include <stdlib.h>

#include "base/log.h"
#include "render/passes/sky.h"
#include "scene/ramp/gradient.h"

bool backdrop_plan(const struct planner *planner, const struct image_texture **texture,
		   struct error *error)
{
	const struct settings *settings = planner->settings;
	struct programs *programs = &planner->device->programs;
	bool is_sky = settings->backdrop >= BACKDROP_SKY;
	const struct image *image = planner->content->images[is_sky ? IMAGE_SKY : IMAGE_BACKDROP];
	*texture = image_textures_want(planner->images,
				       settings->backdrop >= BACKDROP_IMAGE ? image : NULL,
				       SAMPLING_CLAMPED(FILTER_MIPMAP));
	struct variant variant = { is_sky ? SHADER_SKY : SHADER_IMAGE,
				   settings->backdrop == BACKDROP_FISHEYE ? FEATURE_FISHEYE : 0 };
	return settings->backdrop == BACKDROP_COLOR || programs_get(programs, variant, error);
}

bool backdrop_pass_prepare(struct backdrop_pass *pass, const struct planner *planner,
			   struct error *error)
{
	return planner->settings->backdrop != BACKDROP_FISHEYE || pass->disc.vertices ||
	       sky_disc_init(&pass->disc, error);
}

/* Dithered beforehand, with a row for each row of pixels, so that drawing it is one fetch. */
static void update_gradient(struct backdrop_pass *pass, const struct frame *frame)
{
	struct texture_units *units = &frame->device->units;
	const struct ramp_fade *ramp = &frame->scene->ramps[RAMP_BACKDROP];
	struct color tint = frame->scene->settings.background;
	int rows = (int)lroundf(frame->screen.whole.height * fminf(frame->density, 1));
	rows = CLAMP(rows, 1, frame->device->profile.target_size);
	if (pass->gradient.name && pass->gradient_version == ramp->version &&
	    pass->gradient_rows == rows && color_equal(pass->gradient_tint, tint))
		return;
	struct texture_format format = { .width = GRADIENT_WIDTH,
					 .height = 1,
					 .is_essential = true,
					 .min_filter = GL_NEAREST,
					 .mag_filter = GL_NEAREST,
					 .wrap_s = GL_REPEAT };
	while (format.height < rows)
		format.height *= 2;
	texture_finish(units, &pass->gradient);
	uint64_t now = frame->scene->time_usec;
	if (!retry_is_due(&pass->retry, format.width, format.height, now))
		return;
	uint8_t(*texels)[GRADIENT_WIDTH][4] = calloc((size_t)format.height, sizeof *texels);
	bool made = texels && device_reserve_texture(frame->device, &pass->gradient, &format, NULL);
	if (made) {
		gradient_fill(&ramp->shown, tint, rows, texels);
		texture_upload(units, &pass->gradient, texels);
	}
	free(texels);
	if (retry_record(&pass->retry, made, format.width, format.height, now))
		log_warning("the GPU has no room for the backdrop's gradient, so the background is "
			    "flat until it has; give the GPU more memory");
	pass->gradient_version = ramp->version;
	pass->gradient_tint = tint;
	pass->gradient_rows = rows;
}

void backdrop_pass_update(struct backdrop_pass *pass, const struct frame *frame)
{
	const struct scene *scene = frame->scene;
	struct texture_units *units = &frame->device->units;
	if (scene->settings.backdrop == BACKDROP_GRADIENT && scene->content.ramps[RAMP_BACKDROP])
		update_gradient(pass, frame);
	else
		texture_finish(units, &pass->gradient);
	if (scene->settings.backdrop != BACKDROP_FISHEYE)
		gpu_mesh_finish(&pass->disc);
}

static void draw_behind(struct frame *frame, const struct texture *texture, struct area area,
			struct uv_map uv)
{
	mat4 clip_from_quad;
	screen_place(&frame->screen, area, clip_from_quad);
	clip_from_quad[3][2] = QUAD_FAR;
	device_use_variant(frame->device, SHADER_IMAGE, 0);
	device_sample(frame->device, SAMPLER_image, texture);
	quad_draw(frame->quad, frame->device, clip_from_quad, uv);
}

static void draw_gradient(const struct backdrop_pass *pass, struct frame *frame)
{
	struct area whole = frame->screen.whole;
	float across = whole.width * (float)pass->gradient_rows / whole.height / GRADIENT_WIDTH / 2;
	float up = (float)pass->gradient_rows / (float)pass->gradient.format.height / 2;
	draw_behind(frame, &pass->gradient, whole,
		    (struct uv_map){ { { across, 0, across }, { 0, up, up } } });
}

static void draw_image(struct frame *frame, const struct image_texture *texture)
{
	bool fills = frame->scene->settings.backdrop_fit == FIT_FILL;
	struct area room = fills ? frame->screen.whole : frame->screen.safe;
	float width = (float)texture->image.width, height = (float)texture->image.height;
	float scale = (fills ? fmaxf : fminf)(room.width / width, room.height / height);
	/* It is cropped by its coordinates, so that no vertex lies far off the screen. */
	struct area area = area_centred(room, fminf(width * scale, room.width),
					fminf(height * scale, room.height));
	struct uv_map uv = UV_MAP_WHOLE;
	uv.rows[0][0] *= area.width / (width * scale);
	uv.rows[1][1] *= area.height / (height * scale);
	struct raster_state raster = frame->device->raster;
	raster.blending = texture->image.channels % 2 ? BLENDING_NONE : BLENDING_ALPHA;
	device_set_raster(frame->device, raster);
	draw_behind(frame, &texture->texture, area, uv);
}

void backdrop_pass_draw(const struct backdrop_pass *pass, struct frame *frame,
			const struct image_texture *texture)
{
	if (pass->gradient.name || texture)
		device_set_raster(frame->device, (struct raster_state){ .depth_test = GL_LEQUAL,
									.keeps_depth = true });
	if (pass->gradient.name)
		draw_gradient(pass, frame);
	else if (texture && frame->scene->settings.backdrop == BACKDROP_IMAGE)
		draw_image(frame, texture);
	else if (texture && frame->scene->settings.backdrop == BACKDROP_SKY)
		sky_draw(frame, &texture->texture);
	else if (texture && pass->disc.vertices)
		sky_draw_fisheye(frame, &texture->texture, &pass->disc);
}

void backdrop_pass_finish(struct backdrop_pass *pass, struct device *device)
{
	gpu_mesh_finish(&pass->disc);
	texture_finish(&device->units, &pass->gradient);
}
