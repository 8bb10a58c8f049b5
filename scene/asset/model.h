/*
 * A baked model: integers only, little-endian, and laid out as the GPU takes it. rampd-import
 * writes these structs as the sections of an asset (scene/asset/asset.h); the daemon checks them
 * and uses them in place.
 *
 * Model space has y up and its origin at the centre of the bounding box. All axes share one
 * scale, with the longest half-side at MODEL_UNIT. The box of an animated model holds all of its
 * clips, with a little to spare. Front faces are anticlockwise.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"
#include "scene/animation/animation.h"
#include "scene/asset/edges.h"
#include "scene/asset/image.h"

/* vc4 truncates larger indices. */
#define MODEL_PART_MAX_VERTICES 65535

enum vertex_layout {
	VERTEX_UV,	 /* 16-bit normal and texture coordinates, which are zero if it has none */
	VERTEX_COLOR,	 /* 16-bit normal and a colour */
	VERTEX_UV_COLOR, /* both, which leaves 8 bits for each axis of the normal and no alpha */
	VERTEX_LAYOUT_COUNT
};

struct vertex {
	int16_t position[3];
	union {
		int16_t normal[3]; /* of length MODEL_UNIT */
		struct {
			uint8_t normal[3]; /* 0 is -1 and 255 is +1 */
			uint8_t color[3];
		} narrow;
	};
	union {
		int16_t uv[2]; /* see model_part.uv_scale */
		uint8_t color[4];
	};
};

/* A vertex of an animated part, as it stands in one frame. The fourths are padding. */
struct posed_vertex {
	int16_t position[4];
	int16_t normal[4]; /* as long as the one that it was posed from */
};

/* One draw: contiguous vertices, and triangles whose indices count from the first of them. */
struct model_range {
	uint32_t first_vertex, vertex_count;
	uint32_t first_index, index_count;
};

struct model_part {
	struct model_range surface; /* in `vertices` and `indices` */
	struct edge_range edges;
	uint32_t material;
	uint16_t layout; /* enum vertex_layout */
	/*
	 * How far below unit length an interpolated normal falls, in 1/65536, in all but the worst
	 * hundredth of the area. It bounds the error of a ramp coordinate computed per vertex.
	 */
	uint16_t normal_sag;
	/* In 16.16 fixed point: (s, t) = uv_offset + uv_scale * uv / MODEL_UNIT. t runs upward. */
	int32_t uv_offset[2], uv_scale[2];
	/*
	 * If it is animated: where its vertices start in a pose. Its own
	 * positions and normals are then the bind pose, at a scale of its own, and are not drawn.
	 */
	uint32_t is_animated, first_posed;
};

enum material_flag {
	/* Both sides are drawn, each lit as it faces. Set unless the back can never be seen. */
	MATERIAL_DOUBLE_SIDED = 1 << 0,
	MATERIAL_UNLIT = 1 << 1,
	MATERIAL_NO_OUTLINE = 1 << 2,
	/* At most one of these two. Without either, alpha is ignored. */
	MATERIAL_MASKED = 1 << 3,
	MATERIAL_BLENDED = 1 << 4,
	/* `mtoon` applies. */
	MATERIAL_MTOON = 1 << 5,
	MATERIAL_OUTLINE_ON_SCREEN = 1 << 6,
	/* Polished metal, and glass, which is also blended. Each may have a ramp of its own. */
	MATERIAL_METAL = 1 << 7,
	MATERIAL_GLASS = 1 << 8,
	MATERIAL_KNOWN_FLAGS = (1 << 9) - 1,
};

enum map_wrap {
	WRAP_REPEAT,
	WRAP_CLAMP,
	WRAP_MIRROR,
	WRAP_COUNT
};

enum map_filter {
	FILTER_MIPMAP,
	FILTER_LINEAR,
	FILTER_NEAREST,
	FILTER_COUNT
};

/* All of a material's maps are read at the vertices' one set of texture coordinates. */
struct material_map {
	/* An index into the model's images, plus one. Zero if there is no map. */
	uint16_t image;
	uint8_t wrap[2]; /* enum map_wrap, for s and t */
	uint32_t filter; /* enum map_filter */
};

enum material_map_use {
	MAP_COLOR,
	/* MToon's shaded side. Without one, that side is `shade` alone. */
	MAP_SHADE,
	/* Without one, all of the surface emits. */
	MAP_EMISSION,
	MAP_COUNT
};

/* As in VRMC_materials_mtoon 1.0. The numbers are in 16.16 fixed point. */
struct mtoon {
	int32_t shift, toony;
	/*
	 * A share of the screen's height with MATERIAL_OUTLINE_ON_SCREEN, and otherwise of
	 * MODEL_UNIT. Readers give the latter in the source's units, and the bake rescales it.
	 */
	uint32_t outline_width;
	uint8_t shade[4], outline_color[4];
};

/* Colours are display values, so readers convert those that a format keeps linear. */
struct model_material {
	char name[64]; /* UTF-8, with a NUL */
	uint8_t color[4];
	uint32_t flags;
	/* Added after shading. */
	uint8_t emission[3];
	/* A masked material is drawn where its alpha is at least this. */
	uint8_t alpha_cutoff;
	struct material_map maps[MAP_COUNT];
	struct mtoon mtoon;
};

struct model {
	/* Owns all that the pointers below refer to. */
	struct buffer asset;
	const struct model_info *info;
	const struct model_part *parts;
	const struct model_material *materials;
	const struct vertex *vertices;
	const uint16_t *indices;
	size_t part_count, material_count, vertex_count, index_count;
	/* For each vertex, how deep in a fold it lies. NULL if the model has none. */
	const uint8_t *occlusion;
	struct model_edges edges;
	/* struct image */
	struct buffer images;
	/* Vertices in a pose; zero if nothing moves. */
	size_t posed_count;
	struct animation animation;
	/* What the user should know about the import: UTF-8 lines, each ended by \n. Never NULL. */
	const char *warnings;
};

/*
 * Checks every size, range and index of a baked asset, which it takes over even on failure.
 * Nothing in a model that passes can make a draw read out of bounds.
 */
struct model *model_create(struct buffer *asset, struct error *error);
void model_destroy(struct model *model);
