/*
 * Decides whether the scene is drawn straight to the target, which is one job, or to a canvas that
 * is then scaled or gradient-mapped onto it.
 */
#pragma once

#include "render/gl/framebuffer.h"
#include "render/gl/quad.h"
#include "render/gl/ramp_textures.h"
#include "render/gl/retry.h"
#include "render/gl/target.h"

enum antialiasing {
	ANTIALIASING_OFF,
	ANTIALIASING_IN_TILE,
	ANTIALIASING_WINDOW,
	ANTIALIASING_SUPERSAMPLED,
};

/* Zeroed, it is ready. */
struct present_pass {
	struct framebuffer canvas;
	struct program *program;
	struct tinted_ramp gradient_map;
	/* How the scene was last drawn. */
	int width, height;
	enum antialiasing antialiasing;
	/* Of the canvas. */
	struct retry retry;
};

/* Where to draw the scene: the target itself, while a canvas cannot be had. */
struct render_target present_pass_choose(struct present_pass *pass, struct device *device,
					 const struct scene *scene,
					 const struct render_target *target);
/* Covers the bound target with the canvas. */
void present_pass_draw(const struct present_pass *pass, struct device *device,
		       const struct quad *quad);
void present_pass_finish(struct present_pass *pass, struct device *device);

const char *present_pass_antialias_name(const struct present_pass *pass);
