#include "render/model/lighting.h"

/* The edges of the highlight and the rim are a pixel wide on a curve of this share of the radius.
 */
#define TYPICAL_CURVE 0.25f

static void from_view(struct frame *frame, vec3 in_view, vec3 in_model)
{
	for (int axis = 0; axis < 3; axis++)
		in_model[axis] = glm_vec3_dot(frame->camera.view_from_model[axis], in_view);
}

/* Axes in model space, with `z` as the last, and the light in the plane of the first and the last.
 */
static void make_axes(struct frame *frame, vec3 z, mat3 axes)
{
	vec3 y;
	glm_vec3_cross(z, frame->camera.to_light, y);
	if (glm_vec3_norm2(y) < 1e-8f)
		glm_vec3_cross(z, fabsf(z[0]) < 0.5f ? GLM_XUP : GLM_YUP, y);
	glm_vec3_normalize(y);
	from_view(frame, y, axes[1]);
	from_view(frame, z, axes[2]);
	glm_vec3_cross(axes[1], axes[2], axes[0]);
}

/* For a distant viewer. With the light right behind the model, any edge will do. */
static void half_vector(struct frame *frame, vec3 half)
{
	glm_vec3_add(frame->camera.to_light, GLM_ZUP, half);
	if (glm_vec3_norm2(half) < 1e-8f)
		glm_vec3_copy(GLM_YUP, half);
	glm_vec3_normalize(half);
}

/* How far the normal turns from one pixel to the next, in radians. */
static float turn_in_a_pixel(struct frame *frame)
{
	const struct model_info *bounds = &frame->scene->playback.bounds;
	vec4 centre = { (float)bounds->centre[0], (float)bounds->centre[1],
			(float)bounds->centre[2], 1 };
	glm_mat4_mulv(frame->clip_from_vertex, centre, centre);
	float pixel = frame->camera.pixel_size * centre[3] / frame->density;
	return fmaxf(pixel * MODEL_UNIT / (TYPICAL_CURVE * (float)bounds->radius), 1e-3f);
}

/*
 * It is lit where the squared sine of the angle between n and h is under that of its size. That
 * holds round -h too, so as the light goes behind the model it shrinks to stay on the lit side.
 * A step of the accents' texture runs from 0.25 to 0.75, so each slope is halved and centred on
 * 0.5.
 */
static void set_highlight(struct frame *frame, float turn)
{
	const struct program *program = frame->device->program;
	vec3 half;
	mat3 axes;
	half_vector(frame, half);
	make_axes(frame, half, axes);
	float room = glm_deg(asinf(glm_clamp_zo(half[2])));
	float angle = glm_rad(fmaxf(fminf((float)frame->scene->settings.highlight_size, room), 1));
	float sine = sinf(angle), slope = 0.5f / (sinf(2 * angle) * turn);
	glUniform1f(program->uniforms.highlight_step, room >= 1 ? sine * sine * slope + 0.5f : 0);
	glm_mat3_scale(axes, sqrtf(slope));
	glUniform3fv(program->uniforms.highlight_axes, 2, axes[0]);
}

static void set_rim(struct frame *frame, float turn)
{
	const struct settings *settings = &frame->scene->settings;
	const struct program *program = frame->device->program;
	float size = (float)settings->rim_size;
	/* Near the silhouette a pixel spans more of the surface. */
	float slope = 0.5f * glm_clamp(size, 0.1f, 0.7f) / turn;
	glUniform2f(program->uniforms.rim_step, -slope, size * slope + 0.5f);
	vec3 sideways = { frame->camera.to_light[0], frame->camera.to_light[1], 0 }, bias;
	glm_vec3_scale_as(sideways, (float)settings->rim_bias * size, sideways);
	from_view(frame, sideways, bias);
	glUniform3fv(program->uniforms.rim_bias, 1, bias);
}

