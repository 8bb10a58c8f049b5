/* Builds raw scenes, and bakes them as rampd-import does. */
#pragma once

#include "import/bake/vector.h"
#include "import/flatten/raw_scene.h"
#include "tests/support/unit.h"

#define ITEM(scene, list, type, index) (&BUFFER_ITEMS(&(scene)->list, struct type)[index])

/* Each add_ returns the index of what it added. */
uint32_t add_material(struct raw_scene *scene, struct model_material material);
uint32_t add_node(struct raw_scene *scene, uint32_t parent, float x, float y, float z);
/* Shows a new, empty primitive on a node. */
struct raw_primitive *show(struct raw_scene *scene, uint32_t node, uint32_t material);
/* The corners are not shared with any other triangle. */
void add_triangle(struct raw_primitive *primitive, const struct raw_vertex corners[3]);
/* From -1 to 1, with no normals. Without its top unless `closed`. */
void add_cube(struct raw_primitive *primitive, bool closed);
void add_clip(struct raw_scene *scene, const char *name);
/* To the last clip. It takes `value_count` numbers. */
void add_channel(struct raw_scene *scene, struct raw_channel channel, const float *times,
		 size_t key_count, const float *values, size_t value_count);
/* A clip that moves a node evenly from the origin along x. */
void add_slide(struct raw_scene *scene, const char *name, uint32_t node, float seconds, float x);

/* Finishes the scene. Fails the test if it is refused. */
struct model *bake(struct raw_scene *scene, struct model_options options);

/* Where glTF 2.0 puts a vertex of an instance, and its normal. A clip of RAW_NONE is the rest. */
struct placed {
	struct vector position, normal;
};
struct placed reference_pose(const struct raw_scene *scene, const struct raw_instance *instance,
			     size_t vertex, uint32_t clip, double seconds);

#define assert_near(value, wanted, within) assert_true(fabs((double)(value) - (wanted)) <= (within))
