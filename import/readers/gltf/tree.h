/* The file's nodes, and what hangs on them. Each step needs those before it. */
#pragma once

#include "import/readers/gltf/document.h"

/* What is known of one of the file's nodes. */
struct node_memo {
	/* Its index in the scene, where parents come first. */
	uint32_t place;
	bool is_shown;
	/* A clip changes its morph weights. */
	bool is_morphed;
	/* Private to tree.c. */
	uint32_t depth;
	bool has_parent, is_hidden;
};

/* Adds every node, since a joint need not be in the scene that is shown. */
bool gltf_read_tree(struct gltf *gltf);
bool gltf_read_clips(struct gltf *gltf);
/* Adds the primitives, skins and instances of the nodes that are shown. */
bool gltf_read_meshes(struct gltf *gltf);

/* Always there after gltf_read_tree has succeeded. */
struct node_memo *gltf_node(struct gltf *gltf, uint32_t index);
/* A node with no transform, or NULL on failure. The next one moves it. */
struct raw_node *gltf_add_node(struct gltf *gltf, uint32_t parent);
bool gltf_has_room_for_nodes(struct gltf *gltf, uint64_t count);
/* Of a mesh, which may be RAW_NONE. */
uint32_t gltf_target_count(struct gltf *gltf, uint32_t mesh);
