/*
 * A procedural image is flat colours inside contours, which are levels of a few smooth fields.
 * Those are costly, so they are sampled on a coarse grid and interpolated, and their slopes make
 * every edge one texel soft at any size.
 */
#pragma once

#include <math.h>

#include "assets/builtin_images.h"
#include "import/bake/sphere.h"

#define FIELD_COUNT 8
#define TURN 6.2831853f

/* From 0 to 255. An image without colour takes red. */
struct rgba {
	float r, g, b, a;
};

struct place {
	/* t runs upward. Not set on a cube's face. */
	float s, t;
	/* A unit vector, if the image is of a sphere. */
	struct direction direction;
};

struct fragment {
	/* The texel's centre, and its width in s. */
	float s, t, size;
	/* The grid's line, against its cell. */
	float line;
	float fields[FIELD_COUNT];
	/* Texels for each unit of a field. */
	float sharpness[FIELD_COUNT];
};

struct procedural {
	/* The full width. A sphere is then half as high, and anything else is square. */
	int side, channels;
	bool is_sphere;
	/* Texels between sampled places, at full size. */
	int pitch;
	/* May be NULL. `fields` start as zeros. */
	void (*sample)(const struct place *place, float fields[FIELD_COUNT]);
	struct rgba (*shade)(const struct fragment *fragment);
};

#define DECLARE_PROCEDURAL(identifier, name) extern const struct procedural procedural_##identifier;
BUILTIN_IMAGES(DECLARE_PROCEDURAL)

static inline float saturate(float value)
{
	return value < 0 ? 0 : value > 1 ? 1 : value;
}

static inline float length2(float x, float y)
{
	return sqrtf(x * x + y * y);
}

/* How much of the texel lies where the field is above `level`. */
static inline float above(const struct fragment *fragment, int field, float level)
{
	return saturate(0.5f + (fragment->fields[field] - level) * fragment->sharpness[field]);
}

/* Rises smoothly from 0 to 1 as the field goes from one level to the other. */
static inline float smoothstep(const struct fragment *fragment, int field, float from, float to)
{
	float part = saturate((fragment->fields[field] - from) * (1 / (to - from)));
	return part * part * (3 - 2 * part);
}

static inline struct rgba rgba_of(uint32_t rgb)
{
	return (struct rgba){ (float)(rgb >> 16), (float)(rgb >> 8 & 255), (float)(rgb & 255),
			      255 };
}

static inline struct rgba rgba_grey(float level)
{
	return (struct rgba){ 255 * level, 255 * level, 255 * level, 255 };
}

static inline struct rgba rgba_white(float alpha)
{
	return (struct rgba){ 255, 255, 255, 255 * alpha };
}

static inline void blend_rgba(struct rgba *color, struct rgba top, float amount)
{
	if (amount <= 0)
		return;
	color->r += (top.r - color->r) * amount;
	color->g += (top.g - color->g) * amount;
	color->b += (top.b - color->b) * amount;
}

static inline void blend_rgb(struct rgba *color, uint32_t rgb, float amount)
{
	blend_rgba(color, rgba_of(rgb), amount);
}

/*
 * A heap of round puffs on a flat base, which runs from x = -1 to 1 at y = 0. Raises `body`, which
 * is positive inside the cloud, and `light`, which is positive where the sun reaches it from the
 * upper left.
 */
void cumulus_survey(float x, float y, int seed, float *body, float *light);
