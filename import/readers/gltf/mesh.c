/* Puts meshes on nodes. Each mesh and skin is read once, when it is first shown. */

#include "import/readers/gltf/streams.h"
#include "import/readers/gltf/tree.h"

struct span {
	uint32_t first, count;
};

struct mesh_memo {
	bool is_counted, is_read;
	/* Targets that nothing ever weights are not read. An avatar has hundreds. */
	bool is_morphed;
	uint32_t target_count;
	struct span primitives;
};

static struct mesh_memo *recall_mesh(struct gltf *gltf, uint32_t index)
{
	struct mesh_memo *memo = gltf_memo(gltf, GLTF_MESH, index, sizeof *memo);
	if (!memo || memo->is_counted)
		return memo;
	const json_t *primitives =
		gltf_array(gltf, gltf_item(gltf, GLTF_MESH, index), "primitives");
	for (size_t i = 0; i < json_array_size(primitives); i++) {
		const json_t *targets = gltf_array(gltf, json_array_get(primitives, i), "targets");
		memo->target_count = MAX(memo->target_count, (uint32_t)json_array_size(targets));
	}
	memo->is_counted = true;
	return memo;
}

uint32_t gltf_target_count(struct gltf *gltf, uint32_t mesh)
{
	const struct mesh_memo *memo = recall_mesh(gltf, mesh);
	return memo ? memo->target_count : 0;
}

static void add_primitive(struct gltf *gltf, const json_t *json, struct mesh_memo *mesh)
{
	struct buffer *primitives = &gltf->scene->primitives;
	struct raw_primitive *primitive = gltf_extend(gltf, primitives, sizeof *primitive);
	if (!primitive ||
	    !gltf_read_primitive(gltf, json, mesh->is_morphed ? mesh->target_count : 0, primitive))
		return;
	if (primitive->mesh.indices.size == 0) {
		buffer_finish(&primitive->mesh.indices);
		buffer_truncate(primitives, primitives->size - sizeof *primitive);
		return;
	}
	uint32_t *needed = gltf_extend(gltf, &gltf->joints_needed, sizeof *needed);
	const struct raw_influence *influences =
		BUFFER_ITEMS(&primitive->influences, struct raw_influence);
	size_t count = BUFFER_COUNT(&primitive->influences, struct raw_influence);
	for (size_t i = 0; needed && i < 4 * count; i++)
		*needed = MAX(*needed, influences[i / 4].joints[i % 4] + 1u);
	mesh->primitives.count++;
}

static void add_instance(struct gltf *gltf, struct raw_instance instance, bool is_copy)
{
	const struct raw_primitive *primitive =
		&BUFFER_ITEMS(&gltf->scene->primitives, struct raw_primitive)[instance.primitive];
	uint32_t needed = BUFFER_ITEMS(&gltf->joints_needed, uint32_t)[instance.primitive];
	size_t triangles = BUFFER_COUNT(&primitive->mesh.indices, uint32_t) / 3;
	if (needed == 0)
		instance.first_joint = instance.joint_count = 0;
	else if (instance.joint_count > 0 && needed > instance.joint_count)
		gltf_damaged(gltf, "a mesh uses joint %u of %u", needed - 1, instance.joint_count);
	gltf_has_room_for_triangles(gltf, triangles);
	gltf_spend(gltf, is_copy ? primitive->deltas.size : 0);
	gltf->triangles += triangles;
	struct raw_instance *added = gltf_extend(gltf, &gltf->scene->instances, sizeof *added);
	if (added)
		*added = instance;
}

/* `instance` lacks only its primitive. Each is counted as it is read, so a refusal comes early. */
static void show_mesh(struct gltf *gltf, uint32_t index, struct raw_instance instance)
{
	struct mesh_memo *mesh = recall_mesh(gltf, index);
	if (!mesh)
		return;
	for (uint32_t i = 0; i < mesh->primitives.count && !gltf->failed; i++) {
		instance.primitive = mesh->primitives.first + i;
		add_instance(gltf, instance, true);
	}
	if (mesh->is_read)
		return;
	mesh->is_read = true;
	mesh->primitives.first =
		(uint32_t)BUFFER_COUNT(&gltf->scene->primitives, struct raw_primitive);
	const json_t *primitives =
		gltf_array(gltf, gltf_item(gltf, GLTF_MESH, index), "primitives");
	for (size_t i = 0; i < json_array_size(primitives) && !gltf->failed; i++) {
		instance.primitive = mesh->primitives.first + mesh->primitives.count;
		add_primitive(gltf, json_array_get(primitives, i), mesh);
		if (!gltf->failed &&
		    instance.primitive < mesh->primitives.first + mesh->primitives.count)
			add_instance(gltf, instance, false);
	}
}

static struct span read_skin(struct gltf *gltf, const json_t *json)
{
	const json_t *nodes = gltf_array(gltf, json, "joints");
	struct span span = { (uint32_t)BUFFER_COUNT(&gltf->scene->joints, struct raw_joint),
			     (uint32_t)json_array_size(nodes) };
	struct accessor binds = accessor_open(
		gltf, gltf_optional(gltf, json, "inverseBindMatrices", GLTF_ACCESSOR), 16, 16);
	if (span.count == 0 || (binds.data && binds.count < span.count))
		gltf_damaged(gltf, "a skin has %u joints and %u matrices", span.count, binds.count);
	struct raw_joint *joints =
		gltf_extend(gltf, &gltf->scene->joints, (uint64_t)span.count * sizeof *joints);
	for (uint32_t i = 0; i < span.count && !gltf->failed; i++) {
		joints[i] = (struct raw_joint){
			.node = gltf_node(gltf,
					  gltf_index(gltf, json_array_get(nodes, i), GLTF_NODE))
					->place,
			.inverse_bind = { [0] = 1, [5] = 1, [10] = 1, [15] = 1 },
		};
		accessor_read(&binds, i, joints[i].inverse_bind);
	}
	return span;
}

