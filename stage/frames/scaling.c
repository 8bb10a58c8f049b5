#include "stage/frames/scaling.h"

#include "base/clock.h"

/* On a software renderer, the blit costs more than the smaller picture saves. */
static bool is_governed(const struct stage *stage)
{
	const struct settings *settings = &stage->scene.settings;
	return settings->render_scale <= 0 && scene_is_moving(&stage->scene) &&
	       !profile_choose(stage->output.family, settings).is_software;
}

void scaling_update(const struct scaling *scaling, const struct stage *stage)
{
	if (!stage->display || !stage->renderer || !stage->scene.content.model)
		return;
	const struct settings *settings = &stage->scene.settings;
	struct profile profile = gpu_profile(renderer_gpu(stage->renderer), settings);
	bool governed = is_governed(stage);
	struct display_fit fit = {
		.max_side = profile.target_size,
		.max_pixels = profile.pixels,
		.scale = (float)settings->render_scale,
		.multisampled = renderer_wants_multisampled_window(stage->renderer, settings),
	};
	if (governed) {
		fit.scale = governor_scale(&scaling->governor);
		fit.scales_max_pixels = true;
	}
	display_set_fit(stage->display, &fit);
}

void scaling_frame_shown(struct scaling *scaling, const struct stage *stage, uint64_t time_usec,
			 bool is_disturbed)
{
	uintptr_t model = (uintptr_t)stage->scene.content.model;
	if (model != scaling->model)
		*scaling = (struct scaling){ .model = model };
	unsigned millihertz = display_status(stage->display)->refresh_millihertz;
	bool counts = !is_disturbed && millihertz && is_governed(stage);
	if (counts && scaling->last_shown_usec && time_usec > scaling->last_shown_usec)
		governor_add_frame(&scaling->governor, time_usec - scaling->last_shown_usec,
				   1000 * USEC_PER_SEC / millihertz);
	scaling->last_shown_usec = counts ? time_usec : 0;
	scaling_update(scaling, stage);
}

void scaling_reset(struct scaling *scaling)
{
	*scaling = (struct scaling){ 0 };
}

const char *scaling_method(const struct display_status *status, const struct render_stats *stats)
{
	static const char *const names[2][2] = { { "none", "blit" }, { "plane", "plane+blit" } };
	bool by_plane =
		status->buffer_width < status->width || status->buffer_height < status->height;
	bool by_blit = stats->drawn_width > 0 && (stats->drawn_width < status->buffer_width ||
						  stats->drawn_height < status->buffer_height);
	return names[by_plane][by_blit];
}
