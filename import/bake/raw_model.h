/* What every reader produces and the bake consumes: float triangles in the source's own units. */
#pragma once

#include "base/buffer.h"
#include "import/bake/raw_image.h"
#include "import/bake/raw_rig.h"
#include "scene/asset/model.h"

#define RAW_MODEL_NOT_FINITE_WARNING "triangles left out, as a corner is not a finite number: %zu\n"
#define RAW_MODEL_EMPTY_ERROR "it has no triangles to draw; export it as a mesh with faces"

struct raw_vertex {
	float position[3];
	/* Of any length. Zero where the source has none. */
	float normal[3];
	/* t runs upward. */
	float uv[2];
	uint8_t color[4];
	/* Among the rig's motions. Readers leave it zero. */
	uint32_t motion;
};

struct raw_mesh {
	struct buffer vertices; /* struct raw_vertex */
	struct buffer indices;	/* uint32_t, three for each anticlockwise triangle */
	uint32_t material;
	bool has_uv, has_color;
	/* Its vertices are in the bind pose. Readers leave it false. */
	bool is_animated;
};

/* Where a material is polished metal: one channel, at its vertices' texture coordinates. */
struct raw_metal_map {
	uint32_t material;
	struct raw_image image;
};

/* Zeroed, it is empty and ready. */
struct raw_model {
	struct buffer meshes;	  /* struct raw_mesh */
	struct buffer materials;  /* struct model_material */
	struct buffer images;	  /* struct raw_image, which the materials count from 1 */
	struct buffer warnings;	  /* lines, each ended by \n */
	struct buffer metal_maps; /* struct raw_metal_map */
	struct raw_rig rig;
	/* If it was simplified, how many it had. */
	uint32_t source_triangles;
};

void raw_model_finish(struct raw_model *model);
/* Whether all that the mesh refers to is there. */
bool raw_mesh_check(const struct raw_mesh *mesh, const struct raw_model *model,
		    struct error *error);

static inline struct model_material *raw_model_material(const struct raw_model *model, size_t index)
{
	return &BUFFER_ITEMS(&model->materials, struct model_material)[index];
}

static inline bool material_is_see_through(const struct model_material *material)
{
	return material->flags & (MATERIAL_MASKED | MATERIAL_BLENDED);
}

static inline const struct raw_motion *raw_rig_motion(const struct raw_rig *rig,
						      const struct raw_vertex *vertex)
{
	return &BUFFER_ITEMS(&rig->motions, struct raw_motion)[vertex->motion];
}

/*
 * Centres, scales, splits and quantises a model whose normals are all there, keeping its triangle
 * order, and finds its edges. Fills the empty `asset` for model_create. A rig is rescaled in place,
 * so it can be baked only once.
 */
bool raw_model_bake(struct raw_model *model, struct buffer *asset, struct error *error);
