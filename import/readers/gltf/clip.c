#include <cglm/cglm.h>
#include <string.h>

#include "base/text.h"
#include "import/readers/gltf/accessor.h"
#include "import/readers/gltf/tree.h"

static const struct {
	const char *name;
	uint32_t width;
} paths[] = {
	[RAW_TRANSLATION] = { "translation", 3 },
	[RAW_ROTATION] = { "rotation", 4 },
	[RAW_SCALE] = { "scale", 3 },
	[RAW_WEIGHTS] = { "weights", 1 },
};

/* glTF forbids animating a node that has a matrix, and exporters do it all the same. */
static void decompose(struct raw_node *node)
{
	mat4 matrix, turn;
	vec4 translation;
	versor rotation;
	vec3 scale;
	memcpy(matrix, node->matrix, sizeof matrix);
	glm_decompose(matrix, translation, turn, scale);
	glm_mat4_quat(turn, rotation);
	memcpy(node->translation, translation, sizeof node->translation);
	if (glm_vec3_isvalid(scale))
		memcpy(node->scale, scale, sizeof node->scale);
	if (glm_vec4_isvalid(rotation))
		memcpy(node->rotation, rotation, sizeof node->rotation);
	node->has_matrix = false;
}

/* False if a number is not finite, too. */
static bool copy_floats(struct gltf *gltf, const struct accessor *accessor, struct buffer *out)
{
	float *values = gltf_extend(gltf, out,
				    (uint64_t)accessor->count * accessor->width * sizeof *values);
	bool finite = values != NULL;
	for (uint32_t i = 0; finite && i < accessor->count; i++)
		finite = accessor_read(accessor, i, values + (size_t)i * accessor->width);
	return finite;
}

static bool is_in_order(const struct buffer *times)
{
	for (size_t i = 1; i < BUFFER_COUNT(times, float); i++)
		if (BUFFER_ITEMS(times, float)[i] < BUFFER_ITEMS(times, float)[i - 1])
			return false;
	return true;
}

/* A value has `elements` of the output. False if the keys make no sense. */
static bool read_keys(struct gltf *gltf, const json_t *sampler, uint32_t elements,
		      struct raw_channel *channel)
{
	static const char *const names[] = { "LINEAR", "STEP", "CUBICSPLINE" };
	static const enum raw_interpolation interpolations[] = { RAW_LINEAR, RAW_STEP, RAW_CUBIC };
	uint32_t width = paths[channel->path].width;
	channel->interpolation =
		interpolations[gltf_choice(gltf, sampler, "interpolation", names, LENGTH(names))];
	struct accessor times =
		accessor_open(gltf, gltf_required(gltf, sampler, "input", GLTF_ACCESSOR), 1, 1);
	struct accessor values = accessor_open(
		gltf, gltf_required(gltf, sampler, "output", GLTF_ACCESSOR), width, width);
	uint64_t expected =
		(uint64_t)times.count * elements * (channel->interpolation == RAW_CUBIC ? 3 : 1);
	return expected > 0 && values.count == expected &&
	       copy_floats(gltf, &times, &channel->times) && is_in_order(&channel->times) &&
	       copy_floats(gltf, &values, &channel->values);
}

static void add_channel(struct gltf *gltf, const json_t *sampler, uint32_t index,
			enum raw_path path, struct raw_clip *clip)
{
	struct node_memo *memo = gltf_node(gltf, index);
	uint32_t mesh = gltf_optional(gltf, gltf_item(gltf, GLTF_NODE, index), "mesh", GLTF_MESH);
	uint32_t elements = path == RAW_WEIGHTS ? gltf_target_count(gltf, mesh) : 1;
	if (path == RAW_WEIGHTS && (elements == 0 || !memo->is_shown))
		return;
	struct raw_channel channel = { .node = memo->place, .path = path }, *added = NULL;
	if (read_keys(gltf, sampler, elements, &channel))
		added = gltf_extend(gltf, &clip->channels, sizeof channel);
	if (!added) {
		gltf_warn(gltf,
			  "clip \"%s\" has damaged keyframes, which are left out; export it again",
			  clip->name);
		buffer_finish(&channel.times);
		buffer_finish(&channel.values);
		return;
	}
	*added = channel;
	memo->is_morphed |= path == RAW_WEIGHTS;
	struct raw_node *node = &BUFFER_ITEMS(&gltf->scene->nodes, struct raw_node)[memo->place];
	if (node->has_matrix && path != RAW_WEIGHTS)
		decompose(node);
}

static void read_channel(struct gltf *gltf, const json_t *json, const json_t *samplers,
			 struct raw_clip *clip)
{
	const json_t *target = json_object_get(json, "target");
	const json_t *sampler =
		json_array_get(samplers, gltf_whole(gltf, json, "sampler", RAW_NONE));
	uint32_t node = gltf_optional(gltf, target, "node", GLTF_NODE);
	if (!sampler)
		gltf_damaged(gltf, "a channel of clip \"%s\" has no sampler", clip->name);
	for (size_t path = 0; node != RAW_NONE && path < LENGTH(paths); path++) {
		if (strcmp(gltf_text(target, "path"), paths[path].name) == 0) {
			add_channel(gltf, sampler, node, (enum raw_path)path, clip);
			return;
		}
	}
	gltf_warn(gltf, "clips move nodes and morph targets; what else they animate stands still");
}

bool gltf_read_clips(struct gltf *gltf)
{
	for (uint32_t i = 0; i < gltf_count(gltf, GLTF_ANIMATION); i++) {
		const json_t *json = gltf_item(gltf, GLTF_ANIMATION, i);
		const json_t *channels = gltf_array(gltf, json, "channels");
		const json_t *samplers = gltf_array(gltf, json, "samplers");
		/* One with no channels is kept too, so that the others keep their numbers. */
		struct raw_clip *clip = gltf_extend(gltf, &gltf->scene->clips, sizeof *clip);
		if (!clip)
			return false;
		text_make_printable(clip->name, sizeof clip->name, gltf_text(json, "name"));
		for (size_t j = 0; j < json_array_size(channels) && !gltf->failed; j++)
			read_channel(gltf, json_array_get(channels, j), samplers, clip);
	}
	return !gltf->failed;
}
