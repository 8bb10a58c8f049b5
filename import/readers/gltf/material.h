#pragma once

#include "import/readers/gltf/texture.h"

/* A material on its way from any of glTF's dialects to a struct model_material. */
struct raw_material {
	/* Its maps are still empty. */
	struct model_material material;
	struct texture_use uses[MAP_COUNT];
	/* If it may be metal, the factors of its metalness and roughness, and their texture. */
	float metalness, roughness;
	struct texture_use metal_use;
};

/* What a primitive needs to know before it reads its vertices. */
struct material_needs {
	struct uv_mapping mapping;
	bool is_textured, ignores_vertex_colors;
};

/* Ways in which a primitive changes the material that it names. */
enum material_variant {
	VARIANT_WIRE = 1 << 0,
	VARIANT_UNTEXTURED = 1 << 1,
	VARIANT_COUNT = 1 << 2,
};

/* `index` is the file's, or RAW_NONE for the default material. */
struct material_needs gltf_material_needs(struct gltf *gltf, uint32_t index);
/* Its index in the scene, to which it is added on first use. */
uint32_t gltf_material(struct gltf *gltf, uint32_t index, unsigned variant);

/* These two revise a material that was read as plain glTF, if the file has more to say of it. */
void gltf_read_mtoon(struct gltf *gltf, const json_t *material, struct raw_material *raw);
void gltf_read_vrm0_material(struct gltf *gltf, uint32_t index, struct raw_material *raw);
