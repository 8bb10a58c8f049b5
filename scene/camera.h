/* Frames a model. One unit of length here is MODEL_UNIT in the baked vertices. */
#pragma once

#include "scene/scene.h"
#include "scene/screen.h"

/* The share of the area's width or height that the model may take. */
#define CAMERA_FILL 0.86f

struct camera {
	/* Includes the screen's rotation. */
	mat4 clip_from_model;
	/* The rotations alone. The world is what stands still while the model turns. */
	mat3 view_from_model, view_from_world;
	/* In model space, and homogeneous: an orthographic camera is at infinity. */
	vec4 eye;
	/* In view space, of unit length. */
	vec3 to_light;
	/* How long a pixel is, at a point whose clip w is 1. */
	float pixel_size;
	/* Of the area that the model is framed in. */
	float height;
	/* That area's middle, and half of its width and height. */
	vec4 area_in_clip;
	/* With a visitor's. */
	float zoom;
};

/* Looks at the model's centre, from as near as keeps all of it in `area` through a whole turn. */
void camera_init(struct camera *camera, const struct scene *scene, const struct screen *screen,
		 struct area area);
