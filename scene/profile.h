/* What each family of GPU can afford. docs/gpus.md gives the reasons for the figures. */
#pragma once

#include <stdint.h>

#include "scene/settings.h"

struct profile {
	const char *name;
	/* The longest side of anything that is drawn into, and of an image. */
	int target_size, texture_size;
	int texture_units;
	int texture_budget_mib;
	/* A model with more is simplified. */
	uint32_t triangles;
	/* The most pixels that a mode should have. */
	uint32_t pixels;
	enum precision precision;
	/* Multisampling is resolved in the tile, when drawing to a texture. */
	bool resolves_in_tile;
	/* Each level of an upload is a GPU job that compresses it, unless it is of half floats. */
	bool uploads_are_jobs;
	/* It has the time for shadow.self, and can filter it in full precision. */
	bool affords_shadow_map;
	bool is_board, is_software;
};

/* From GL_RENDERER, as precision queries mislead on lima. Never GPU_AUTO. */
enum gpu_family profile_detect(const char *renderer);
/*
 * The profile in force, with what the settings override. `detected` is GPU_AUTO until there has
 * been a context, and that gives the limits that every board can meet.
 */
struct profile profile_choose(enum gpu_family detected, const struct settings *settings);
