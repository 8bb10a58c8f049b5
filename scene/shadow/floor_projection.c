#include "scene/shadow/floor_projection.h"

/* The sine of the camera's angle above the floor, below which the shadow is a fading sliver. */
#define GRAZING 0.035f

/*
 * How far along x and z a shadow moves for each unit of height. A light below the floor counts as
 * its mirror image, as no other rule is continuous where the light passes straight underneath.
 */
static void find_slant(const struct camera *camera, vec2 slant)
{
	vec3 light;
	for (int axis = 0; axis < 3; axis++)
		light[axis] = glm_vec3_dot((float *)camera->view_from_model[axis],
					   (float *)camera->to_light);
	float rise = fmaxf(fabsf(light[1]), hypotf(light[0], light[2]) / SHADOW_MAX_LENGTH);
	slant[0] = -light[0] / rise;
	slant[1] = -light[2] / rise;
}

static float find_visibility(const struct camera *camera, const struct model_info *bounds,
			     int32_t floor)
{
	const int32_t foot[3] = { bounds->centre[0], floor, bounds->centre[2] };
	vec3 to_eye;
	for (int axis = 0; axis < 3; axis++)
		to_eye[axis] = camera->eye[axis] - camera->eye[3] * (float)foot[axis] / MODEL_UNIT;
	glm_vec3_normalize(to_eye);
	/* Rounding must not leave a level camera a trace of a shadow to draw. */
	return to_eye[1] < 1e-4f ? 0 : fminf(to_eye[1] / GRAZING, 1);
}

void floor_projection_init(struct floor_projection *projection, const struct camera *camera,
			   int32_t floor, const struct model_info *bounds, const vec2 size)
{
	/* The floor rises to a clip that plays wholly above it, and so stays in view. */
	projection->floor = MAX(floor, bounds->centre[1] - (int32_t)bounds->half_size[1]);
	projection->visibility = find_visibility(camera, bounds, projection->floor);
	vec2 slant;
	find_slant(camera, slant);
	const vec4 *clip = camera->clip_from_model;
	for (int row = 0; row < 3; row++) {
		int from = row < 2 ? row : 3;
		float *to = projection->rows[row];
		to[0] = clip[0][from];
		to[1] = clip[0][from] * slant[0] + clip[2][from] * slant[1];
		to[2] = clip[2][from];
		to[3] = clip[1][from] * (float)projection->floor + clip[3][from] * MODEL_UNIT;
		glm_vec4_scale(to, (row < 2 ? size[row] / 2 : 1) / MODEL_UNIT, to);
	}
}
