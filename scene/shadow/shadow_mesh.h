/* One frame's shadow as flat triangles on the screen: a solid body, and then a fringe round it. */
#pragma once

#include "scene/shadow/caster.h"
#include "scene/shadow/floor_projection.h"

#define SHADOW_MAX_TRIANGLES 4000
/* In pixels, along a row or a column. */
#define SHADOW_FRINGE_WIDTH 1.0f

struct shadow_vertex {
	/* In pixels from the middle of the target. */
	float x, y;
	float coverage;
};

/* Zeroed, it is empty. */
struct shadow_mesh {
	struct shadow_vertex *vertices;
	uint16_t *indices;
	size_t vertex_count, index_count;
	size_t vertex_capacity, index_capacity;
	/* For each of the caster's triangles, whether it runs anticlockwise on the screen. */
	bool *is_anticlockwise;
	/* For each of its points, the fringe's vertex to each side, or zero. */
	uint16_t (*outer)[4];
};

/* Makes every allocation that a caster with any triangles can need. Finish it either way. */
bool shadow_mesh_init(struct shadow_mesh *mesh, const struct caster *caster, struct error *error);
void shadow_mesh_finish(struct shadow_mesh *mesh);
/* `pose` may be NULL if the model does not move. */
void shadow_mesh_update(struct shadow_mesh *mesh, const struct caster *caster,
			const struct posed_vertex *pose, const struct floor_projection *projection);
