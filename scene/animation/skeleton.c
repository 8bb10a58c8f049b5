#include "scene/animation/skeleton.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "scene/animation/channel.h"

static float unpack(const struct fixed_vector *vector, size_t index)
{
	return ldexpf((float)vector->values[index], vector->exponent);
}

static struct skin_matrix unpack_affine(const struct fixed_affine *affine)
{
	struct skin_matrix matrix;
	for (size_t row = 0; row < 3; row++)
		for (size_t column = 0; column < 4; column++)
			matrix.rows[row][column] = unpack(&affine->columns[column], row);
	return matrix;
}

static bool pose_init(struct pose *pose, const struct animation *animation)
{
	pose->nodes = calloc(animation->node_count + 1, sizeof *pose->nodes);
	pose->weights = calloc(animation->morph_count + 1, sizeof *pose->weights);
	return pose->nodes && pose->weights;
}

static void pose_finish(struct pose *pose)
{
	free(pose->nodes);
	free(pose->weights);
}

static void unpack_constants(struct skeleton *skeleton)
{
	const struct animation *animation = skeleton->animation;
	for (size_t i = 0; i < animation->node_count; i++) {
		const struct animation_node *node = &animation->nodes[i];
		skeleton->bases[i] = unpack_affine(&node->base);
		for (size_t path = 0; path < PATH_WEIGHT; path++)
			for (size_t at = 0; at < 4; at++)
				skeleton->rest.nodes[i].paths[path][at] =
					unpack(&node->rest[path], at);
	}
	for (size_t i = 0; i < animation->joint_count; i++)
		skeleton->binds[i] = unpack_affine(&animation->joints[i].node_from_bind);
	for (size_t i = 0; i < animation->morph_count; i++)
		skeleton->rest.weights[i] = unpack(&animation->morphs[i].rest_weight, 0);
}

bool skeleton_init(struct skeleton *skeleton, const struct animation *animation)
{
	size_t nodes = animation->node_count, joints = animation->joint_count;
	struct skin_matrix *matrices = calloc(2 * (nodes + joints) + 1, sizeof *matrices);
	*skeleton = (struct skeleton){ .animation = animation, .joints = matrices };
	if (!matrices || !pose_init(&skeleton->pose, animation) ||
	    !pose_init(&skeleton->rest, animation) || !pose_init(&skeleton->layer, animation))
		return false;
	skeleton->binds = skeleton->joints + joints;
	skeleton->bases = skeleton->binds + joints;
	skeleton->worlds = skeleton->bases + nodes;
	unpack_constants(skeleton);
	return true;
}

void skeleton_finish(struct skeleton *skeleton)
{
	free(skeleton->joints);
	pose_finish(&skeleton->pose);
	pose_finish(&skeleton->rest);
	pose_finish(&skeleton->layer);
}

static void sample_clip(const struct skeleton *skeleton, const struct clip_moment *moment,
			struct pose *pose)
{
	const struct animation *animation = skeleton->animation;
	const struct animation_clip *clip = &animation->clips[moment->clip];
	memcpy(pose->nodes, skeleton->rest.nodes, animation->node_count * sizeof *pose->nodes);
	memcpy(pose->weights, skeleton->rest.weights,
	       animation->morph_count * sizeof *pose->weights);
	for (size_t i = 0; i < clip->channel_count; i++) {
		const struct animation_channel *channel =
			&animation->channels[clip->first_channel + i];
		channel_sample(animation, channel, moment->time_usec,
			       channel->path == PATH_WEIGHT
				       ? &pose->weights[channel->target]
				       : pose->nodes[channel->target].paths[channel->path]);
	}
}

static void blend_layer(struct skeleton *skeleton, float share)
{
	struct pose *pose = &skeleton->pose, *layer = &skeleton->layer;
	for (size_t i = 0; i < skeleton->animation->node_count; i++)
		for (enum channel_path path = 0; path < PATH_WEIGHT; path++)
			channel_blend(path, pose->nodes[i].paths[path], layer->nodes[i].paths[path],
				      share);
	for (size_t i = 0; i < skeleton->animation->morph_count; i++)
		channel_blend(PATH_WEIGHT, &pose->weights[i], &layer->weights[i], share);
}

static struct skin_matrix multiply(const struct skin_matrix *a, const struct skin_matrix *b)
{
	struct skin_matrix product;
	for (size_t row = 0; row < 3; row++) {
		const float *left = a->rows[row];
		for (size_t column = 0; column < 4; column++)
			product.rows[row][column] = left[0] * b->rows[0][column] +
						    left[1] * b->rows[1][column] +
						    left[2] * b->rows[2][column];
		product.rows[row][3] += left[3];
	}
	return product;
}

static struct skin_matrix compose(const struct node_pose *pose)
{
	const float *t = pose->paths[PATH_TRANSLATION], *q = pose->paths[PATH_ROTATION];
	float x = q[0], y = q[1], z = q[2], w = q[3];
	struct skin_matrix matrix = { {
		{ 1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w), t[0] },
		{ 2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w), t[1] },
		{ 2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y), t[2] },
	} };
	for (size_t row = 0; row < 3; row++)
		for (size_t column = 0; column < 3; column++)
			matrix.rows[row][column] *= pose->paths[PATH_SCALE][column];
	return matrix;
}

static void place_joints(struct skeleton *skeleton)
{
	const struct animation *animation = skeleton->animation;
	struct skin_matrix *worlds = skeleton->worlds;
	for (size_t i = 0; i < animation->node_count; i++) {
		struct skin_matrix own = compose(&skeleton->pose.nodes[i]);
		struct skin_matrix local = multiply(&skeleton->bases[i], &own);
		worlds[i] = i > 0 ? multiply(&worlds[animation->nodes[i].parent], &local) : local;
	}
	for (size_t i = 0; i < animation->joint_count; i++)
		skeleton->joints[i] =
			multiply(&worlds[animation->joints[i].node], &skeleton->binds[i]);
}

void skeleton_pose(struct skeleton *skeleton, const struct clip_mix *mix)
{
	sample_clip(skeleton, &mix->moments[0], &skeleton->pose);
	for (size_t i = 1; i < mix->count; i++) {
		sample_clip(skeleton, &mix->moments[i], &skeleton->layer);
		blend_layer(skeleton, mix->moments[i].share);
	}
	place_joints(skeleton);
}
