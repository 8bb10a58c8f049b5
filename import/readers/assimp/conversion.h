/* The steps from Assimp's scene to ours. Private to assimp_read. Errors do not name the file. */
#pragma once

#include <assimp/scene.h>
#include <math.h>

#include "import/flatten/raw_scene.h"
#include "import/readers/assimp/model_files.h"
#include "import/readers/assimp/names.h"
#include "import/readers/assimp/surface.h"

struct conversion {
	struct model_files *files;
	const struct model_options *options;
	/* Validated, which vouches for its indices. */
	const struct aiScene *from;
	struct raw_scene *scene;
	struct error *error;
	/* For each of the scene's nodes, the const struct aiNode * that it came from. */
	struct buffer nodes;
	struct names node_names;
	/* For each material, the struct surface_map that decides its texture coordinates. */
	struct buffer mappings;
	/* texture.c's own. */
	struct buffer textures;
	size_t texture_count;
};

/* In this order. Each of Assimp's meshes becomes the primitive of the same number. */
bool convert_nodes(struct conversion *conversion);
bool convert_materials(struct conversion *conversion);
bool convert_meshes(struct conversion *conversion);
bool convert_instances(struct conversion *conversion);
bool convert_clips(struct conversion *conversion);

enum texture_alpha {
	ALPHA_NONE,
	ALPHA_CUT_OUT,
	ALPHA_GRADED,
};

struct texture {
	/* As in struct material_map: zero, after a warning, if it cannot be had. */
	uint16_t image;
	enum texture_alpha alpha;
};

/* An image with `mask` as its alpha. Either name may be NULL. Set texture_count first. */
struct texture convert_texture(struct conversion *conversion, const char *library, const char *file,
			       const char *mask);
/* Warns if the file has colours that Assimp did not deliver. */
void conversion_check_3mf(struct conversion *conversion, const struct buffer *archive);
/* Adds a line for the user, unless it is there already or there are too many to read. */
void conversion_warn(struct conversion *conversion, const char *format, ...) PRINTF_LIKE(2, 3);
/* Gives the node a translation, a rotation and a scale in place of its matrix. */
void conversion_free_to_move(struct conversion *conversion, uint32_t index);

static inline const struct aiNode *conversion_source(const struct conversion *conversion,
						     size_t node)
{
	return BUFFER_ITEMS(&conversion->nodes, const struct aiNode *)[node];
}

static inline struct raw_node *conversion_node(const struct conversion *conversion, size_t node)
{
	return &BUFFER_ITEMS(&conversion->scene->nodes, struct raw_node)[node];
}

static inline uint8_t conversion_byte(float fraction)
{
	return fraction > 0 ? (uint8_t)lrintf(MIN(fraction, 1) * 255) : 0;
}
