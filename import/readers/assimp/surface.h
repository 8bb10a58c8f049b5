/* A material as a file states it, before its textures are looked for. */
#pragma once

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
	bool states_opacity;
	struct surface_map maps[SURFACE_MAP_COUNT];
};

#define SURFACE_WHITE ((struct raw_surface){ .color = { 1, 1, 1 }, .opacity = 1 })
