#include "import/flatten/flatten.h"

#include <stdlib.h>

static bool instance_is_sound(const struct raw_scene *scene, const struct raw_instance *instance)
{
	size_t nodes = BUFFER_COUNT(&scene->nodes, struct raw_node);
	return instance->node < nodes && instance->weights_node < nodes &&
	       instance->primitive < BUFFER_COUNT(&scene->primitives, struct raw_primitive) &&
	       (instance->joint_count == 0 ||
		(uint64_t)instance->first_joint + instance->joint_count <=
			BUFFER_COUNT(&scene->joints, struct raw_joint));
}

static bool tree_is_sound(const struct raw_scene *scene)
{
	size_t nodes = BUFFER_COUNT(&scene->nodes, struct raw_node);
	for (size_t i = 0; i < nodes; i++) {
		uint32_t parent = BUFFER_ITEMS(&scene->nodes, struct raw_node)[i].parent;
		if (parent != RAW_NONE && parent >= i)
			return false;
	}
	for (size_t i = 0; i < BUFFER_COUNT(&scene->joints, struct raw_joint); i++)
		if (BUFFER_ITEMS(&scene->joints, struct raw_joint)[i].node >= nodes)
			return false;
	for (size_t i = 0; i < BUFFER_COUNT(&scene->instances, struct raw_instance); i++)
		if (!instance_is_sound(scene,
				       &BUFFER_ITEMS(&scene->instances, struct raw_instance)[i]))
			return false;
	return true;
}

/* Readers give the better messages. This makes sure that their slips are no worse than errors. */
static bool check_scene(const struct raw_scene *scene, struct error *error)
{
	if (scene->nodes.failed || scene->primitives.failed || scene->joints.failed ||
	    scene->instances.failed || scene->clips.failed)
		return error_no_memory(error);
	for (size_t i = 0; i < BUFFER_COUNT(&scene->primitives, struct raw_primitive); i++)
		if (!raw_mesh_check(&BUFFER_ITEMS(&scene->primitives, struct raw_primitive)[i].mesh,
				    &scene->model, error))
			return false;
	return tree_is_sound(scene) ||
	       error_set(error, ERROR_BAD_FILE,
			 "a node refers to something that is not there; export it again");
}

/* Returns how many triangles were left out. */
static size_t add_triangles(struct soup *soup, const struct placing *placing,
			    const struct raw_vertex *vertices)
{
	const struct raw_mesh *mesh = &placing->primitive->mesh;
	const uint32_t *indices = BUFFER_ITEMS(&mesh->indices, uint32_t);
	bool mirrors = affine_determinant(&placing->transform) < 0;
	struct soup_group group = { .first_corner = soup_corner_count(soup),
				    .material = mesh->material,
				    .has_uv = mesh->has_uv,
				    .has_color = mesh->has_color,
				    .is_animated = placing->is_animated };
	size_t count = BUFFER_COUNT(&mesh->indices, uint32_t) / 3;
	for (size_t triangle = 0; triangle < count; triangle++) {
		struct raw_vertex corners[3];
		bool finite = true;
		for (size_t i = 0; i < 3; i++) {
			corners[i] = vertices[indices[3 * triangle + (mirrors ? 2 - i : i)]];
			finite &= vector_is_finite(VECTOR(corners[i].position));
		}
		if (finite)
			buffer_append(&soup->corners, corners, sizeof corners);
	}
	group.corner_count = soup_corner_count(soup) - group.first_corner;
	if (group.corner_count > 0)
		buffer_append(&soup->groups, &group, sizeof group);
	return count - group.corner_count / 3;
}

static bool check_rig(const struct flattening *flattening, struct error *error)
{
	const struct raw_rig *rig = flattening->rig;
	if (BUFFER_COUNT(&rig->joints, struct animation_joint) > ANIMATION_MAX_JOINTS ||
	    BUFFER_COUNT(&rig->morphs, struct animation_morph) > ANIMATION_MAX_MORPHS)
		return error_set(error, ERROR_TOO_LARGE,
				 "it has more than %d moving joints or morph targets; join some of "
				 "its parts",
				 ANIMATION_MAX_JOINTS);
	return !(raw_rig_failed(rig) || flattening->anchors.failed || flattening->morphs.failed) ||
	       error_no_memory(error);
}

static bool add_instance(struct flattening *flattening, const struct raw_instance *instance,
			 struct soup *soup, size_t *not_finite, struct error *error)
{
	struct placing placing = flatten_place(flattening, instance);
	size_t count = raw_primitive_vertex_count(placing.primitive);
	if (!check_rig(flattening, error))
		return false;
	if (count == 0)
		return true;
	struct raw_vertex *vertices = calloc(count, sizeof *vertices);
	double *normal_scales = calloc(count, sizeof *normal_scales);
	bool added = vertices && normal_scales;
	for (size_t i = 0; added && i < count; i++)
		normal_scales[i] = flatten_vertex(flattening, &placing, i, &vertices[i]);
	added = added && (!placing.is_animated ||
			  flatten_motions(flattening, &placing, normal_scales, vertices));
	if (added)
		*not_finite += add_triangles(soup, &placing, vertices);
	free(vertices);
	free(normal_scales);
	return (added && !soup->corners.failed && !soup->groups.failed) || error_no_memory(error);
}

static bool fill_soup(struct flattening *flattening, struct soup *soup, struct buffer *warnings,
		      struct error *error)
{
	flatten_nodes(flattening);
	if (!check_rig(flattening, error))
		return false;
	flatten_clips(flattening);
	const struct buffer *instances = &flattening->scene->instances;
	size_t not_finite = 0;
	for (size_t i = 0; i < BUFFER_COUNT(instances, struct raw_instance); i++)
		if (!add_instance(flattening, &BUFFER_ITEMS(instances, struct raw_instance)[i],
				  soup, &not_finite, error))
			return false;
	if (not_finite > 0)
		buffer_printf(warnings, RAW_MODEL_NOT_FINITE_WARNING, not_finite);
	return check_rig(flattening, error);
}

bool raw_scene_flatten(struct raw_scene *scene, const struct model_options *options,
		       struct error *error)
{
	if (!check_scene(scene, error))
		return false;
	if (options->up != UP_AUTO)
		scene->up = (enum up_axis)options->up;
	struct flattening flattening = {
		.scene = scene,
		.rig = &scene->model.rig,
		.nodes = calloc(BUFFER_COUNT(&scene->nodes, struct raw_node) + 1,
				sizeof *flattening.nodes),
		.skins = calloc(BUFFER_COUNT(&scene->joints, struct raw_joint) + 1,
				sizeof *flattening.skins),
	};
	struct soup soup = { .states_sides = scene->states_sides };
	bool filled = flattening.nodes && flattening.skins
			      ? fill_soup(&flattening, &soup, &scene->model.warnings, error)
			      : error_no_memory(error);
	free(flattening.nodes);
	free(flattening.skins);
	buffer_finish(&flattening.anchors);
	buffer_finish(&flattening.morphs);
	raw_scene_finish_primitives(scene);
	bool made = filled && soup_make_meshes(&soup, options, &scene->model, error);
	soup_finish(&soup);
	return made;
}