/* EXT_mesh_gpu_instancing: each copy becomes a child of the node. */
static void show_copies(struct gltf *gltf, const json_t *attributes, uint32_t mesh,
			struct raw_instance instance)
{
	static const char *const names[] = { "TRANSLATION", "ROTATION", "SCALE" };
	static const uint32_t widths[] = { 3, 4, 3 };
	struct accessor parts[LENGTH(names)];
	uint32_t count = 0;
	for (size_t i = 0; i < LENGTH(names); i++) {
		parts[i] = accessor_open(gltf,
					 gltf_optional(gltf, attributes, names[i], GLTF_ACCESSOR),
					 widths[i], widths[i]);
		if (parts[i].data && count > 0 && parts[i].count != count)
			gltf_damaged(gltf, "the attributes of its instances differ in length");
		count = parts[i].data ? parts[i].count : count;
	}
	if (count == 0)
		show_mesh(gltf, mesh, instance);
	gltf_has_room_for_nodes(gltf, count);
	for (uint32_t i = 0; i < count; i++) {
		instance.node = (uint32_t)BUFFER_COUNT(&gltf->scene->nodes, struct raw_node);
		struct raw_node *node = gltf_add_node(gltf, instance.weights_node);
		if (!node)
			return;
		float *const targets[] = { node->translation, node->rotation, node->scale };
		for (size_t j = 0; j < LENGTH(names); j++)
			if (i < parts[j].count)
				accessor_read(&parts[j], i, targets[j]);
		show_mesh(gltf, mesh, instance);
	}
}

/* The node's own weights, or else its mesh's. `json` may be NULL. */
static void read_weights(struct gltf *gltf, const json_t *json, uint32_t index,
			 const struct node_memo *node)
{
	const json_t *owner =
		gltf_array(gltf, json, "weights") ? json : gltf_item(gltf, GLTF_MESH, index);
	struct mesh_memo *mesh = recall_mesh(gltf, index);
	if (!mesh || mesh->target_count == 0)
		return;
	struct buffer *out =
		&BUFFER_ITEMS(&gltf->scene->nodes, struct raw_node)[node->place].weights;
	size_t count = MIN(json_array_size(gltf_array(gltf, owner, "weights")), mesh->target_count);
	float *weights = gltf_extend(gltf, out, (uint64_t)mesh->target_count * sizeof *weights);
	if (!weights)
		return;
	gltf_numbers(gltf, owner, "weights", weights, count);
	mesh->is_morphed |= node->is_morphed;
	for (size_t i = 0; i < count; i++)
		mesh->is_morphed |= weights[i] != 0;
}

/* RAW_NONE if it shows none. */
static uint32_t mesh_shown_by(struct gltf *gltf, uint32_t node)
{
	if (gltf->failed || !gltf_node(gltf, node)->is_shown)
		return RAW_NONE;
	return gltf_optional(gltf, gltf_item(gltf, GLTF_NODE, node), "mesh", GLTF_MESH);
}

static void show_node(struct gltf *gltf, uint32_t index, uint32_t mesh)
{
	const json_t *json = gltf_item(gltf, GLTF_NODE, index);
	const json_t *copies = gltf_extension(json, "EXT_mesh_gpu_instancing");
	uint32_t skin_index = gltf_optional(gltf, json, "skin", GLTF_SKIN);
	struct span *skin = gltf_memo(gltf, GLTF_SKIN, skin_index, sizeof *skin);
	if (!skin)
		return;
	if (skin_index != RAW_NONE && skin->count == 0)
		*skin = read_skin(gltf, gltf_item(gltf, GLTF_SKIN, skin_index));
	uint32_t place = gltf_node(gltf, index)->place;
	struct raw_instance instance = { .node = place,
					 .weights_node = place,
					 .first_joint = skin->first,
					 .joint_count = skin->count };
	show_copies(gltf, json_object_get(copies, "attributes"), mesh, instance);
}

bool gltf_read_meshes(struct gltf *gltf)
{
	uint32_t count = gltf_count(gltf, GLTF_NODE), mesh;
	/* All weights first, since any node may be the one that needs a mesh's targets. */
	for (uint32_t i = 0; i < count; i++)
		if ((mesh = mesh_shown_by(gltf, i)) != RAW_NONE)
			read_weights(gltf, gltf_item(gltf, GLTF_NODE, i), mesh, gltf_node(gltf, i));
	for (uint32_t i = 0; i < count; i++)
		if ((mesh = mesh_shown_by(gltf, i)) != RAW_NONE)
			show_node(gltf, i, mesh);
	/* A file with no scene may be a bare collection of meshes. */
	bool is_bare = gltf->triangles == 0 && gltf_count(gltf, GLTF_SCENE) == 0;
	for (uint32_t i = 0; is_bare && i < gltf_count(gltf, GLTF_MESH); i++) {
		uint32_t place = (uint32_t)BUFFER_COUNT(&gltf->scene->nodes, struct raw_node);
		if (!gltf_add_node(gltf, RAW_NONE))
			break;
		read_weights(gltf, NULL, i, &(struct node_memo){ .place = place });
		show_mesh(gltf, i, (struct raw_instance){ .node = place, .weights_node = place });
	}
	return !gltf->failed;
}
