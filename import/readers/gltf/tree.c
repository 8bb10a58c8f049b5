#include "import/readers/gltf/tree.h"

struct node_memo *gltf_node(struct gltf *gltf, uint32_t index)
{
	return (struct node_memo *)gltf->memos[GLTF_NODE] + MIN(index, gltf_count(gltf, GLTF_NODE));
}

bool gltf_has_room_for_nodes(struct gltf *gltf, uint64_t count)
{
	return BUFFER_COUNT(&gltf->scene->nodes, struct raw_node) + count <= RAW_MAX_NODES ||
	       gltf_fail(gltf, ERROR_TOO_LARGE,
			 "it has more than %d nodes, counting every copy; join its objects",
			 RAW_MAX_NODES);
}

struct raw_node *gltf_add_node(struct gltf *gltf, uint32_t parent)
{
	gltf_has_room_for_nodes(gltf, 1);
	struct raw_node *node = gltf_extend(gltf, &gltf->scene->nodes, sizeof *node);
	if (node)
		*node = (struct raw_node){ .parent = parent,
					   .rotation = { 0, 0, 0, 1 },
					   .scale = { 1, 1, 1 } };
	return node;
}

static void find_parents(struct gltf *gltf)
{
	for (uint32_t i = 0; i < gltf_count(gltf, GLTF_NODE); i++) {
		const json_t *children =
			gltf_array(gltf, gltf_item(gltf, GLTF_NODE, i), "children");
		for (size_t j = 0; j < json_array_size(children) && !gltf->failed; j++) {
			uint32_t child = gltf_index(gltf, json_array_get(children, j), GLTF_NODE);
			if (gltf_node(gltf, child)->has_parent)
				gltf_damaged(gltf, "nodes[%u] has two parents", child);
			gltf_node(gltf, child)->has_parent = true;
		}
	}
}

/* A file with no scene shows all of its nodes, and one that names none shows the first. */
static void mark_scene(struct gltf *gltf)
{
	if (gltf_count(gltf, GLTF_SCENE) == 0) {
		for (uint32_t i = 0; i < gltf_count(gltf, GLTF_NODE); i++)
			gltf_node(gltf, i)->is_shown = true;
		return;
	}
	uint32_t scene = gltf_optional(gltf, gltf->root, "scene", GLTF_SCENE);
	const json_t *roots = gltf_array(
		gltf, gltf_item(gltf, GLTF_SCENE, scene == RAW_NONE ? 0 : scene), "nodes");
	for (size_t i = 0; i < json_array_size(roots) && !gltf->failed; i++)
		gltf_node(gltf, gltf_index(gltf, json_array_get(roots, i), GLTF_NODE))->is_shown =
			true;
}

/* `order` lists the file's index for each place. */
static void place_node(struct gltf *gltf, uint32_t index, const struct node_memo *parent,
		       uint32_t *order)
{
	const json_t *json = gltf_item(gltf, GLTF_NODE, index);
	struct node_memo *memo = gltf_node(gltf, index);
	memo->place = (uint32_t)BUFFER_COUNT(&gltf->scene->nodes, struct raw_node);
	memo->depth = parent->depth + 1;
	memo->is_hidden = parent->is_hidden ||
			  json_is_false(json_object_get(gltf_extension(json, "KHR_node_visibility"),
							"visible"));
	memo->is_shown = (memo->is_shown || parent->is_shown) && !memo->is_hidden;
	if (memo->depth > RAW_MAX_DEPTH)
		gltf_fail(gltf, ERROR_TOO_LARGE,
			  "its nodes are nested more than %d deep; flatten them", RAW_MAX_DEPTH);
	struct raw_node *node = gltf_add_node(gltf, parent->place);
	if (!node)
		return;
	order[memo->place] = index;
	gltf_numbers(gltf, json, "translation", node->translation, 3);
	gltf_numbers(gltf, json, "rotation", node->rotation, 4);
	gltf_numbers(gltf, json, "scale", node->scale, 3);
	node->has_matrix = gltf_numbers(gltf, json, "matrix", node->matrix, 16);
}

bool gltf_read_tree(struct gltf *gltf)
{
	uint32_t count = gltf_count(gltf, GLTF_NODE);
	gltf_has_room_for_nodes(gltf, count);
	uint32_t *order = gltf_allocate(gltf, (uint64_t)count * sizeof *order);
	if (!gltf_memo(gltf, GLTF_NODE, 0, sizeof(struct node_memo)))
		return false;
	find_parents(gltf);
	mark_scene(gltf);
	for (uint32_t i = 0; i < count && !gltf->failed; i++)
		if (!gltf_node(gltf, i)->has_parent)
			place_node(gltf, i, &(struct node_memo){ .place = RAW_NONE }, order);
	uint32_t done = 0;
	for (; done < BUFFER_COUNT(&gltf->scene->nodes, struct raw_node) && !gltf->failed; done++) {
		const json_t *children =
			gltf_array(gltf, gltf_item(gltf, GLTF_NODE, order[done]), "children");
		for (size_t i = 0; i < json_array_size(children); i++)
			place_node(gltf, gltf_index(gltf, json_array_get(children, i), GLTF_NODE),
				   gltf_node(gltf, order[done]), order);
	}
	/* With one parent each, only the nodes of a loop cannot be reached from a root. */
	if (done < count)
		gltf_damaged(gltf, "a node is its own ancestor");
	return !gltf->failed;
}
