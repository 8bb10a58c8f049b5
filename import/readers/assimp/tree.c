/* The nodes, which way is up, and what hangs from each. */
#include <assimp/cimport.h>
#include <stdio.h>
#include <string.h>

#include "import/readers/assimp/conversion.h"
#include "import/readers/assimp/model_text.h"

static const struct aiMatrix4x4 identity = { .a1 = 1, .b2 = 1, .c3 = 1, .d4 = 1 };

static void store_matrix(struct aiMatrix4x4 matrix, float out[16])
{
	aiTransposeMatrix4(&matrix);
	memcpy(out, &matrix, sizeof matrix);
}

static int32_t setting_of(const struct aiMetadata *data, const char *key, int32_t fallback)
{
	for (unsigned i = 0; data && i < data->mNumProperties; i++)
		if (strcmp(data->mKeys[i].data, key) == 0 && data->mValues[i].mType == AI_INT32)
			return *(const int32_t *)data->mValues[i].mData;
	return fallback;
}

static enum up_axis axis_of(int32_t index, bool negative)
{
	static const enum up_axis axes[3][2] = { { UP_X, UP_MINUS_X },
						 { UP_Y, UP_MINUS_Y },
						 { UP_Z, UP_MINUS_Z } };
	return index >= 0 && index < 3 ? axes[index][negative] : UP_Y;
}

/* Returns true if the root's transform is only Assimp's own way of standing the model up. */
static bool find_up(const struct conversion *conversion)
{
	const struct aiMetadata *data = conversion->from->mMetaData;
	const struct aiMatrix4x4 *root = &conversion->from->mRootNode->mTransformation;
	struct raw_scene *scene = conversion->scene;
	switch (conversion->files->format) {
	case MODEL_FBX:
		scene->up = axis_of(setting_of(data, "UpAxis", 1),
				    setting_of(data, "UpAxisSign", 1) < 0);
		scene->faces_back = scene->up == UP_Y && setting_of(data, "FrontAxis", 2) == 2 &&
				    setting_of(data, "FrontAxisSign", 1) < 0;
		return true;
	case MODEL_COLLADA:
		scene->up = root->b3 != 0 ? UP_Z : root->b1 != 0 ? UP_X : UP_Y;
		return true;
	case MODEL_3DS:
		scene->up = UP_Z;
		return true;
	case MODEL_STL:
	case MODEL_3MF:
		scene->up = UP_Z;
		return false;
	default:
		scene->up = UP_Y;
		return false;
	}
}

static bool add_node(struct conversion *conversion, const struct aiNode *source, uint32_t parent)
{
	uint32_t index = (uint32_t)BUFFER_COUNT(&conversion->scene->nodes, struct raw_node);
	if (index == RAW_MAX_NODES)
		return error_set(conversion->error, ERROR_TOO_LARGE,
				 "it has more than %d nodes; join some of its parts",
				 RAW_MAX_NODES);
	struct raw_node node = { .parent = parent, .has_matrix = true };
	store_matrix(source->mTransformation, node.matrix);
	names_add(&conversion->node_names, source->mName.data, index);
	return (buffer_append(&conversion->nodes, (const void *)&source, sizeof(void *)) &&
		buffer_append(&conversion->scene->nodes, &node, sizeof node)) ||
	       error_no_memory(conversion->error);
}

/* Breadth first, so the last node is the deepest. */
static bool add_nodes(struct conversion *conversion)
{
	const struct buffer *nodes = &conversion->scene->nodes;
	if (!add_node(conversion, conversion->from->mRootNode, RAW_NONE))
		return false;
	for (uint32_t i = 0; i < BUFFER_COUNT(nodes, struct raw_node); i++)
		for (unsigned child = 0; child < conversion_source(conversion, i)->mNumChildren;
		     child++)
			if (!add_node(conversion,
				      conversion_source(conversion, i)->mChildren[child], i))
				return false;
	size_t depth = 0;
	for (size_t i = BUFFER_COUNT(nodes, struct raw_node) - 1; i > 0; depth++)
		i = conversion_node(conversion, i)->parent;
	return depth <= RAW_MAX_DEPTH ||
	       error_set(conversion->error, ERROR_TOO_LARGE,
			 "its nodes nest more than %d deep; flatten its hierarchy", RAW_MAX_DEPTH);
}

static bool count_faces(struct conversion *conversion)
{
	uint64_t triangles = 0, others = 0;
	size_t count = BUFFER_COUNT(&conversion->scene->nodes, struct raw_node);
	for (size_t i = 0; i < count; i++) {
		const struct aiNode *node = conversion_source(conversion, i);
		for (unsigned at = 0; at < node->mNumMeshes && triangles <= RAW_MAX_TRIANGLES;
		     at++) {
			const struct aiMesh *mesh = conversion->from->mMeshes[node->mMeshes[at]];
			for (unsigned face = 0; face < mesh->mNumFaces; face++)
				++*(mesh->mFaces[face].mNumIndices == 3 ? &triangles : &others);
		}
	}
	if (others > 0)
		conversion_warn(conversion,
				"points and lines left out, as only faces are drawn: %llu",
				(unsigned long long)others);
	return model_check_triangle_count(triangles, conversion->error);
}

