/*
 * The two ways to lay a sphere flat. Directions are a GL cubemap's: looking along +z, +x is to the
 * right and +y is up. A panorama is equirectangular, with its middle on +z.
 */
#pragma once

#include "import/bake/raw_image.h"

struct direction {
	float x, y, z;
};

/* These give unit vectors. A panorama's t runs upward, and a face's downward. */
struct direction sphere_from_panorama(float s, float t);
struct direction sphere_from_face(int face, float s, float t);

static inline bool sphere_is_cross(int width, int height)
{
	return 3 * width == 4 * height;
}

/* These fill the empty `faces`, with rows from the top down. False if memory ran out. */
bool sphere_project(const struct raw_image *panorama, int side, struct raw_image faces[CUBE_FACES]);
/* The cross is four squares wide and three high: -x, +z, +x and -z, with +y and -y at +z. */
bool sphere_cut_cross(const struct raw_image *cross, struct raw_image faces[CUBE_FACES]);
