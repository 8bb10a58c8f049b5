/* The model's depth as the light sees it, by which it shades itself. It is a job of its own. */
#pragma once

#include "render/frame.h"

/* Zeroed, it is none. */
struct shadow_map {
	struct texture depth;
	GLuint framebuffer;
	int side;
	/* Of the frame being drawn. From baked integers to the map's s, t and depth. */
	mat4 map_from_vertex;
	/* The side of a texel, in baked integers. */
	float texel;
};

/* Whether shadow.self comes to that on this GPU. */
bool shadow_map_is_wanted(const struct device *device, const struct settings *settings);
/* Makes it, unless it exists. What is drawn does not change. */
bool shadow_map_reserve(struct shadow_map *map, struct device *device, struct error *error);
void shadow_map_finish(struct shadow_map *map, struct device *device);

/* Binds and clears it, and gives the matrix to draw the casters with. */
void shadow_map_begin(struct shadow_map *map, struct frame *frame, mat4 clip_from_vertex);
void shadow_map_end(void);
/* For the program in use. */
void shadow_map_sample(const struct shadow_map *map, struct device *device,
		       const struct model_part *part);
