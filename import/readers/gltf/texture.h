/* Textures are noted as materials ask for them, and decoded last, when their number is known. */
#pragma once

#include "import/readers/gltf/document.h"

/* Of all the decoded images together. Larger ones are scaled down to fit. */
#define GLTF_MAX_TEXELS (8192 * 8192)

/* Where a texture is read: (u, v) = matrix x (TEXCOORD_set, 1), with v running down. */
struct uv_mapping {
	uint32_t set;
	float matrix[2][3];
};

#define UV_IDENTITY ((struct uv_mapping){ .matrix = { { 1, 0, 0 }, { 0, 1, 0 } } })

struct texture_use {
	/* RAW_NONE if there is none. */
	uint32_t texture;
	struct uv_mapping mapping;
};

/* From a textureInfo, which may be NULL. */
struct texture_use gltf_texture_use(struct gltf *gltf, const json_t *info);
/* Its image is zero, after a warning, if it cannot be had; otherwise provisional. */
struct material_map gltf_texture_map(struct gltf *gltf, uint32_t texture);
/* Decodes one at once, for its data and not to be drawn. False, with no warning, if it cannot. */
bool gltf_decode_data(struct gltf *gltf, uint32_t texture, int side, struct raw_image *image);
/* Decodes the images and settles every material's maps. */
bool gltf_decode_images(struct gltf *gltf);
