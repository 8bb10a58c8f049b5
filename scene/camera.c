#include "scene/camera.h"

#include "scene/camera_pose.h"

/* The tangent of half the view's angle across the screen's shorter side: a long lens, 24 degrees.
 */
#define LENS 0.2126f

/* The most that dot(direction, point) can be, at any point of the turning model. */
static float reach(const struct model_info *model, vec3 direction)
{
	float across = hypotf(direction[0], direction[2]), most = 0;
	float slice = 2.0f * (float)model->half_size[1] / MODEL_PROFILE_SLICES;
	for (int i = 0; i < MODEL_PROFILE_SLICES; i++) {
		float y = slice * (float)(i + (direction[1] > 0)) - (float)model->half_size[1];
		most = fmaxf(most, (float)model->profile[i] * across + y * direction[1]);
	}
	return fmaxf(fminf(most, (float)model->radius * glm_vec3_norm(direction)), 1) / MODEL_UNIT;
}

struct framing {
	/* With perspective a camera's distance, and without an orthographic scale. */
	float distance;
	/* How far the model is raised in the view. */
	float lift;
};

/* The least d for which |x| <= (d - depth z) extent[0], and likewise for y, at every point. */
static struct framing fit(const struct model_info *model, float pitch, const vec2 extent,
			  float depth)
{
	vec3 sides[] = { { 1 / extent[0], 0, depth },
			 { 0, 1 / extent[1], depth },
			 { 0, -1 / extent[1], depth } };
	float needs[LENGTH(sides)];
	for (size_t i = 0; i < LENGTH(sides); i++) {
		glm_vec3_rotate(sides[i], -pitch, GLM_XUP);
		needs[i] = reach(model, sides[i]);
	}
	/* Seen from above, a wide base reaches farther down than a head does up. So even them out.
	 */
	float shift = (needs[2] - needs[1]) / 2 * fminf(fabsf(pitch) / glm_rad(10), 1);
	return (struct framing){ fmaxf(needs[0], fmaxf(needs[1] + shift, needs[2] - shift)),
				 shift * extent[1] };
}

static void project(struct camera *camera, const struct scene *scene, struct camera_pose pose,
		    const vec2 size, mat4 clip_from_view)
{
	const struct settings *settings = &scene->settings;
	const struct model_info *model = &scene->playback.bounds;
	bool perspective = settings->camera_projection == PROJECTION_PERSPECTIVE;
	float shorter = fminf(size[0], size[1]), pitch = glm_rad(pose.pitch);
	float radius = (float)model->radius / MODEL_UNIT;
	vec2 lens = { LENS * size[0] / shorter, LENS * size[1] / shorter };
	struct framing framing = fit(
		model, pitch, (vec2){ lens[0] * CAMERA_FILL, lens[1] * CAMERA_FILL }, perspective);
	float distance = fmaxf(framing.distance, 1.5f * radius);
	/* Half of the view at the model's centre. */
	glm_vec2_scale(lens, (perspective ? distance : framing.distance) / pose.zoom, lens);
	float pixel_size = 2 * lens[0] / size[0];
	float depth = 1.05f * radius + 2 * (float)settings->outline_width * pixel_size;
	if (perspective) {
		float near = fmaxf(distance - depth, distance / 16), shrink = near / distance;
		glm_frustum(-lens[0] * shrink, lens[0] * shrink, -lens[1] * shrink,
			    lens[1] * shrink, near, distance + depth, clip_from_view);
		glm_translate_z(clip_from_view, -distance);
		camera->pixel_size = pixel_size / distance;
		glm_vec4_copy((vec4){ 0, 0, distance, 1 }, camera->eye);
	} else {
		glm_ortho(-lens[0], lens[0], -lens[1], lens[1], -depth, depth, clip_from_view);
		camera->pixel_size = pixel_size;
		glm_vec4_copy((vec4){ 0, 0, 1, 0 }, camera->eye);
	}
	glm_translate_y(clip_from_view, framing.lift);
	camera->eye[1] = -framing.lift * camera->eye[3];
}

static void aim_light(const struct scene *scene, vec3 to_light)
{
	const double *light = scene->settings.light;
	/* Any length is allowed, so scale it before squaring. */
	double largest = fmax(fabs(light[0]), fmax(fabs(light[1]), fabs(light[2])));
	for (int axis = 0; axis < 3; axis++)
		to_light[axis] = (float)(light[axis] / largest);
	glm_vec3_normalize(to_light);
	glm_vec3_rotate(to_light, 2 * GLM_PIf * scene_phase(scene, MOTION_LIGHT), GLM_YUP);
}

void camera_init(struct camera *camera, const struct scene *scene, const struct screen *screen,
		 struct area area)
{
	struct camera_pose pose = camera_pose(scene);
	const struct model_info *model = &scene->playback.bounds;
	mat4 clip_from_view, clip_from_area, view_from_model;
	project(camera, scene, pose, (vec2){ area.width, area.height }, clip_from_view);
	screen_place(screen, area, clip_from_area);
	glm_mat4_mul(clip_from_area, clip_from_view, clip_from_view);
	camera->height = area.height;
	camera->zoom = pose.zoom;
	for (int axis = 0; axis < 2; axis++) {
		camera->area_in_clip[axis] = clip_from_area[3][axis];
		camera->area_in_clip[2 + axis] =
			fabsf(clip_from_area[0][axis] + clip_from_area[1][axis]);
	}

	glm_rotate_make(view_from_model, glm_rad(pose.pitch), GLM_XUP);
	glm_rotate_y(view_from_model, -glm_rad(pose.yaw), view_from_model);
	glm_mat4_pick3(view_from_model, camera->view_from_world);
	glm_rotate_y(view_from_model, glm_rad(pose.turntable), view_from_model);
	glm_mat4_pick3(view_from_model, camera->view_from_model);
	for (int axis = 0; axis < 3; axis++)
		glm_vec4_muladds(view_from_model[axis], (float)-model->centre[axis] / MODEL_UNIT,
				 view_from_model[3]);
	glm_mat4_mul(clip_from_view, view_from_model, camera->clip_from_model);

	glm_inv_tr(view_from_model);
	glm_mat4_mulv(view_from_model, camera->eye, camera->eye);
	aim_light(scene, camera->to_light);
}