static void set_reflection(struct frame *frame)
{
	const struct program *program = frame->device->program;
	mat3 sky_from_model;
	glm_mat3_mul(frame->sky_from_view, frame->camera.view_from_model, sky_from_model);
	glUniformMatrix3fv(program->uniforms.sky_from_model, 1, GL_FALSE, sky_from_model[0]);
	glUniform1f(program->uniforms.reflection, (float)frame->scene->settings.reflection);
}

static void set_facing(struct frame *frame, mat3 axes, vec2 unpack)
{
	const struct program *program = frame->device->program;
	vec3 light;
	from_view(frame, frame->camera.to_light, light);
	if (program->variant.features & FEATURE_PER_PIXEL) {
		mat3 frame_from_model;
		glm_mat3_transpose_to(axes, frame_from_model);
		glUniformMatrix3fv(program->uniforms.frame_from_model, 1, GL_FALSE,
				   frame_from_model[0]);
		glUniform2f(program->uniforms.frame_light, glm_vec3_dot(light, axes[0]),
			    glm_vec3_dot(light, axes[2]));
		glUniform1f(program->uniforms.one_half, 0.5f);
	} else {
		glm_vec3_scale(light, 0.5f, light);
		glUniform4f(program->uniforms.ramp_from_normal, light[0] * unpack[0],
			    light[1] * unpack[0], light[2] * unpack[0],
			    0.5f + (light[0] + light[1] + light[2]) * unpack[1]);
	}
}

void lighting_set(struct frame *frame, const struct model_part *part, float side)
{
	const struct program *program = frame->device->program;
	uint32_t features = program->variant.features;
	vec2 unpack;
	gpu_mesh_normal_unpack(part, unpack);
	glm_vec2_scale(unpack, side, unpack);
	glUniform2fv(program->uniforms.normal_unpack, 1, unpack);

	vec3 half;
	mat3 axes;
	half_vector(frame, half);
	make_axes(frame, features & FEATURE_EARTH ? half : frame->camera.to_light, axes);
	set_facing(frame, axes, unpack);
	const float *eye = frame->camera.eye;
	glUniform4f(program->uniforms.eye, eye[0], eye[1], eye[2], eye[3] / MODEL_UNIT);
	if (features & FEATURE_ACCENTS) {
		float turn = turn_in_a_pixel(frame);
		set_highlight(frame, turn);
		set_rim(frame, turn);
	}
	if (features & FEATURE_REFLECT)
		set_reflection(frame);
}

bool accents_reserve(struct accents *accents, struct device *device,
		     const struct settings *settings, struct error *error)
{
	static const struct texture_format format = { .width = 2,
						      .height = 2,
						      .is_essential = true };
	return (settings->highlight_size == 0 && settings->rim_size == 0) ||
	       device_reserve_texture(device, &accents->texture, &format, error);
}

void accents_update(struct accents *accents, struct texture_units *units,
		    const struct settings *settings)
{
	struct color none = { 0 };
	struct color highlight = settings->highlight_size > 0 ? settings->highlight_color : none;
	struct color rim = settings->rim_size > 0 ? settings->rim_color : none;
	if (settings->highlight_size == 0 && settings->rim_size == 0) {
		texture_finish(units, &accents->texture);
		accents->is_filled = false;
	}
	if (!accents->texture.name ||
	    (accents->is_filled && color_equal(highlight, accents->highlight) &&
	     color_equal(rim, accents->rim)))
		return;
	const uint8_t texels[4][4] = {
		{ 0 },
		{ highlight.r, highlight.g, highlight.b },
		{ rim.r, rim.g, rim.b },
		{ (uint8_t)MIN(highlight.r + rim.r, 255), (uint8_t)MIN(highlight.g + rim.g, 255),
		  (uint8_t)MIN(highlight.b + rim.b, 255) },
	};
	texture_upload(units, &accents->texture, texels);
	accents->highlight = highlight;
	accents->rim = rim;
	accents->is_filled = true;
}
