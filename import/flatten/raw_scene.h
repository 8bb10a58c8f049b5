/*
 * What every reader of a model produces: a file's contents in its own units, checked but not yet
 * flattened. The conventions are glTF's, except that t runs upward and colours are display values.
 */
#pragma once

#include "import/bake/raw_model.h"
#include "import/client/job.h"

#define RAW_NONE UINT32_MAX

/* Readers refuse a file past these before they allocate for it. Instances count toward them. */
#define RAW_MAX_TRIANGLES 4000000
#define RAW_MAX_NODES 200000
#define RAW_MAX_DEPTH 1024

/* Zeroed buffers are empty, and each of these structs owns those that it holds. */
struct raw_node {
	/* An earlier node, or RAW_NONE. */
	uint32_t parent;
	float translation[3], rotation[4] /* x, y, z, w */, scale[3];
	/* Column-major. It replaces those three, and no channel may move such a node. */
	bool has_matrix;
	float matrix[16];
	/* float: the morph targets' weights at rest. Those that are missing are zero. */
	struct buffer weights;
};

/* The four strongest joints, as indices into the instance's skin. The weights need not add to 1. */
struct raw_influence {
	uint16_t joints[4];
	float weights[4];
};

struct raw_delta {
	float position[3], normal[3];
};

struct raw_primitive {
	/* Texture transforms are already applied to its coordinates. */
	struct raw_mesh mesh;
	/* struct raw_influence: one for each vertex, or none. */
	struct buffer influences;
	/* struct raw_delta: for each morph target in turn, one for each vertex. */
	struct buffer deltas;
};

struct raw_joint {
	uint32_t node;
	float inverse_bind[16];
};

struct raw_instance {
	uint32_t node, primitive;
	/* Its skin, in the scene's joints. With one, the node's own transform is ignored. */
	uint32_t first_joint, joint_count;
	/* The node whose morph weights apply, which is `node` but for GPU instancing. */
	uint32_t weights_node;
};

enum raw_path {
	RAW_TRANSLATION,
	RAW_ROTATION,
	RAW_SCALE,
	RAW_WEIGHTS,
};

enum raw_interpolation {
	RAW_STEP,
	RAW_LINEAR,
	RAW_CUBIC,
};

struct raw_channel {
	uint32_t node;
	enum raw_path path;
	enum raw_interpolation interpolation;
	/* Both float. Times are in seconds. A cubic key is an in-tangent, a value and an
	 * out-tangent. */
	struct buffer times, values;
};

struct raw_clip {
	char name[64];		/* UTF-8; may be empty */
	struct buffer channels; /* struct raw_channel */
};

/* Zeroed, it is empty and ready. */
struct raw_scene {
	/* Each holds the struct raw_ of its name. */
	struct buffer nodes, primitives, joints, instances, clips;
	/* Its materials, images and warnings. Flattening adds the meshes. */
	struct raw_model model;
	/* The file's own, or its format's custom. Never UP_AUTO once read. */
	enum up_axis up;
	/* It faces away from the viewer, as a VRM 0 does, and is to be turned round. */
	bool faces_back;
	/*
	 * The format defines winding and sidedness, as glTF does, so they are kept as they are.
	 * Otherwise they are worked out from the shape.
	 */
	bool states_sides;
};

void raw_scene_finish(struct raw_scene *scene);
void raw_scene_finish_primitives(struct raw_scene *scene);

/*
 * Completes scene->model for raw_model_bake: upright, with every normal, within the budget of
 * triangles, and with its rig. The primitives are used up. The error does not name the file.
 */
bool raw_scene_flatten(struct raw_scene *scene, const struct model_options *options,
		       struct error *error);
