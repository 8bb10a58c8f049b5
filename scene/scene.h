/* All that decides a picture: settings, the content that they name, and what is in motion. */
#pragma once

#include "scene/animation/playback.h"
#include "scene/phase.h"
#include "scene/ramp/material_ramps.h"
#include "scene/ramp/ramp_fade.h"
#include "scene/visit.h"

enum ramp_role {
	RAMP_SHADING,
	RAMP_PULSE,
	RAMP_BACKDROP,
	RAMP_SPRITES,
	RAMP_POST,
	/* These and the first shade the model. */
	RAMP_METAL,
	RAMP_GLASS,
	RAMP_BARE,
	/* The first of those of ramp.materials. */
	RAMP_MATERIAL,
	RAMP_ROLE_COUNT = RAMP_MATERIAL + MATERIAL_RAMPS_MAX
};

enum image_role {
	/* For earth, the day with water in alpha, and the night with clouds. */
	IMAGE_SURFACE,
	IMAGE_SURFACE2,
	IMAGE_BACKDROP,
	IMAGE_SKY,
	IMAGE_SPRITE,
	IMAGE_LOGO,
	/* Coverage alone, or RGBA if it has colours of its own. One texel to each of the screen's
	 * pixels. */
	IMAGE_CAPTION,
	IMAGE_ROLE_COUNT
};

enum motion {
	MOTION_SPIN,
	MOTION_LIGHT,
	MOTION_PULSE,
	MOTION_SKY,
	MOTION_SPRITES,
	MOTION_COUNT
};

/* What the settings name, loaded. All borrowed. What the picture does not use is NULL. */
struct scene_content {
	const struct model *model;
	const struct ramp *ramps[RAMP_ROLE_COUNT];
	const struct image *images[IMAGE_ROLE_COUNT];
};

/* Zeroed, it is ready for scene_change. */
struct scene {
	struct settings settings;
	struct scene_content content;
	struct ramp_fade ramps[RAMP_ROLE_COUNT];
	struct phase motions[MOTION_COUNT];
	struct playback playback;
	struct visit visit;
	/* The cross-fade from the last model's picture. Its length is zero once it is over. */
	uint64_t fade_start_usec, fade_usec;
	/* Of the frame being drawn. */
	uint64_t time_usec;
};

/* Whether that change would start a cross-fade from the picture as it is now. */
bool scene_would_fade(const struct scene *scene, const struct settings *settings,
		      const struct scene_content *content);
/* Copies the settings, and borrows the content until the next change. */
void scene_change(struct scene *scene, const struct settings *settings,
		  const struct scene_content *content, uint64_t now_usec);
/* Brings the scene to the time of the next frame. */
void scene_advance(struct scene *scene, uint64_t time_usec);
/* False if every later frame would be the same as the last. */
bool scene_is_moving(const struct scene *scene);

/* How far round it is, from 0 to 1. */
float scene_phase(const struct scene *scene, enum motion motion);
/* How much of the last model's picture still shows, from 1 to 0. */
float scene_fade_left(const struct scene *scene);
