/* One segment of a GIMP gradient. Its numbers are those of fixed.h. */
#pragma once

#include "import/readers/ramp/fixed.h"
#include "import/readers/ramp/raw_ramp.h"

/* These two are numbered as in the file. */
enum segment_blend {
	BLEND_LINEAR,
	BLEND_CURVED,
	BLEND_SINE,
	BLEND_SPHERE_RISING,
	BLEND_SPHERE_FALLING,
	BLEND_STEP,
	BLEND_COUNT
};

enum segment_coloring {
	COLORING_RGB,
	COLORING_HUE_RISING,
	COLORING_HUE_FALLING,
	COLORING_COUNT
};

struct segment {
	/* Left, middle and right, in order. */
	int64_t positions[3];
	/* RGBA at the left and at the right. */
	int64_t colors[2][4];
	enum segment_blend blend;
	enum segment_coloring coloring;
};

/* Adds as many stops as it takes to follow the segment's curve. */
void segment_trace(const struct segment *segment, struct raw_ramp *raw);
