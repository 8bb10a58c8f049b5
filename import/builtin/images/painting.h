/*
 * A picture is painted as a cel is: flat inks inside contours. The contours are levels of a few
 * smooth fields. Those are costly, so they are surveyed on a coarse grid and interpolated, and
 * their slopes make every edge one texel soft at any size.
 */
#pragma once

#include <math.h>

#include "assets/builtin_images.h"
#include "import/bake/sphere.h"

#define FIELD_COUNT 8
#define TURN 6.2831853f

/* From 0 to 255. A picture without colour takes red. */
struct ink {
	float r, g, b, a;
};

struct place {
	/* t runs upward. Not set on a cube's face. */
	float s, t;
	/* A unit vector, if the picture is of a sphere. */
	struct direction direction;
};

struct brush {
	/* The texel's centre, and its width in s. */
	float s, t, size;
	/* The grid's line, against its cell. */
	float line;
	float fields[FIELD_COUNT];
	/* Texels for each unit of a field. */
	float sharpness[FIELD_COUNT];
};

struct painting {
	/* The full width. A sphere is then half as high, and anything else is square. */
	int side, channels;
	bool is_sphere;
	/* Texels between surveyed places, at full size. */
	int pitch;
	/* May be NULL. `fields` start as zeros. */
	void (*survey)(const struct place *place, float fields[FIELD_COUNT]);
	struct ink (*paint)(const struct brush *brush);
};

#define DECLARE_PAINTING(identifier, name) extern const struct painting painting_##identifier;
BUILTIN_IMAGES(DECLARE_PAINTING)

struct easel {
	const struct painting *painting;
	/* Powers of two. */
	int width, height;
	/* Of a cube, or -1. */
	int face;
	float line;
};

/* Fills the empty `image`. False if memory ran out. */
bool easel_paint(const struct easel *easel, struct raw_image *image);

static inline float saturate(float value)
{
	return value < 0 ? 0 : value > 1 ? 1 : value;
}

static inline float length2(float x, float y)
{
	return sqrtf(x * x + y * y);
}

/* How much of the texel lies where the field is above `level`. */
static inline float above(const struct brush *brush, int field, float level)
{
	return saturate(0.5f + (brush->fields[field] - level) * brush->sharpness[field]);
}

/* Rises smoothly from 0 to 1 as the field goes from one level to the other. */
static inline float wash(const struct brush *brush, int field, float from, float to)
{
	float part = saturate((brush->fields[field] - from) * (1 / (to - from)));
	return part * part * (3 - 2 * part);
}

static inline struct ink ink_of(uint32_t rgb)
{
	return (struct ink){ (float)(rgb >> 16), (float)(rgb >> 8 & 255), (float)(rgb & 255), 255 };
}

static inline struct ink ink_grey(float level)
{
	return (struct ink){ 255 * level, 255 * level, 255 * level, 255 };
}

static inline struct ink ink_white(float alpha)
{
	return (struct ink){ 255, 255, 255, 255 * alpha };
}

static inline void lay_ink(struct ink *ink, struct ink top, float amount)
{
	if (amount <= 0)
		return;
	ink->r += (top.r - ink->r) * amount;
	ink->g += (top.g - ink->g) * amount;
	ink->b += (top.b - ink->b) * amount;
}

static inline void lay(struct ink *ink, uint32_t rgb, float amount)
{
	lay_ink(ink, ink_of(rgb), amount);
}
