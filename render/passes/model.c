/* The model's resources on the GPU. render/model/draw.c draws with them. */
#include "render/passes/model.h"

/* Frees what `pass` holds and `other` does not share. */
static void release(struct model_pass *pass, const struct model_pass *other)
{
	if (pass->surface.vertices != other->surface.vertices)
		gpu_mesh_finish(&pass->surface);
	if (pass->pose.poser != other->pose.poser)
		pose_stream_finish(&pass->pose);
	if (pass->occlusion && pass->occlusion != other->occlusion)
		glDeleteBuffers(1, &pass->occlusion);
	lines_finish(&pass->lines, &other->lines);
	model_plan_finish(&pass->plan);
}

static bool upload_occlusion(struct model_pass *next, const struct model_pass *pass,
			     const struct settings *settings, struct error *error)
{
	const struct model *model = next->model;
	if (!model->occlusion || settings->shadow_folds == 0)
		return true;
	if (model == pass->model && (next->occlusion = pass->occlusion))
		return true;
	glGenBuffers(1, &next->occlusion);
	glBindBuffer(GL_ARRAY_BUFFER, next->occlusion);
	glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)model->vertex_count, model->occlusion,
		     GL_STATIC_DRAW);
	return gpu_check("loading the model", error);
}

static bool upload(struct model_pass *next, struct error *error)
{
	return next->surface.vertices ||
	       (gpu_mesh_init_surface(&next->surface, next->model, error) &&
		pose_stream_init(&next->pose, next->model, error));
}

bool model_pass_prepare(struct model_pass *pass, const struct planner *planner,
			struct model_plan *plan, struct error *error)
{
	struct device *device = planner->device;
	const struct model *model = planner->content->model;
	struct model_pass next = { .model = model, .plan = *plan };
	*plan = (struct model_plan){ 0 };
	if (model == pass->model) {
		next.surface = pass->surface;
		next.pose = pass->pose;
	}
	bool ready =
		ramp_textures_reserve(&pass->ramps, device,
				      BUFFER_COUNT(&next.plan.tints, struct tint), error) &&
		plain_ramp_reserve(&pass->pulse, device, planner->content, RAMP_PULSE, error) &&
		accents_reserve(&pass->accents, device, planner->settings, error) &&
		hatching_reserve(&pass->hatching, device, planner->settings, error) &&
		(!(next.plan.features & FEATURE_SHADOW_MAP) ||
		 shadow_map_reserve(&pass->shadow_map, device, error)) &&
		upload_occlusion(&next, pass, planner->settings, error) && upload(&next, error) &&
		lines_init(&next.lines, &pass->lines, planner, &next.plan, error);
	if (ready) {
		next.ramps = pass->ramps;
		next.pulse = pass->pulse;
		next.accents = pass->accents;
		next.hatching = pass->hatching;
		next.shadow_map = pass->shadow_map;
		release(pass, &next);
		*pass = next;
	} else {
		release(&next, pass);
	}
	ramp_textures_set_tints(&pass->ramps, &device->units, &pass->plan.tints);
	if (!(pass->plan.features & FEATURE_SHADOW_MAP))
		shadow_map_finish(&pass->shadow_map, device);
	return ready;
}

void model_pass_finish(struct model_pass *pass, struct device *device)
{
	release(pass, &(struct model_pass){ 0 });
	ramp_textures_finish(&pass->ramps, &device->units);
	texture_finish(&device->units, &pass->pulse.texture);
	texture_finish(&device->units, &pass->accents.texture);
	texture_finish(&device->units, &pass->hatching.thresholds);
	shadow_map_finish(&pass->shadow_map, device);
	*pass = (struct model_pass){ 0 };
}

void model_pass_update(struct model_pass *pass, struct device *device, const struct scene *scene)
{
	ramp_textures_update(&pass->ramps, &device->units, scene);
	plain_ramp_update(&pass->pulse, &device->units, scene);
	accents_update(&pass->accents, &device->units, &scene->settings);
	hatching_update(&pass->hatching, &device->units, &scene->settings);
	pose_stream_update(&pass->pose, scene);
}
