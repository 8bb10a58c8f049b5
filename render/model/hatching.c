#include "render/model/hatching.h"

#include "scene/ramp/hatch.h"

/* In pixels. A finer pattern would beat against them. */
#define FINEST_CELL 3

bool hatching_reserve(struct hatching *hatching, struct device *device,
		      const struct settings *settings, struct error *error)
{
	static const struct texture_format format = { .width = HATCH_SIDE,
						      .height = HATCH_SIDE,
						      .channels = 1,
						      .is_essential = true,
						      .wrap_s = GL_REPEAT,
						      .wrap_t = GL_REPEAT };
	return settings->hatch == HATCH_NONE ||
	       device_reserve_texture(device, &hatching->thresholds, &format, error);
}

void hatching_update(struct hatching *hatching, struct texture_units *units,
		     const struct settings *settings)
{
	uint8_t texels[HATCH_SIDE][HATCH_SIDE];
	enum hatch pattern = (enum hatch)settings->hatch;
	if (pattern == HATCH_NONE) {
		texture_finish(units, &hatching->thresholds);
	} else if (pattern != hatching->pattern) {
		hatch_thresholds(pattern, texels);
		texture_upload(units, &hatching->thresholds, texels);
	}
	hatching->pattern = pattern;
}

void hatching_set(const struct hatching *hatching, struct frame *frame)
{
	const struct settings *settings = &frame->scene->settings;
	const struct program *program = frame->device->program;
	bool is_turned = settings->rotate % 2;
	struct area whole = frame->screen.whole;
	float cell = fmaxf((float)settings->hatch_size * frame_ink_scale(frame), FINEST_CELL);
	/* From clip space to cells, at 45 degrees as the viewer sees it. */
	float x = (is_turned ? whole.height : whole.width) / 2 / cell * GLM_SQRT1_2f;
	float y = (is_turned ? whole.width : whole.height) / 2 / cell * GLM_SQRT1_2f;
	glUniform2f(program->uniforms.hatch_scale, is_turned ? -x : x, y);
	/* A threshold rises by 1 over half a cell, so this makes an edge about a pixel wide. */
	glUniform2f(program->uniforms.hatch_edge, cell * frame->density / 2, settings->hatch_grey);
	gl_set_color(program->uniforms.hatch_color, settings->hatch_color, 1, 1);
	device_sample(frame->device, SAMPLER_hatch, &hatching->thresholds);
}
