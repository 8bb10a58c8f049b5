/* Parametric surfaces with exact normals, and their triangles. */
#pragma once

#include <cglm/struct.h>

#include "import/bake/raw_model.h"

#define SHAPE_MAX_POINTS 32

enum shape_kind {
	SHAPE_BALL,
	SHAPE_BOX,
	SHAPE_TUBE,
	/* These two are decals: drawn flat, then wrapped onto a ball. */
	SHAPE_PATCH,
	SHAPE_STROKE,
};

/* One statement of a .shapes file. The first members are its options, by the same names. */
struct shape {
	vec3s at, size, turn;
	float grid[2], square[2], span[2];
	float taper, cup, lift;
	bool mirror, loop;
	/* w is the radius of a tube or a stroke. */
	vec4s path[SHAPE_MAX_POINTS];
	int point_count;

	enum shape_kind kind;
	/* The ball that a decal lies on; otherwise NULL. */
	const struct shape *host;

	/* Set by shape_prepare. */
	mat3s rotation;
	/* A direction that the path never follows, from which a tube's rings take their bearing. */
	vec3s across;
	/* The mean of the path. */
	vec3s centre;
};

struct shape_point {
	vec3s position, normal;
	vec2s uv;
};

/* A place in one of a shape's grids of quads. From outside, columns run right and rows run up. */
struct shape_node {
	int sheet, column, row;
};

/* Call once the options are set, before any function below. */
void shape_prepare(struct shape *shape);
/* The number of sheets, and of columns and rows of quads in each. */
struct shape_node shape_extent(const struct shape *shape);
/* Nodes that meet at a seam or a pole have exactly the same position. */
struct shape_point shape_evaluate(const struct shape *shape, struct shape_node node);
/* Applies the shape's `size`, `turn` and `at`. The normal comes out at unit length. */
struct shape_point shape_place(const struct shape *shape, struct shape_point point);

/* Appends the shape, placed by `group`, to `mesh`. False if memory ran out. */
bool shape_tessellate(const struct shape *shape, const struct shape *group, struct raw_mesh *mesh);

/*
 * Reads the .shapes format, which assets/models/README.md describes, into the empty `model`, with
 * one mesh for each material. Errors name the line. The caller finishes `model`, even on failure.
 */
bool shape_file_parse(const char *text, struct raw_model *model, struct error *error);
