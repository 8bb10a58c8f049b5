#include "render/passes/sprites.h"

/* The top of the range of the setting. */
#define MOST_SPRITES 4096

struct seed {
	int16_t start[4], chance[2];
};

/* The same on every run, so that a picture depends on its time alone. */
static int16_t next_random(uint32_t *state)
{
	*state ^= *state << 13;
	*state ^= *state >> 17;
	*state ^= *state << 5;
	return (int16_t)((int32_t)(*state >> 16) - 32768);
}

static bool make_seeds(struct sprite_pass *pass, struct error *error)
{
	struct seed seeds[MOST_SPRITES];
	uint32_t state = 0x9e3779b9;
	for (struct seed *seed = seeds; seed < seeds + MOST_SPRITES; seed++) {
		for (size_t i = 0; i < LENGTH(seed->start); i++)
			seed->start[i] = next_random(&state);
		for (size_t i = 0; i < LENGTH(seed->chance); i++)
			seed->chance[i] = next_random(&state);
	}
	glGenBuffers(1, &pass->seeds);
	glBindBuffer(GL_ARRAY_BUFFER, pass->seeds);
	glBufferData(GL_ARRAY_BUFFER, sizeof seeds, seeds, GL_STATIC_DRAW);
	if (gpu_check("making the sprites", error))
		return true;
	glDeleteBuffers(1, &pass->seeds);
	pass->seeds = 0;
	return false;
}

bool sprite_pass_prepare(struct sprite_pass *pass, const struct planner *planner,
			 struct error *error)
{
	return plain_ramp_reserve(&pass->ramp, planner->device, planner->content, RAMP_SPRITES,
				  error) &&
	       (!planner->settings->sprites || pass->seeds || make_seeds(pass, error));
}

void sprite_points_draw(struct device *device, int count)
{
	glVertexAttribPointer(ATTRIBUTE_position, 3, GL_SHORT, GL_FALSE, sizeof(struct seed), NULL);
	glVertexAttribPointer(ATTRIBUTE_uv, 2, GL_SHORT, GL_FALSE, sizeof(struct seed),
			      gl_offset(offsetof(struct seed, chance)));
	device_enable_arrays(device, 1u << ATTRIBUTE_position | 1u << ATTRIBUTE_uv);
	glDrawArrays(GL_POINTS, 0, count);
	device->draws++;
}

void sprite_pass_draw(const struct sprite_pass *pass, struct frame *frame,
		      const struct texture *texture)
{
	const struct settings *settings = &frame->scene->settings;
	struct device *device = frame->device;
	device_set_raster(device, (struct raster_state){ GL_LEQUAL, true, BLENDING_ALPHA, 0 });
	const struct program *program = device_use_variant(device, SHADER_SPRITES, 0);
	mat4 turn;
	screen_place(&frame->screen, frame->screen.whole, turn);
	glUniformMatrix4fv(program->uniforms.clip_from_model, 1, GL_FALSE, turn[0]);
	glUniformMatrix2fv(program->uniforms.image_from_point, 1, GL_FALSE,
			   (float[]){ turn[0][0], turn[1][0], -turn[0][1], -turn[1][1] });
	glUniform3f(program->uniforms.sprite_motion, 2 * (float)settings->sprites_drift[0],
		    2 * (float)settings->sprites_drift[1], (float)settings->sprites_sway);
	glUniform2f(program->uniforms.sprite_state, scene_phase(frame->scene, MOTION_SPRITES),
		    (float)settings->sprites_size * frame->density);
	device_sample(device, SAMPLER_image, texture);
	device_sample(device, SAMPLER_ramp, &pass->ramp.texture);
	glBindBuffer(GL_ARRAY_BUFFER, pass->seeds);
	sprite_points_draw(device, MIN(settings->sprites, MOST_SPRITES));
}

void sprite_pass_finish(struct sprite_pass *pass, struct device *device)
{
	glDeleteBuffers(1, &pass->seeds);
	texture_finish(&device->units, &pass->ramp.texture);
	*pass = (struct sprite_pass){ 0 };
}
