#include "import/bake/sphere.h"

#include <math.h>
#include <string.h>

#define PI ((float)M_PI)

struct direction sphere_from_panorama(float s, float t)
{
	float longitude = (2 * s - 1) * PI, latitude = (t - 0.5f) * PI;
	return (struct direction){ sinf(longitude) * cosf(latitude), sinf(latitude),
				   cosf(longitude) * cosf(latitude) };
}

/* Table 3.21 of the OpenGL ES 2.0 specification, inverted. */
struct direction sphere_from_face(int face, float s, float t)
{
	float right = 2 * s - 1, down = 2 * t - 1, out = 1 / sqrtf(1 + right * right + down * down);
	right *= out;
	down *= out;
	const struct direction faces[CUBE_FACES] = {
		{ out, -down, -right }, { -out, -down, right }, { right, out, down },
		{ right, -out, -down }, { right, -down, out },	{ -right, -down, -out },
	};
	return faces[face];
}

bool sphere_project(const struct raw_image *panorama, int side, struct raw_image faces[CUBE_FACES])
{
	for (int face = 0; face < CUBE_FACES; face++) {
		uint8_t *out = raw_image_init(&faces[face], side, side, panorama->channels);
		if (!out)
			return false;
		for (int y = 0; y < side; y++)
			for (int x = 0; x < side; x++, out += panorama->channels) {
				struct direction at =
					sphere_from_face(face, ((float)x + 0.5f) / (float)side,
							 ((float)y + 0.5f) / (float)side);
				raw_image_sample(panorama, 0.5f + atan2f(at.x, at.z) / (2 * PI),
						 0.5f + asinf(CLAMP(at.y, -1, 1)) / PI, out);
			}
	}
	return true;
}

bool sphere_cut_cross(const struct raw_image *cross, struct raw_image faces[CUBE_FACES])
{
	/* Rows count from the bottom. */
	static const struct {
		int column, row;
	} squares[CUBE_FACES] = { { 2, 1 }, { 0, 1 }, { 1, 2 }, { 1, 0 }, { 1, 1 }, { 3, 1 } };
	int side = cross->width / 4;
	size_t row_size = (size_t)side * (size_t)cross->channels;
	for (int face = 0; face < CUBE_FACES; face++) {
		uint8_t *out = raw_image_init(&faces[face], side, side, cross->channels);
		if (!out)
			return false;
		for (int y = side - 1; y >= 0; y--)
			out = mempcpy(out,
				      raw_image_pixel(cross, squares[face].column * side,
						      squares[face].row * side + y),
				      row_size);
		/* The cross's corners are often clear. */
		raw_image_drop_unused_channels(&faces[face]);
	}
	return true;
}
