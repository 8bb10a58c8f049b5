#include "stage/stage.h"

#include <EGL/egl.h>
#include <string.h>

#include "base/log.h"
#include "scene/animation/clip.h"

static bool load_stand_in(struct content *content, enum content_slot slot,
			  const struct store *store, const struct venue *venue,
			  struct importer *importer)
{
	struct settings settings = *store_settings(store);
	for (unsigned step = 0;
	     store_fall_back(store, content->recipe.setting, &step, &settings);) {
		struct recipe recipe;
		recipe_init(&recipe, slot, &settings, venue, NULL);
		if (content_load(content, &recipe, importer, store_library(store), NULL)) {
			log_warning("%s; showing %s instead", content->problem.message,
				    recipe.name[0] ? recipe.name : "none");
			return true;
		}
	}
	/* There is a picture without any of the others. */
	content->loaded = slot > SLOT_RAMP;
	if (content->loaded)
		log_warning("%s", content->problem.message);
	return content->loaded;
}

static void log_warnings(const struct content *content)
{
	for (const char *line = content_warnings(content), *end; (end = strchr(line, '\n'));
	     line = end + 1)
		log_warning("%.*s", (int)(end - line), line);
}

static bool was_typed(const struct store *store, enum setting_id setting)
{
	return strcmp(store_source(store, setting), "command-line") == 0;
}

struct profile stage_profile(const struct stage *stage, const struct settings *settings)
{
	return profile_choose(stage->family, settings);
}

struct venue stage_venue(const struct stage *stage, const struct settings *settings)
{
	/* Until there is a screen, the commonest is assumed. */
	return (struct venue){ stage_profile(stage, settings), stage->width ? stage->width : 1920,
			       stage->height ? stage->height : 1080 };
}

bool stage_load(struct stage *stage, const struct store *store, struct importer *importer,
		bool strict, struct error *error)
{
	stage->library = store_library(store);
	struct venue venue = stage_venue(stage, store_settings(store));
	bool typed[SETTING_COUNT];
	for (enum setting_id setting = 0; setting < SETTING_COUNT; setting++)
		typed[setting] = was_typed(store, setting);
	struct content_set early = stage->content;
	stage->content = (struct content_set){ 0 };
	bool planned = content_set_init(&stage->content, store_settings(store), &venue, &early,
					NULL, typed, error);
	content_set_finish(&early);
	if (!planned)
		return false;
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++) {
		struct content *content = stage->content.slots[slot];
		if (!content->loaded &&
		    !content_load(content, &content->recipe, importer, stage->library,
				  &content->problem) &&
		    (strict || typed[content->recipe.setting] ||
		     typed[content->recipe.second_setting] ||
		     !load_stand_in(content, slot, store, &venue, importer))) {
			*error = content->problem;
			return false;
		}
		log_warnings(content);
	}
	const struct model *model = content_set_view(&stage->content).model;
	return (!strict && !typed[SETTING_ID_clip]) ||
	       clip_check(&model->animation, store_settings(store)->clip, error);
}

bool stage_start(struct stage *stage, const struct store *store, uint64_t now_usec,
		 struct error *error)
{
	struct scene_content view = content_set_view(&stage->content);
	scene_change(&stage->scene, store_settings(store), &view, now_usec);
	return !stage->renderer ||
	       renderer_prepare(stage->renderer, store_settings(store), &view, error);
}

void stage_finish(struct stage *stage)
{
	content_set_finish(&stage->content);
}

bool stage_change(struct stage *stage, const struct settings *settings, struct content_set *content,
		  uint64_t now_usec, struct error *error)
{
	struct scene_content view = content_set_view(content);
	/* A clip left over from another model plays as auto. */
	if (strcmp(settings->clip, stage->scene.settings.clip) != 0 &&
	    !clip_check(&view.model->animation, settings->clip, error))
		return false;
	if (stage->renderer && scene_would_fade(&stage->scene, settings, &view))
		renderer_copy_frame(stage->renderer, &stage->scene);
	if (stage->renderer && !renderer_prepare(stage->renderer, settings, &view, error))
		return false;
	scene_change(&stage->scene, settings, &view, now_usec);
	struct content_set old = stage->content;
	stage->content = *content;
	*content = old;
	for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++)
		if (stage->content.slots[slot] != old.slots[slot])
			log_warnings(stage->content.slots[slot]);
	return true;
}

bool stage_context_ready(struct stage *stage, struct error *error)
{
	stage->renderer = renderer_create(eglGetProcAddress, error);
	if (!stage->renderer)
		return false;
	stage->family = renderer_gpu(stage->renderer)->family;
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
