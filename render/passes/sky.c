#include "render/passes/sky.h"

/* The rim is then within a third of a pixel of a circle on a 1080p screen. */
#define SPOKES 96
#define RINGS 32
#define DISC_INDICES (6 * SPOKES * RINGS)

/* View space is right-handed, and a cubemap seen from inside is left-handed. */
static void mirror_z(mat3 matrix)
{
	glm_vec3_negate(matrix[2]);
}

void sky_orient(struct frame *frame)
{
	mat4 turn;
	mat3 sky_from_world, world_from_view;
	glm_rotate_make(turn, 2 * GLM_PIf * scene_phase(frame->scene, MOTION_SKY), GLM_YUP);
	glm_mat4_pick3(turn, sky_from_world);
	mirror_z(sky_from_world);
	glm_mat3_transpose_to(frame->camera.view_from_world, world_from_view);
	glm_mat3_mul(sky_from_world, world_from_view, frame->sky_from_view);
}

/* `spread` scales x and y of the shader's direction, whose z points into the screen. */
static void use_sky(struct frame *frame, const struct texture *sky, uint32_t features,
		    const vec2 spread)
{
	const struct program *program = device_use_variant(frame->device, SHADER_SKY, features);
	mat3 sky_from_lens;
	glm_mat3_copy(frame->sky_from_view, sky_from_lens);
	mirror_z(sky_from_lens);
	for (int axis = 0; axis < 2; axis++)
		glm_vec3_scale(sky_from_lens[axis], spread[axis], sky_from_lens[axis]);
	glUniformMatrix3fv(program->uniforms.sky_from_model, 1, GL_FALSE, sky_from_lens[0]);
	device_sample(frame->device, SAMPLER_sky, sky);
}

void sky_draw(struct frame *frame, const struct texture *sky)
{
	struct area whole = frame->screen.whole;
	float lens = tanf(glm_rad((float)frame->scene->settings.sky_field) / 2) /
		     fminf(whole.width, whole.height);
	use_sky(frame, sky, 0, (vec2){ lens * whole.width, lens * whole.height });
	mat4 clip_from_quad;
	screen_place(&frame->screen, whole, clip_from_quad);
	clip_from_quad[3][2] = QUAD_FAR;
	quad_draw(frame->quad, frame->device, clip_from_quad, UV_MAP_WHOLE);
}

bool sky_disc_init(struct gpu_mesh *disc, struct error *error)
{
	int16_t vertices[RINGS + 1][SPOKES][2];
	uint16_t indices[DISC_INDICES], *next = indices;
	for (int ring = 0; ring <= RINGS; ring++)
		for (int spoke = 0; spoke < SPOKES; spoke++) {
			float angle = 2 * GLM_PIf * (float)spoke / SPOKES,
			      radius = INT16_MAX * (float)ring / RINGS;
			vertices[ring][spoke][0] = (int16_t)lroundf(radius * cosf(angle));
			vertices[ring][spoke][1] = (int16_t)lroundf(radius * sinf(angle));
			int a = ring * SPOKES + spoke, b = ring * SPOKES + (spoke + 1) % SPOKES;
			const int corners[] = { a, a + SPOKES, b + SPOKES, a, b + SPOKES, b };
			for (size_t i = 0; ring < RINGS && i < LENGTH(corners); i++)
				*next++ = (uint16_t)corners[i];
		}
	return gpu_mesh_init(disc, vertices, sizeof vertices, indices, DISC_INDICES, error);
}

void sky_draw_fisheye(struct frame *frame, const struct texture *sky, const struct gpu_mesh *disc)
{
	struct device *device = frame->device;
	struct area safe = frame->screen.safe;
	float side = fminf(safe.width, safe.height);
	use_sky(frame, sky, FEATURE_FISHEYE, (vec2){ 1, 1 });
	mat4 clip_from_disc;
	screen_place(&frame->screen, area_centred(safe, side, side), clip_from_disc);
	clip_from_disc[3][2] = QUAD_FAR;
	glUniformMatrix4fv(device->program->uniforms.clip_from_model, 1, GL_FALSE,
			   clip_from_disc[0]);
	glUniform1f(device->program->uniforms.half_field,
		    glm_rad((float)frame->scene->settings.fisheye_field) / 2);
	gpu_mesh_bind(disc);
	glVertexAttribPointer(ATTRIBUTE_position, 2, GL_SHORT, GL_FALSE, 0, NULL);
	device_enable_arrays(device, 1u << ATTRIBUTE_position);
	device_draw_triangles(device, 0, DISC_INDICES);
}
