#include "stage/stage.h"

#include <EGL/egl.h>
#include <string.h>

#include "base/clock.h"

void stage_finish(struct stage *stage)
{
	for (enum slot_id id = 0; id < SLOT_COUNT; id++)
		slot_finish(&stage->slots[id]);
}

struct output stage_output(const struct stage *stage)
{
	/* Until there is a screen, the commonest is assumed. */
	return stage->output.width ? stage->output
				   : (struct output){ stage->output.family, 1920, 1080 };
}

struct display_choice display_choice_from(const struct settings *settings)
{
	return (struct display_choice){ settings->display_card, settings->display_connector,
					settings->display_mode };
}

void slot_plan_finish(struct slot_plan *plan)
{
	for (enum slot_id id = 0; id < SLOT_COUNT; id++)
		slot_finish(&plan->slots[id]);
}

struct scene_content stage_preview(const struct stage *stage, const struct slot_plan *plan)
{
	struct scene_content view = { 0 };
	for (enum slot_id id = 0; id < SLOT_PLAYLIST; id++) {
		const struct content *content =
			(plan->replaces[id] ? plan->slots : stage->slots)[id].shown;
		if (content && id == SLOT_MODEL) {
			view.model = content->model;
		} else if (content && id < SLOT_IMAGE) {
			view.ramps[id - SLOT_RAMP] = &content->ramp;
		} else if (content) {
			view.images[id - SLOT_IMAGE] = &content->image->image;
		}
	}
	return view;
}

static bool prepare(struct stage *stage, const struct settings *settings,
		    const struct scene_content *view, struct error *error)
{
	if (!view->model || !view->ramps[RAMP_SHADING])
		return error_no_memory(error);
	if (stage->renderer && scene_would_fade(&stage->scene, settings, view))
		renderer_copy_frame(stage->renderer, &stage->scene);
	return !stage->renderer || renderer_prepare(stage->renderer, settings, view, error);
}

static bool change_scene(struct stage *stage, const struct settings *settings,
			 const struct scene_content *view, struct error *error)
{
	const struct settings *shown = &stage->scene.settings;
	bool moves = false;
	for (enum setting_id id = SETTING_ID_display_card; id <= SETTING_ID_display_mode; id++)
		moves |= stage->scene.content.model &&
			 !setting_equal(&settings_table[id], settings, shown);
	struct display_choice choice = display_choice_from(settings),
			      old = display_choice_from(shown);
	if (moves && !display_choose(stage->display, &choice, error))
		return false;
	if (!prepare(stage, settings, view, error)) {
		if (moves)
			display_choose(stage->display, &old, NULL);
		return false;
	}
	scene_change(&stage->scene, settings, view, stage->is_offscreen ? 0 : clock_now_usec());
	if (stage->display)
		display_request_frame(stage->display);
	return true;
}

bool stage_show(struct stage *stage, const struct settings *settings, struct slot_plan *plan,
		struct error *error)
{
	struct scene_content view = stage_preview(stage, plan);
	if ((settings || memcmp(&view, &stage->scene.content, sizeof view) != 0) &&
	    !change_scene(stage, settings ? settings : &stage->scene.settings, &view, error))
		return false;
	for (enum slot_id id = 0; id < SLOT_COUNT; id++) {
		if (!plan->replaces[id])
			continue;
		struct slot old = stage->slots[id];
		stage->slots[id] = plan->slots[id];
		plan->slots[id] = old;
	}
	return true;
}

bool stage_context_ready(struct stage *stage, struct error *error)
{
	stage->renderer = renderer_create(eglGetProcAddress, error);
	if (!stage->renderer)
		return false;
	stage->output.family = renderer_gpu(stage->renderer)->family;
	if (!stage->scene.content.model ||
	    renderer_prepare(stage->renderer, &stage->scene.settings, &stage->scene.content, error))
		return true;
	stage_context_ending(stage);
	return false;
}

void stage_context_ending(struct stage *stage)
{
	renderer_destroy(stage->renderer);
	stage->renderer = NULL;
}

struct render_target stage_target(const struct display_frame *frame)
{
	return (struct render_target){ .framebuffer = frame->framebuffer,
				       .width = frame->width,
				       .height = frame->height,
				       .screen_width = frame->screen_width,
				       .screen_height = frame->screen_height,
				       .scale = frame->scale,
				       .is_multisampled = frame->is_multisampled };
}

struct render_target stage_draw(struct stage *stage, const struct display_frame *frame,
				uint64_t time_usec)
{
	struct render_target target = stage_target(frame);
	target.is_only_frame = stage->is_only_frame;
	if (stage->scene.settings.render_scale > 0)
		target.scale = (float)stage->scene.settings.render_scale;
	scene_advance(&stage->scene, time_usec);
	renderer_draw(stage->renderer, &stage->scene, &target);
	return target;
}
