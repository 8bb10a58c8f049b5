/* A material as a file states it, before its textures are looked for. */
#pragma once

#include "import/readers/assimp/names.h"
#include "scene/asset/model.h"

enum surface_map_use {
	SURFACE_COLOR,
	SURFACE_OPACITY,
	SURFACE_EMISSION,
	SURFACE_MAP_COUNT
};

struct surface_map {
	/* Borrowed. NULL if there is no map. */
	const char *file;
	uint32_t uv_set;
	/* (s, t) = offset + scale * (u, v), then turned anticlockwise about the centre. */
	float offset[2], scale[2], radians;
	uint8_t wrap[2]; /* enum map_wrap */
};

struct raw_surface {
	/* Borrowed: the file that the maps' names start from, or NULL for the model. */
	const char *library;
	float color[3], emission[3], opacity;
	bool states_opacity, is_used;
	struct surface_map maps[SURFACE_MAP_COUNT];
};

#define SURFACE_WHITE ((struct raw_surface){ .color = { 1, 1, 1 }, .opacity = 1 })

/*
 * OBJ's material files. Assimp drops a map's scale and offset, can take an option for the file's
 * name, and does not tell a stated colour from its own default, so they are read here.
 * Zeroed, it is empty.
 */
struct mtl {
	struct buffer surfaces; /* struct raw_surface */
	struct names names;	/* not yet sorted */
};

/* Borrows `library` and `text`, which is from material_file_prepare and is cut into words. */
void mtl_read(struct mtl *mtl, const char *library, char *text);
void mtl_finish(struct mtl *mtl);
