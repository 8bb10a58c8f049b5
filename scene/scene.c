#include "scene/scene.h"

#include "base/clock.h"

static uint64_t to_usec(double seconds)
{
	return (uint64_t)(seconds * USEC_PER_SEC);
}

static void change_ramps(struct scene *scene, uint64_t now_usec)
{
	for (enum ramp_role role = 0; role < RAMP_ROLE_COUNT; role++) {
		struct ramp_fade *fade = &scene->ramps[role];
		bool shades = role == RAMP_SHADING || role >= RAMP_METAL;
		/* The others are read at u itself, which is what `wrap` bakes. */
		if (scene->content.ramps[role])
			ramp_fade_start(fade, scene->content.ramps[role],
					shades ? (enum ramp_mapping)scene->settings.ramp_mapping
					       : RAMP_MAPPING_WRAP,
					now_usec, shades ? to_usec(scene->settings.ramp_fade) : 0);
		else if (fade->duration_usec)
			ramp_fade_advance(fade, UINT64_MAX);
	}
}

static void change_motions(struct scene *scene, uint64_t now_usec)
{
	const struct settings *settings = &scene->settings;
	const struct scene_content *content = &scene->content;
	const double degrees_per_second[MOTION_COUNT] = {
		[MOTION_SPIN] = scene->visit.holds_turntable ? 0 : settings->spin,
		[MOTION_LIGHT] = settings->light_spin,
		[MOTION_PULSE] = content->ramps[RAMP_PULSE] ? 360 / settings->pulse_period : 0,
		[MOTION_SKY] = content->images[IMAGE_SKY] ? settings->sky_spin : 0,
		[MOTION_SPRITES] = settings->sprites ? 360 / settings->sprites_life : 0,
	};
	for (enum motion motion = 0; motion < MOTION_COUNT; motion++)
		phase_set_speed(&scene->motions[motion], degrees_per_second[motion], now_usec);
}

bool scene_would_fade(const struct scene *scene, const struct settings *settings,
		      const struct scene_content *content)
{
	return scene->content.model && scene->content.model != content->model &&
	       to_usec(settings->model_fade) > 0;
}

void scene_change(struct scene *scene, const struct settings *settings,
		  const struct scene_content *content, uint64_t now_usec)
{
	if (scene_would_fade(scene, settings, content) || settings->model_fade == 0) {
		scene->fade_start_usec = now_usec;
		scene->fade_usec = to_usec(settings->model_fade);
	}
	scene->settings = *settings;
	scene->content = *content;
	change_ramps(scene, now_usec);
	change_motions(scene, now_usec);
	playback_change(&scene->playback, content->model, settings, now_usec);
}

void scene_advance(struct scene *scene, uint64_t time_usec)
{
	scene->time_usec = time_usec;
	for (enum ramp_role role = 0; role < RAMP_ROLE_COUNT; role++)
		ramp_fade_advance(&scene->ramps[role], time_usec);
	playback_advance(&scene->playback, time_usec);
	visit_advance(&scene->visit, time_usec);
	if (time_usec >= scene->fade_start_usec + scene->fade_usec)
		scene->fade_usec = 0;
}

bool scene_is_moving(const struct scene *scene)
{
	for (enum ramp_role role = 0; role < RAMP_ROLE_COUNT; role++)
		if (scene->ramps[role].duration_usec > 0)
			return true;
	for (enum motion motion = 0; motion < MOTION_COUNT; motion++)
		if (scene->motions[motion].millidegrees_per_second != 0)
			return true;
	return scene->fade_usec > 0 || scene->visit.length_usec > 0 ||
	       playback_is_moving(&scene->playback);
}

float scene_phase(const struct scene *scene, enum motion motion)
{
	return phase_at(&scene->motions[motion], scene->time_usec);
}

float scene_fade_left(const struct scene *scene)
{
	if (scene->fade_usec == 0)
		return 0;
	uint64_t elapsed = MAX(scene->time_usec, scene->fade_start_usec) - scene->fade_start_usec;
	return 1 - (float)elapsed / (float)scene->fade_usec;
}