bool convert_nodes(struct conversion *conversion)
{
	if (!add_nodes(conversion))
		return false;
	if (find_up(conversion))
		store_matrix(identity, conversion_node(conversion, 0)->matrix);
	return (names_sort(&conversion->node_names) || error_no_memory(conversion->error)) &&
	       count_faces(conversion);
}

/*
 * Assimp spells out an FBX node's pivots as ancestors, and keys those. Where it keys the node
 * itself, the keys are its whole transform, so those ancestors must not apply as well.
 */
static struct aiMatrix4x4 absorb_pivots(struct conversion *conversion, uint32_t node)
{
	const struct aiNode *source = conversion_source(conversion, node);
	struct aiMatrix4x4 whole = source->mTransformation;
	char prefix[sizeof source->mName.data + sizeof "_$AssimpFbx$_"];
	snprintf(prefix, sizeof prefix, "%s_$AssimpFbx$_", source->mName.data);
	while ((source = source->mParent) &&
	       strncmp(source->mName.data, prefix, strlen(prefix)) == 0) {
		node = conversion_node(conversion, node)->parent;
		if (!conversion_node(conversion, node)->has_matrix)
			break;
		struct aiMatrix4x4 above = source->mTransformation;
		aiMultiplyMatrix4(&above, &whole);
		whole = above;
		store_matrix(identity, conversion_node(conversion, node)->matrix);
	}
	return whole;
}

void conversion_free_to_move(struct conversion *conversion, uint32_t index)
{
	struct raw_node *node = conversion_node(conversion, index);
	if (!node->has_matrix)
		return;
	struct aiMatrix4x4 matrix = absorb_pivots(conversion, index);
	struct aiVector3D scale, translation;
	struct aiQuaternion turn;
	aiDecomposeMatrix(&matrix, &scale, &turn, &translation);
	memcpy(node->translation, &translation, sizeof node->translation);
	memcpy(node->rotation, (float[]){ turn.x, turn.y, turn.z, turn.w }, sizeof node->rotation);
	memcpy(node->scale, &scale, sizeof node->scale);
	node->has_matrix = false;
}

/* See read_influences for the last joint. */
static void add_skin(struct conversion *conversion, const struct aiMesh *mesh,
		     struct raw_instance *instance)
{
	struct buffer *joints = &conversion->scene->joints;
	instance->first_joint = (uint32_t)BUFFER_COUNT(joints, struct raw_joint);
	instance->joint_count = mesh->mNumBones + 1;
	for (unsigned i = 0; i <= mesh->mNumBones; i++) {
		const struct aiBone *bone = i < mesh->mNumBones ? mesh->mBones[i] : NULL;
		uint32_t node =
			bone ? names_find(&conversion->node_names, bone->mName.data) : RAW_NONE;
		struct raw_joint joint = { .node = node == RAW_NONE ? instance->node : node };
		store_matrix(node == RAW_NONE ? identity : bone->mOffsetMatrix, joint.inverse_bind);
		buffer_append(joints, &joint, sizeof joint);
		if (bone && node == RAW_NONE)
			conversion_warn(conversion,
					"a skin's bones are missing, so parts of it stand "
					"still; export it with its armature");
	}
}

bool convert_instances(struct conversion *conversion)
{
	struct raw_scene *scene = conversion->scene;
	for (uint32_t i = 0; i < BUFFER_COUNT(&scene->nodes, struct raw_node); i++) {
		const struct aiNode *node = conversion_source(conversion, i);
		for (unsigned at = 0; at < node->mNumMeshes; at++) {
			const struct aiMesh *mesh = conversion->from->mMeshes[node->mMeshes[at]];
			struct raw_instance instance = { i, node->mMeshes[at], .weights_node = i };
			if (mesh->mNumBones >= UINT16_MAX)
				return error_set(conversion->error, ERROR_TOO_LARGE,
						 "a skin has %u bones; simplify its armature",
						 mesh->mNumBones);
			if (mesh->mNumBones > 0)
				add_skin(conversion, mesh, &instance);
			/* Assimp gives every FBX shape a weight of 1, whatever the file says. */
			struct buffer *weights = &conversion_node(conversion, i)->weights;
			if (conversion->files->format != MODEL_FBX && weights->size == 0)
				for (unsigned j = 0; j < mesh->mNumAnimMeshes; j++)
					buffer_append(weights, &mesh->mAnimMeshes[j]->mWeight,
						      sizeof(float));
			buffer_append(&scene->instances, &instance, sizeof instance);
		}
	}
	return true;
}
