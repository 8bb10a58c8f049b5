/*
 * What moves in a baked model. Only nodes that some clip moves are kept; all that stands still
 * between them is folded into matrices. A rigid part is a skin of one joint.
 */
#pragma once

#include <stdint.h>

#include "base/buffer.h"
#include "scene/asset/bounds.h"

#define ANIMATION_MAX_JOINTS 65535
#define ANIMATION_MAX_MORPHS 65535
#define CLIP_MAX_USEC (UINT64_C(86400) * 1000000)
#define SKIN_WEIGHT_ONE 32767
/* Of every exponent below. */
#define FIXED_MIN_EXPONENT (-120)
#define FIXED_MAX_EXPONENT 90

/* Each stands for value * 2^exponent, as a file's units may be of any size. */
struct fixed_vector {
	int32_t values[4], exponent;
};

/* Three axes and an origin. */
struct fixed_affine {
	struct fixed_vector columns[4];
};

enum channel_path {
	PATH_TRANSLATION,
	PATH_ROTATION, /* a quaternion: x, y, z, w */
	PATH_SCALE,
	PATH_WEIGHT, /* of one morph */
	PATH_COUNT
};

enum channel_curve {
	CURVE_STEP,
	CURVE_LINEAR,
	CURVE_CUBIC, /* a key is an in-tangent, a value and an out-tangent, per second */
	CURVE_COUNT
};

/* Its transform is parent * base * translation * rotation * scale. Node 0 is the root. */
struct animation_node {
	uint32_t parent; /* an earlier node */
	struct fixed_affine base;
	struct fixed_vector rest[PATH_WEIGHT];
};

struct animation_joint {
	uint32_t node;
	struct fixed_affine node_from_bind;
};

struct animation_morph {
	struct fixed_vector rest_weight;
	uint32_t first_delta, delta_count;
	/* Of its deltas' positions. */
	int32_t exponent;
};

/* Only vertices that a morph moves have one. */
struct morph_delta {
	uint32_t vertex; /* in the pose */
	int16_t position[3];
	int16_t normal[3]; /* halved, as it may reach 2 */
};

struct animation_channel {
	uint32_t target; /* a node, or for PATH_WEIGHT a morph */
	uint16_t path, curve;
	uint32_t first_time, key_count, first_value;
	int32_t exponent;
};

struct animation_clip {
	char name[64]; /* UTF-8, with a NUL; may be empty */
	uint64_t duration_usec;
	uint32_t first_channel, channel_count;
	/* What the camera holds while it plays. */
	struct model_info bounds;
};

/* One for each vertex of a pose, in the bind pose. */
struct skin_vertex {
	int16_t position[4];
	/* A direction of length MODEL_UNIT, and then the length that it is to have when posed. */
	int16_t normal[4];
	/* Strongest first, adding up to SKIN_WEIGHT_ONE. */
	int16_t weights[4];
	uint16_t joints[4];
};

/* These clips follow the file's own. */
enum extra_clip {
	EXTRA_CLIP_REST,
	/* Has every channel if the file's clips move separate nodes, and otherwise none. */
	EXTRA_CLIP_ALL,
	EXTRA_CLIP_COUNT
};

/* Points into an asset. Zeroed, it has no clips. */
struct animation {
	const struct animation_node *nodes;
	const struct animation_joint *joints;
	const struct animation_morph *morphs;
	const struct morph_delta *deltas;
	const struct animation_clip *clips;
	const struct animation_channel *channels;
	const uint64_t *times_usec;
	const int32_t *values;
	const struct skin_vertex *vertices;
	size_t node_count, joint_count, morph_count, delta_count, channel_count;
	size_t time_count, value_count, vertex_count;
	/* The file's own. If there are any, the extra ones follow. */
	size_t clip_count;
};

/* Finds and checks the sections, in linear time. False if they are damaged. */
bool animation_find(const struct buffer *asset, struct animation *animation);

static inline unsigned channel_width(enum channel_path path)
{
	return path == PATH_WEIGHT ? 1 : path == PATH_ROTATION ? 4 : 3;
}

static inline unsigned channel_values_per_key(const struct animation_channel *channel)
{
	return channel_width(channel->path) * (channel->curve == CURVE_CUBIC ? 3 : 1);
}
